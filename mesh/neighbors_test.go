package mesh_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/meander/meander/internal/mpitest"
	"github.com/meander/meander/mesh"
	"github.com/meander/meander/mpi"
)

func TestNeighborsMatchBruteForce(t *testing.T) { onAllRanks(t, checkNeighbors) }

func TestNeighborsOfRandomCells(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		w := soup(rapid.Uint64().Draw(t, "seed"), rapid.IntRange(1, 3).Draw(t, "dim"),
			rapid.IntRange(1, 30).Draw(t, "cells"), rapid.Int64Range(1, 12).Draw(t, "nodes"))
		mpitest.Run(t, rapid.IntRange(1, 3).Draw(t, "ranks"), func(c *mpi.Comm) error { return checkNeighbors(c, w) })
	})
}

func checkNeighbors(c *mpi.Comm, w model) error {
	m, err := w.distribute(c)
	if err != nil {
		return err
	}
	a, err := m.Neighbors()
	if err != nil {
		return err
	}
	offsets, ids, err := m.Across()
	if err != nil {
		return err
	}
	across := w.across()
	var boundary []mesh.Face
	for i, self := range m.CellIDs() {
		var neighbors, lowest []int64
		for face, cells := range across[self] {
			if len(cells) == 1 {
				boundary = append(boundary, mesh.Face{Cell: int32(i), Index: int32(face)})
			}
			others := slices.DeleteFunc(setOf(cells), func(id int64) bool { return id == self })
			lowest = append(lowest, append(others, -1)[0])
			for _, id := range others {
				if !slices.Contains(neighbors, id) {
					neighbors = append(neighbors, id)
				}
			}
		}
		if err := errors.Join(
			equal("neighbours", a.Graph.Neighbors[a.Graph.Offsets[i]:a.Graph.Offsets[i+1]], neighbors),
			equal("cells across", ids[offsets[i]:offsets[i+1]], lowest)); err != nil {
			return err
		}
	}
	return equal("boundary", a.Boundary, boundary)
}

// Shuffled cells make nearly every face travel, which takes several rounds.
func TestNeighborsOfShuffledCells(t *testing.T) {
	if testing.Short() {
		t.Skip("needs a mesh of some size")
	}
	const n = 18
	w := grid(n, mesh.Tetrahedron)
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(w), func(i, j int) { w[i].id, w[j].id = w[j].id, w[i].id })
	mpitest.Run(t, 2, func(c *mpi.Comm) error { return checkNeighbors(c, w) })
}

func TestACrowdAtOneFaceFormsARing(t *testing.T) {
	const spokes = 300
	var star model
	for id := range int64(spokes) {
		star = append(star, cell{id: id, shape: mesh.Line, corners: []int64{spokes, id}})
	}
	for _, ranks := range []int{1, 3} {
		mpitest.Run(t, ranks, func(c *mpi.Comm) error {
			m, err := star.distribute(c)
			if err != nil {
				return err
			}
			a, err := m.Neighbors()
			var want []int64
			for _, id := range m.CellIDs() {
				want = append(want, setOf([]int64{(id + 1) % spokes, (id + spokes - 1) % spokes})...)
			}
			return errors.Join(err, equal("neighbours", a.Graph.Neighbors, want))
		})
	}
}
