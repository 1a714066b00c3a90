package splitter

import (
	"math"
	"math/bits"
)

// A lens shows keys by the logarithm of their distance from a focus. Keys that crowd
// towards one spot at every scale then need a few segments, and not dozens. Its images
// have 32 bits, and never decrease with the key.
type lens struct {
	focus uint64
}

// A distance is shown as a floating-point number without a sign, rounded down.
const (
	fractionBits = 25
	focusImage   = 1 << 31
	blurred      = 1<<leastFineBits - 1 // bits of a distance that count as set
)

// fitLens returns a lens on the thickest crowd of a sorted sample, and the sample's images.
// They are nil if there is no crowd, or if the lens would blur another.
func fitLens(sample []uint64) (l lens, images []uint64) {
	const crowdShare, crowdBits, rareShare = 8, 16, 64
	crowd := narrowest(sample, len(sample)/crowdShare)
	if len(crowd) < 2 || width(crowd) >= width(sample)>>crowdBits {
		return l, nil
	}
	for len(crowd) > 1 {
		crowd = narrowest(crowd, (len(crowd)+1)/2)
	}
	l, images = lens{crowd[0]}, make([]uint64, len(sample))
	l.show(images, sample)
	lost := 0
	for i := 1; i < len(sample); i++ {
		if apart(sample[i], sample[i-1]) && !apart(images[i], images[i-1]) {
			lost++
		}
	}
	if lost > len(sample)/rareShare {
		return l, nil
	}
	return l, images
}

// narrowest returns the n consecutive keys that lie closest together.
func narrowest(keys []uint64, n int) []uint64 {
	best := keys[:n]
	for i := 1; n > 0 && i+n <= len(keys); i++ {
		if width(keys[i:i+n]) < width(best) {
			best = keys[i : i+n]
		}
	}
	return best
}

func width(sorted []uint64) uint64 {
	return sorted[len(sorted)-1] - sorted[0]
}

// show sets images to those of keys.
func (l lens) show(images, keys []uint64) {
	for i := l.showGroups(images, keys); i < len(keys); i++ {
		images[i] = l.image(keys[i])
	}
}

// image mirrors the keys below the focus, and their images, by complementing them.
func (l lens) image(key uint64) uint64 {
	distance, below := bits.Sub64(key, l.focus, 0)
	distance = distance ^ -below | blurred
	exponent := bits.Len64(distance) - 1
	fraction := distance << (64 - exponent) >> (64 - fractionBits)
	return focusImage + (uint64(exponent)<<fractionBits | fraction ^ -below)
}

// lastKey returns the greatest key whose image is not above the given one. There must be one.
func (l lens) lastKey(image uint64) uint64 {
	switch {
	case image >= l.image(math.MaxUint64):
		return math.MaxUint64
	case image >= focusImage:
		return l.focus + leastDistance(image-focusImage+1) - 1
	}
	return l.focus - 1 - leastDistance(focusImage-1-image)
}

// leastDistance returns the first distance that is shown as at least a given number.
func leastDistance(number uint64) uint64 {
	exponent, significand := number>>fractionBits, 1<<fractionBits|number%(1<<fractionBits)
	if exponent >= fractionBits {
		return significand << (exponent - fractionBits) &^ blurred
	}
	return ((significand-1)>>(fractionBits-exponent) + 1) &^ blurred
}
