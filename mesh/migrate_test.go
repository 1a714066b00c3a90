package mesh_test

import (
	"cmp"
	"errors"
	"fmt"
	"hash/fnv"
	"slices"
	"testing"

	"github.com/meander/meander/internal/mpitest"
	"github.com/meander/meander/mesh"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition"
)

// checksum sums up the cells of all ranks, however they are distributed.
func checksum(m *mesh.Mesh) ([]uint64, error) {
	sums := []uint64{uint64(m.NumCells()), 0}
	centroids, counts := m.Centroids(), m.NodeCounts()
	for i, id := range m.CellIDs() {
		h := fnv.New64a()
		_, _ = fmt.Fprint(h, id, m.Shape(i), at(m.NodeIDs(), m.Corners(i)), centroids[3*i:][:3], counts[i])
		sums[1] += h.Sum64()
	}
	return sums, mpi.AllReduce(m.Comm(), sums, mpi.Sum)
}

func TestMigrationLosesNothing(t *testing.T) {
	const numParts = 11
	partOf := func(id int64) int32 { return int32(id % 1019 / 4 % (numParts - 2)) } // the last rank of 7 gets none
	onAllRanks(t, func(c *mpi.Comm, w model) error {
		whole, err := w.distribute(mpi.Self())
		if err != nil {
			return err
		}
		m, err := w.distribute(c)
		if err != nil {
			return err
		}
		var parts []int32
		for _, id := range m.CellIDs() {
			parts = append(parts, partOf(id))
		}
		mg, err := m.Migrate(parts, numParts)
		if err != nil {
			return err
		}
		var want model
		for rank := range c.Size() {
			want = append(want, w.share(rank, c.Size()).where(func(x cell) bool {
				return partition.RankOfPart(partOf(x.id), numParts, c.Size()) == c.Rank()
			})...)
		}
		cellField, err1 := partition.Move(mg.Cells, m.CellIDs(), 1)
		nodeField, err2 := mesh.MoveNodes(mg, m.Coords(), 3)
		before, err3 := checksum(whole)
		after, err4 := checksum(mg.Mesh)
		return errors.Join(err1, err2, err3, err4, want.matches(mg.Mesh), w.share(c.Rank(), c.Size()).matches(m),
			equal("checksums", after, before), equal("total", []int64{mg.Mesh.TotalCells()}, []int64{int64(len(w))}),
			equal("cell field", cellField, want.ids()), equal("node field", nodeField, placesOf(mg.Mesh.NodeIDs())))
	})
}

func TestGhostsMatchBruteForce(t *testing.T) {
	onAllRanks(t, func(c *mpi.Comm, w model) error {
		return errors.Join(checkGhosts(c, w, mesh.ByFace), checkGhosts(c, w, mesh.ByNode))
	})
}

// ghosts returns a rank's ghosts in order, and their owners.
func (w model) ghosts(c *mpi.Comm, contact mesh.Contact) (ghosts model, owners []int32) {
	nodes, across := w.share(c.Rank(), c.Size()).nodeIDs(), w.across()
	touches := func(x cell) bool {
		if contact == mesh.ByNode {
			return slices.ContainsFunc(x.corners, func(node int64) bool { return slices.Contains(nodes, node) })
		}
		return slices.ContainsFunc(slices.Concat(across[x.id]...), func(id int64) bool { return rankOf(id, c.Size()) == c.Rank() })
	}
	for rank := range c.Size() {
		for _, x := range w.share(rank, c.Size()).where(touches) {
			if rank != c.Rank() {
				ghosts, owners = append(ghosts, x), append(owners, int32(rank))
			}
		}
	}
	return ghosts, owners
}

