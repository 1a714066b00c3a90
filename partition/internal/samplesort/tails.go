package samplesort

import (
	"github.com/meander/meander/internal/agree"
	"github.com/meander/meander/internal/kernel/radix"
	"github.com/meander/meander/internal/route"
)

// orderByTails returns the items of a route, with each of some runs sorted by the tails of
// the local points behind its arrivals. A crowd of equal keys comes to one rank, so that
// fetches only one word at a time. It is collective.
func (s *Sorted) orderByTails(way *route.Route, points []int32, tied []run) (items []int32, err error) {
	o := &tailOrder{Sorted: s, way: way, tied: tied, items: make([]int32, way.Items()), words: make([]uint64, way.Items())}
	for i := range o.items {
		o.items[i] = int32(i)
	}
	answers, width := s.tailsOf(points, 1), s.in.Order.TailWords()
	anyTied, err := o.sortBy(answers)
	if !anyTied || err != nil {
		return o.items, err
	}
	arrivals, err := o.stillTied()
	tails := s.tailsOf(route.Picked(points, arrivals, 1), width)
	for word := 1; word < width && anyTied && err == nil; word++ {
		for i, arrival := range arrivals {
			answers[arrival] = tails[i*width+word]
		}
		anyTied, err = o.sortBy(answers)
	}
	return o.items, err
}

// tailOrder is the items of a route, in the order of the words that have come so far.
type tailOrder struct {
	*Sorted
	way   *route.Route
	items []int32
	tied  []run    // of items
	words []uint64 // the latest, by item
}

// sortBy orders the tied items by a word from each arrival, and reports whether any rank
// has ties left. It is collective.
func (o *tailOrder) sortBy(answers []uint64) (anyTied bool, err error) {
	if err := route.Answer(o.way, o.words, answers, 1); err != nil {
		return false, err
	}
	var still []run
	var pairs []radix.Pair
	for _, r := range o.tied {
		pairs = route.Resized(pairs, r.end-r.start)
		still = o.sortByWord(still, o.items[r.start:r.end], r.start, o.words, pairs)
	}
	o.tied = still
	return agree.Any(o.in.Env.Comm, len(still) > 0)
}

// stillTied returns the arrivals whose items are tied. It is collective.
func (o *tailOrder) stillTied() (arrivals []int32, err error) {
	flags := make([]uint8, len(o.items))
	for _, r := range o.tied {
		for _, item := range o.items[r.start:r.end] {
			flags[item] = 1
		}
	}
	flags, err = route.Send(o.way, flags, 1)
	for i, flag := range flags {
		if flag == 1 {
			arrivals = append(arrivals, int32(i))
		}
	}
	return arrivals, err
}

// sortByWord sorts some items, which start at offset, and appends the runs that are still
// tied. pairs is work space for as many.
func (s *Sorted) sortByWord(tied []run, items []int32, offset int, words []uint64, pairs []radix.Pair) []run {
	low, high := words[items[0]], words[items[0]]
	for i, item := range items {
		pairs[i], items[i] = radix.Pair{Key: words[item], Value: uint64(item)}, int32(i)
		low, high = min(low, words[item]), max(high, words[item])
	}
	if s.space.radix[0].Sort(items, pairs, low, high) {
		tied = appendTies(tied, items, pairs, offset)
	}
	for i, from := range items {
		items[i] = int32(pairs[from].Value)
	}
	return tied
}

// tailsOf returns the first word after the key, or all of them, for each of some local points.
func (s *Sorted) tailsOf(points []int32, width int) []uint64 {
	tails := make([]uint64, len(points)*width)
	s.in.Env.Team.Chunks(s.in.Env.ThreadsForScattered(len(points)), len(points), func(_, start, end int) {
		s.in.Order.NewReader().Tails(tails[start*width:end*width], points[start:end])
	})
	return tails
}
