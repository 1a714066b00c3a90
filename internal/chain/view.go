package chain

// view reads a rank's sums from the start of the chain, or from its end.
type view struct {
	sums         []int64
	origin, sign int
	base         int64
	stride       int // of the last search
}

func (ch *Chain) view() *view {
	if ch.mirrored {
		return &view{sums: ch.sums, origin: len(ch.sums) - 1, sign: -1, base: ch.Weight - ch.Before}
	}
	return &view{sums: ch.sums, sign: 1, base: ch.Before}
}

// before returns the weight of the chain before this rank's item i.
func (v *view) before(i int) int64 {
	return v.base + int64(v.sign)*v.sums[v.origin+v.sign*i]
}

// furthest returns the last i in (start, end] with no more than reach before it,
// or else start. Its time grows with the logarithm of i - start.
//
// Each probe is likely to miss the cache, and successive parts are mostly alike.
// So it first tries to go nearly as far as it did the last time.
func (v *view) furthest(start, end int, reach int64) int {
	if v.before(end) <= reach {
		return end
	}
	from := start
	if guess := start + v.stride - v.stride/32 - 8; start < guess && guess < end && v.before(guess) <= reach {
		start = guess
	}
	step := 16
	for ; start+step < end && v.before(start+step) <= reach; step *= 2 {
		start += step
	}
	for span := min(step, end-start); span > 1; {
		half := span / 2
		start += half & int((v.before(start+half)-reach-1)>>63) // no branch to mispredict
		span -= half
	}
	v.stride = start - from
	return start
}