func checkGhosts(c *mpi.Comm, w model, contact mesh.Contact) error {
	m, err := w.distribute(c)
	if err != nil {
		return err
	}
	g, err := m.Ghosts(contact)
	if err != nil {
		return err
	}
	ghosts, owners := w.ghosts(c, contact)
	all := append(w.share(c.Rank(), c.Size()), ghosts...)
	var peers []int
	for _, owner := range slices.Compact(slices.Clone(owners)) {
		peers = append(peers, int(owner))
	}
	errs := []error{
		all.matches(g.Mesh()), equal("owners", g.Owners(), owners), equal("peers", g.Peers(), peers),
		equal("own nodes", g.Mesh().NodeIDs()[:m.NumNodes()], m.NodeIDs()), checkNodeUpdate(c, w, g),
	}
	for i, x := range all {
		index, found := g.Index(x.id)
		errs = append(errs, equal("index", []any{index, found}, []any{i, true}))
	}
	for step := range int64(2) {
		var want []int64
		for _, x := range all {
			want = append(want, x.id, step)
		}
		values := append(slices.Clone(want[:2*m.NumCells()]), make([]int64, 2*g.Len())...)
		errs = append(errs, mesh.UpdateCells(g, values, 2), equal("cell values", values, want))
	}
	return errors.Join(errs...)
}

func checkNodeUpdate(c *mpi.Comm, w model, g *mesh.Ghosts) error {
	lowest := map[int64]int32{}
	for rank := c.Size() - 1; rank >= 0; rank-- {
		for _, node := range w.share(rank, c.Size()).nodeIDs() {
			lowest[node] = int32(rank)
		}
	}
	var values, want []int64
	var owners []int32
	for _, node := range g.Mesh().NodeIDs() {
		values, want = append(values, node+int64(c.Rank())), append(want, node+int64(lowest[node]))
		owners = append(owners, lowest[node])
	}
	return cmp.Or(mesh.UpdateNodes(g, values, 1), equal("node values", values, want), equal("node owners", g.NodeOwners(), owners))
}

// chain gives each rank one line of a chain, and its ghosts.
func chain(c *mpi.Comm) (*mesh.Mesh, *mesh.Ghosts, error) {
	rank := int64(c.Rank())
	cells, nodes := model{{id: rank, shape: mesh.Line, corners: []int64{rank, rank + 1}}}.input()
	m, err := mesh.New(c, cells, nodes)
	if err != nil {
		return nil, nil, err
	}
	g, err := m.Ghosts(mesh.ByFace)
	return m, g, err
}

func TestAWrongUpdateFailsAmongPeersOnly(t *testing.T) {
	mpitest.Both(t, 4, func(c *mpi.Comm) error {
		_, g, err := chain(c)
		if err != nil {
			return err
		}
		ids := g.Mesh().CellIDs()
		var errs []error
		for _, lastWidth := range []int{0, 2, 1} {
			width := []int{1, 1, 1, lastWidth}[c.Rank()]
			values := make([]int64, len(ids)*max(width, 1))
			values[0] = ids[0]
			untouched := slices.Clone(values)
			err := mesh.UpdateCells(g, values, width)
			if c.Rank() < 2 || lastWidth == 1 {
				errs = append(errs, err, equal("values", values, ids))
				continue
			}
			cause := []error{0: partition.ErrLength, 2: partition.ErrMismatch}[lastWidth]
			errs = append(errs, fails(err, cause, "rank 3"), equal("values after a failure", values, untouched))
		}
		return errors.Join(errs...)
	})
}

func TestMovingErrorsAreCollective(t *testing.T) {
	mpitest.Run(t, 3, func(c *mpi.Comm) error {
		m, _, err := chain(c)
		if err != nil {
			return err
		}
		last := c.Rank() / 2
		_, short := m.Migrate(make([]int32, 1-last), 0)
		_, far := m.Migrate([]int32{int32(3 * last)}, 0)
		_, differ := m.Ghosts(mesh.Contact(last))
		_, unknown := m.Ghosts(mesh.Contact(2 * last))
		mg, err := m.Migrate([]int32{0}, 0)
		if err != nil {
			return err
		}
		_, long := mesh.MoveNodes(mg, make([]int, 2+last), 1)
		return errors.Join(
			fails(short, partition.ErrLength, "rank 2"), fails(far, partition.ErrPart, "rank 2"),
			fails(differ, partition.ErrMismatch, "rank 2"), fails(unknown, partition.ErrOptions, "rank 2"),
			fails(long, partition.ErrLength, "rank 2"))
	})
}
