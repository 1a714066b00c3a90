package mesh

import "github.com/meander/meander/internal/scratch"

// pile is an array that grows without being copied, until it is joined up once
// at the end.
type pile[T any] struct {
	slabs  [][]T
	length int
}

// maxSlab bounds, in values, the room that a pile has to spare.
const maxSlab = 1 << 22

// extend adds n values to the pile, and returns them to be filled in.
func (p *pile[T]) extend(n int) []T {
	last := len(p.slabs) - 1
	if last < 0 || cap(p.slabs[last])-len(p.slabs[last]) < n {
		p.slabs = append(p.slabs, scratch.Make[T](max(n, min(p.length, maxSlab)))[:0])
		last++
	}
	used := len(p.slabs[last])
	p.slabs[last] = p.slabs[last][:used+n]
	p.length += n
	return p.slabs[last][used:]
}

func (p *pile[T]) add(values []T) { copy(p.extend(len(values)), values) }

// join empties the pile into one slice.
func (p *pile[T]) join() []T {
	all := scratch.Make[T](p.length)[:0]
	for _, slab := range p.slabs {
		all = append(all, slab...)
	}
	*p = pile[T]{}
	return all
}
