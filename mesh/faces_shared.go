package mesh

import (
	"math"

	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/internal/scratch"
	"github.com/meander/meander/mpi"
)

// A face whose nodes are all on other ranks too may be there as well, even if
// it has a match here. It travels to a host rank chosen by its lowest node id,
// where it meets its equals. On a mesh fresh from a file that can be most
// faces, so they go in rounds, a few bins at a time, to keep the messages small.

const (
	travelBins    = 256
	facesPerRound = 1 << 15
)

// A face travels as these words, followed by the ids of its nodes.
const (
	wordLength = iota // of the whole record
	wordSlot
	wordCell
	headerWords
)

// meetingPoint returns a hash that equal faces share on all ranks. Its low bits
// choose the bin, and its high bits the host.
func (s *faceSearch) meetingPoint(nodes []int32) uint64 {
	lowest := int64(math.MaxInt64)
	for _, node := range nodes {
		lowest = min(lowest, s.nodeIDs[node])
	}
	return scramble(uint64(lowest))
}

// journey is the matching of the travellers. Its buffers serve every round.
type journey struct {
	*faceSearch
	records       [][]int64 // by host
	faceCounts    []int     // by host
	sent, arrived []int64
	visitors      []visitor
	visited       numbering // the nodes of the visitors
	answers       []int64   // by visitor: what is across it
	replies       []int64   // the same for the faces sent
	// The links of crowded visitors are rare, and go back after the last round.
	links     []link
	linkRanks []int32
}

// visitor says where a face that came to this rank belongs.
type visitor struct {
	rank int32
	slot int64
}

// matchTravelers is collective.
func (s *faceSearch) matchTravelers() error {
	most := s.travelers
	if err := mpi.AllReduce(s.comm, most[:], mpi.Max); err != nil {
		return err
	}
	j := &journey{faceSearch: s, records: make([][]int64, s.comm.Size()), faceCounts: make([]int, s.comm.Size())}
	faces, load := s.listTravelers(), 0
	for bin, count := range s.travelers {
		for _, f := range faces[:count] {
			j.pack(f)
		}
		faces = faces[count:]
		load += most[bin]
		if load >= facesPerRound || (bin == travelBins-1 && load > 0) {
			if err := j.round(); err != nil {
				return err
			}
			load = 0
		}
	}
	return j.returnLinks()
}

// listTravelers returns the travellers, grouped by bin.
func (s *faceSearch) listTravelers() []Face {
	next := route.Starts(s.travelers[:])
	faces := scratch.Make[Face](next[travelBins])
	for cell := 0; cell < s.NumCells() && len(faces) > 0; cell++ {
		for face, mark := range s.across[s.offsets[cell]:s.offsets[cell+1]] {
			if mark <= waiting {
				faces[next[waiting-mark]] = Face{int32(cell), int32(face)}
				next[waiting-mark]++
			}
		}
	}
	return faces
}

func (j *journey) pack(f Face) {
	j.nodes = j.AppendFace(j.nodes[:0], int(f.Cell), int(f.Index))
	host := rankOfHash(j.meetingPoint(j.nodes), len(j.records))
	start := len(j.records[host])
	words := append(j.records[host], 0, j.slot(f), j.cellIDs[f.Cell])
	for _, node := range j.nodes {
		words = append(words, j.nodeIDs[node])
	}
	length := headerWords + len(sortedSet(words[start+headerWords:]))
	words[start+wordLength] = int64(length)
	j.records[host] = words[:start+length]
	j.faceCounts[host]++
}

// round sends off the packed faces, and learns what is across them. It is
// collective.
func (j *journey) round() error {
	out, in := make([]int, len(j.records)), make([]int, len(j.records))
	j.sent = j.sent[:0]
	for host, words := range j.records {
		j.sent, out[host], j.records[host] = append(j.sent, words...), len(words), words[:0]
	}
	if err := mpi.AllToAll(j.comm, out, in); err != nil {
		return err
	}
	j.arrived = route.Resized(j.arrived, route.Sum(in))
	if err := mpi.AllToAllV(j.comm, j.sent, out, j.arrived, in); err != nil {
		return err
	}
	visitorCounts := j.host(in)
	j.replies = route.Resized(j.replies, route.Sum(j.faceCounts))
	if err := mpi.AllToAllV(j.comm, j.answers, visitorCounts, j.replies, j.faceCounts); err != nil {
		return err
	}
	records := j.sent
	for _, id := range j.replies {
		j.across[records[wordSlot]], records = id, records[records[wordLength]:]
	}
	clear(j.faceCounts)
	return nil
}

// host matches the faces that arrived, in so many words from each rank, and
// returns how many faces each sent.
func (j *journey) host(wordCounts []int) (faceCounts []int) {
	j.matcher.reset()
	j.visited.reset()
	j.visitors, faceCounts = j.visitors[:0], make([]int, len(wordCounts))
	words := j.arrived
	for rank, count := range wordCounts {
		for records := words[:count]; len(records) > 0; records = records[records[wordLength]:] {
			ids := records[headerWords:records[wordLength]]
			j.nodes = route.Resized(j.nodes, len(ids))
			j.visited.addInto(j.nodes, ids)
			j.matcher.add(j.nodes, int64(len(j.visitors)), records[wordCell])
			j.visitors = append(j.visitors, visitor{int32(rank), records[wordSlot]})
			faceCounts[rank]++
		}
		words = words[count:]
	}
	j.answers = route.Resized(j.answers, len(j.visitors))
	for _, l := range j.matcher.match(j.answers, nil) {
		v := j.visitors[l.slot]
		j.links, j.linkRanks = append(j.links, link{v.slot, l.cell}), append(j.linkRanks, v.rank)
	}
	return faceCounts
}

// returnLinks is collective.
func (j *journey) returnLinks() error {
	back, err := route.New(j.comm, j.linkRanks)
	if err != nil {
		return err
	}
	links, err := route.Send(back, j.links, 1)
	j.crowds = append(j.crowds, links...)
	return err
}
