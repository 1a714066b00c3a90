package main

import (
	"math/bits"

	"github.com/meander/meander/mpi"
)

// The range of the quadtree's levels.
const (
	coarsest = 4
	deepest  = 14
)

type vector struct{ x, y float64 }

func (a vector) sub(b vector) vector  { return vector{a.x - b.x, a.y - b.y} }
func (a vector) dot(b vector) float64 { return a.x*b.x + a.y*b.y }

// cell is the square in column x and row y of the unit square's 2^level by
// 2^level grid.
type cell struct{ level, x, y int }

// id numbers the cells of all levels: a 1 bit, then the row, then the column.
func (c cell) id() int64 { return (1<<c.level|int64(c.y))<<c.level | int64(c.x) }

func cellOf(id int64) cell {
	level := bits.Len64(uint64(id)) / 2
	mask := int64(1)<<level - 1
	return cell{level, int(id & mask), int(id >> level & mask)}
}

func (c cell) side() float64 { return 1 / float64(int(1)<<c.level) }

func (c cell) centre() vector {
	return vector{(float64(c.x) + 0.5) * c.side(), (float64(c.y) + 0.5) * c.side()}
}

func (c cell) parent() cell { return cell{c.level - 1, c.x >> 1, c.y >> 1} }

func (c cell) children() [4]cell {
	level, x, y := c.level+1, 2*c.x, 2*c.y
	return [4]cell{{level, x, y}, {level, x + 1, y}, {level, x, y + 1}, {level, x + 1, y + 1}}
}

// field is one rank's cells, with the solution's mean over each.
type field struct {
	cells  []cell
	values []float64
}

func (f *field) add(c cell, value float64) {
	f.cells, f.values = append(f.cells, c), append(f.values, value)
}

// uniformField deals the coarsest cells out to the ranks, in no useful order.
func uniformField(c *mpi.Comm) field {
	const side = 1 << coarsest
	var f field
	for i := c.Rank(); i < side*side; i += c.Size() {
		f.add(cell{coarsest, i % side, i / side}, 0)
	}
	return f
}
