package mesh

import (
	"math"

	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/mpi"
)

// A face whose nodes are all on other ranks too may be there as well, even if
// it has a match here. It travels to a rank chosen by its lowest node id, where
// it meets its equals. On a mesh fresh from a file that can be most faces, so
// they go in rounds, a few bins at a time, to keep the messages small.

const (
	travelBins    = 256
	facesPerRound = 1 << 15
)

// meetingPoint returns a hash that equal faces share on all ranks. Its low bits
// choose the bin, and its high bits the rank.
func (s *faceSearch) meetingPoint(nodes []int32) uint64 {
	lowest := int64(math.MaxInt64)
	for _, node := range nodes {
		lowest = min(lowest, s.nodeIDs[node])
	}
	return scramble(uint64(lowest))
}

// matchTravelers is collective.
func (s *faceSearch) matchTravelers() error {
	var most [travelBins]int
	for bin, faces := range s.travelers {
		most[bin] = len(faces)
	}
	if err := mpi.AllReduce(s.comm, most[:], mpi.Max); err != nil {
		return err
	}
	var r travelRound
	load := 0
	for bin, faces := range s.travelers {
		r.faces, s.travelers[bin] = append(r.faces, faces...), nil
		load += most[bin]
		if load >= facesPerRound || (bin == travelBins-1 && load > 0) {
			if err := s.travel(&r); err != nil {
				return err
			}
			r.faces, load = r.faces[:0], 0
		}
	}
	return nil
}

// travelRound is the faces of one round, and work space for the next.
type travelRound struct {
	faces []Face
	ranks []int32
	// A face travels as a row: its slot, its cell's id, its nodes' ids.
	message rows[int64]
	visited numbering // the nodes of the faces that came here
}

const travelHeader = 2

func (s *faceSearch) travel(r *travelRound) error {
	s.pack(r)
	out, err := route.New(s.comm, r.ranks)
	if err != nil {
		return err
	}
	var visitors rows[int64]
	if visitors.offsets, visitors.values, err = route.SendRows(out, r.message.offsets, r.message.values); err != nil {
		return err
	}
	answers, crowds := s.host(r, visitors)
	found := make([]int64, len(r.faces))
	if err := route.Answer(out, found, answers, 1); err != nil {
		return err
	}
	for i, id := range found {
		s.across[r.message.row(i)[0]] = id
	}
	return s.returnCrowds(out, visitors, crowds)
}

func (s *faceSearch) pack(r *travelRound) {
	r.ranks = r.ranks[:0]
	offsets, values := append(r.message.offsets[:0], 0), r.message.values[:0]
	for _, f := range r.faces {
		s.nodes = s.AppendFace(s.nodes[:0], int(f.Cell), int(f.Index))
		values = append(values, s.slot(f), s.cellIDs[f.Cell])
		start := len(values)
		for _, node := range s.nodes {
			values = append(values, s.nodeIDs[node])
		}
		values = values[:start+len(sortedSet(values[start:]))]
		offsets = append(offsets, int64(len(values)))
		r.ranks = append(r.ranks, rankOfHash(s.meetingPoint(s.nodes), s.comm.Size()))
	}
	r.message = rows[int64]{offsets: offsets, values: values}
}

// host matches the faces that came to this rank. The slots in what it returns
// are positions among them.
func (s *faceSearch) host(r *travelRound, visitors rows[int64]) (across []int64, crowds []link) {
	across = make([]int64, len(visitors.offsets)-1)
	s.matcher.reset()
	r.visited.reset()
	for i := range across {
		row := visitors.row(i)
		s.nodes = s.nodes[:0]
		for _, id := range row[travelHeader:] {
			s.nodes = append(s.nodes, r.visited.add(id))
		}
		s.matcher.add(s.nodes, int64(i), row[1])
	}
	return across, s.matcher.match(across, nil)
}

// returnCrowds sends the links of crowded visitors to where those came from.
func (s *faceSearch) returnCrowds(out *route.Route, visitors rows[int64], crowds []link) error {
	ranks := make([]int32, len(crowds))
	if len(crowds) > 0 {
		sources := out.Sources()
		for i, l := range crowds {
			ranks[i], crowds[i].slot = sources[l.slot], visitors.row(int(l.slot))[0]
		}
	}
	back, err := route.New(s.comm, ranks)
	if err != nil {
		return err
	}
	crowds, err = route.Send(back, crowds, 1)
	s.crowds = append(s.crowds, crowds...)
	return err
}
