package sieve

import "math"

// Sieve is a tree of rulers. Each level's bins are the next level's rulers.
type Sieve struct {
	levels [][]Ruler
}

const (
	maxLevels = 6
	// maxCrowding is how many times its fair share the average key's bin may
	// hold before another level, which costs every key a step, is worth it.
	maxCrowding = 4
	// samplesPerChild leaves a child enough samples to know its range.
	samplesPerChild = 8
)

// New fits a sieve of about the given number of bins to a sorted sample.
func New(sample []uint64, bins int) *Sieve {
	s := &Sieve{}
	density := float64(bins) / float64(max(len(sample), 1))
	nodes := [][]uint64{sample}
	for {
		last := rule(nodes, func(node int) int { return int(float64(len(nodes[node])) * density) })
		crowded, worst := crowding(nodes, last, density)
		if !worst || len(s.levels) == maxLevels-1 {
			s.levels = append(s.levels, last)
			return s
		}
		level := rule(nodes, func(node int) int {
			if !crowded[node] {
				return 1
			}
			return max(2, len(nodes[node])/samplesPerChild)
		})
		s.levels, nodes = append(s.levels, level), children(nodes, level)
	}
}

// rule lays a ruler over the samples of each node.
func rule(nodes [][]uint64, bins func(node int) int) []Ruler {
	rulers, next := make([]Ruler, len(nodes)), 0
	for i, keys := range nodes {
		var low, high uint64
		if len(keys) > 0 {
			low, high = keys[0], keys[len(keys)-1]
		}
		rulers[i] = NewRuler(low, high, next, bins(i))
		next = rulers[i].End()
	}
	return rulers
}

// crowding reports which nodes their rulers would leave crowded, and whether
// the sample as a whole is. It counts pairs of unequal samples in one bin.
func crowding(nodes [][]uint64, rulers []Ruler, density float64) (crowded []bool, overall bool) {
	tooMany := func(pairs, samples int) bool { return 2*float64(pairs)*density > maxCrowding*float64(samples) }
	crowded = make([]bool, len(nodes))
	allPairs, allSamples := 0, 0
	for node, keys := range nodes {
		pairs, binStart, keyStart := 0, 0, 0
		for i := 1; i < len(keys); i++ {
			if keys[i] != keys[i-1] {
				keyStart = i
			}
			if rulers[node].Bin(keys[i]) != rulers[node].Bin(keys[i-1]) {
				binStart = i
			}
			pairs += keyStart - binStart
		}
		crowded[node] = tooMany(pairs, len(keys))
		allPairs, allSamples = allPairs+pairs, allSamples+len(keys)
	}
	return crowded, tooMany(allPairs, allSamples)
}

// children returns the samples in each bin of the rulers.
func children(nodes [][]uint64, rulers []Ruler) [][]uint64 {
	bins := make([][]uint64, rulers[len(rulers)-1].End())
	for node, keys := range nodes {
		start := 0
		for i, key := range keys {
			bin := rulers[node].Bin(key)
			if bins[bin] == nil {
				start = i
			}
			bins[bin] = keys[start : i+1]
		}
	}
	return bins
}

// Bins returns the number of bins.
func (s *Sieve) Bins() int {
	last := s.levels[len(s.levels)-1]
	return last[len(last)-1].End()
}

// Bin returns the bin of key.
func (s *Sieve) Bin(key uint64) (bin int32) {
	for _, level := range s.levels {
		bin = level[bin].Bin(key)
	}
	return bin
}

// Classify sets bins to the bins of keys. It goes a level at a time, so that
// the steps of different keys overlap, and is best given a block that fits L1.
func (s *Sieve) Classify(bins []int32, keys []uint64) {
	bins = bins[:len(keys)]
	root := s.levels[0][0]
	for i, key := range keys {
		bins[i] = root.Bin(key)
	}
	for _, level := range s.levels[1:] {
		descend(bins, keys, level)
	}
}

func descend(bins []int32, keys []uint64, level []Ruler) {
	for i, key := range keys[:len(bins)] {
		bins[i] = level[bins[i]].Bin(key)
	}
}

// LastKey returns the greatest key of a bin that has any.
func (s *Sieve) LastKey(bin int32) (key uint64) {
	for bit := uint64(math.MaxInt64 + 1); bit > 0; bit >>= 1 {
		if s.Bin(key|bit) <= bin {
			key |= bit
		}
	}
	return key
}
