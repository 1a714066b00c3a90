package methodtest

import (
	"cmp"
	"slices"

	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/partition/internal/histogram"
	"github.com/meander/meander/partition/internal/problem"
)

// Keys orders the points of a case by a given key each, and then by their index.
type Keys []uint64

// Sorted returns the points in that order.
func (k Keys) Sorted() []int {
	order := make([]int, len(k))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(k[a], k[b]) })
	return order
}

// Input returns a rank's hand of the points, for the stages that work on keys.
func (k Keys) Input(env problem.Env, p *problem.Problem, hand []int) histogram.Input {
	return histogram.Input{Env: env, Census: p.Census, Order: keyReader{k, hand}, Weights: p.Weights[0]}
}

// KeySets returns n keys of each of the kinds that are hard to divide.
func KeySets(n int) map[string]Keys {
	sets := map[string]Keys{}
	for i := range uint64(n) {
		random := (i + 1) * 0x9e3779b97f4a7c15
		for name, key := range map[string]uint64{"uniform": random, "clustered": random >> (i % 60), "few": random % 5, "equal": 7} {
			sets[name] = append(sets[name], key)
		}
	}
	return sets
}

type keyReader struct {
	keys Keys
	hand []int
}

func (r keyReader) NewReader() histogram.Reader { return r }
func (r keyReader) TailWords() int              { return 1 }

func (r keyReader) Move(way *route.Route) (histogram.Order, error) {
	hand, err := route.Send(way, r.hand, 1)
	return keyReader{r.keys, hand}, err
}

func (r keyReader) Keys(keys []uint64, start int) {
	for i := range keys {
		keys[i] = r.keys[r.hand[start+i]]
	}
}

func (r keyReader) KeysOf(keys []uint64, points []int32) {
	for i, point := range points {
		keys[i] = r.keys[r.hand[point]]
	}
}

func (r keyReader) Tails(words []uint64, points []int32) {
	for i, point := range points {
		words[i] = uint64(r.hand[point])
	}
}
