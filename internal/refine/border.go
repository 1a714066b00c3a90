package refine

// border keeps the best move of each vertex that is, or has been, next to
// another part. Rounds work from it, so they cost nothing for the interior.
type border struct {
	entries []entry // in an order that depends on the ranks
	// slots holds 1 + each owned vertex's place in entries, or 0. It is
	// complemented while the vertex is in touched.
	slots     []int32
	touched   []int32 // the vertices whose entries are out of date
	cutChange int64

	links  []int64 // scratch, by part: 1 + the weight of a vertex's edges to it
	linked []int32 // the parts for which that is not 0
}

type entry struct {
	vertex  int32
	to      int32 // the best other part next to it, or -1
	gain    int64 // of moving there
	inside  int64 // the weight of its edges into its own part
	outside int64 // and of the others
	rests   int32 // the last round in which it may not move
	choices int32 // the number of other parts next to it
}

func (b *border) touch(v int32) {
	if b.slots[v] >= 0 {
		b.slots[v], b.touched = ^b.slots[v], append(b.touched, v)
	}
}

// entryOf returns the entry of a vertex that has one.
func (b *border) entryOf(v int32) *entry { return &b.entries[max(b.slots[v], ^b.slots[v])-1] }

func (s *state) reviewTouched() {
	for _, v := range s.touched {
		s.slots[v] = ^s.slots[v]
		s.review(v)
	}
	s.touched = s.touched[:0]
}

// review brings the entry of v up to date. Most vertices are next to at most
// one other part, and that case takes one pass without a branch.
func (s *state) review(v int32) {
	own := s.parts[v]
	var (
		all, outside int64
		// Both are the difference between own and the other part, if there is one.
		union, common = int32(0), int32(-1)
	)
	neighbors, weights := s.g.Edges(v)
	for j, u := range neighbors {
		difference := s.parts[u] ^ own
		foreign := -difference >> 31 // all ones, or 0
		all += weights[j]
		outside += weights[j] & int64(foreign)
		union |= difference
		common &= difference | ^foreign
	}
	if s.slots[v] == 0 {
		if union == 0 {
			return
		}
		s.entries = append(s.entries, entry{vertex: v})
		s.slots[v] = int32(len(s.entries))
	}
	e := &s.entries[s.slots[v]-1]
	s.cutChange += outside - e.outside
	e.inside, e.outside = all-outside, outside
	switch union {
	case 0:
		e.to, e.choices = -1, 0
	case common:
		e.to, e.choices = own^union, 1
		e.gain = outside - e.inside + s.toll(v, own) - s.toll(v, e.to)
	default:
		e.to, e.gain = s.bestMove(e, nil)
		e.choices = int32(len(s.linked))
	}
}

// bestMove returns the best part next to a vertex, or -1, and the gain of
// moving there. If allowed is not nil, it says which parts count.
func (s *state) bestMove(e *entry, allowed func(part int32) bool) (to int32, gain int64) {
	v, own := e.vertex, s.parts[e.vertex]
	s.linked = s.linked[:0]
	neighbors, weights := s.g.Edges(v)
	for j, u := range neighbors {
		if part := s.parts[u]; part != own {
			if s.links[part] == 0 {
				s.links[part], s.linked = 1, append(s.linked, part)
			}
			s.links[part] += weights[j]
		}
	}
	to = -1
	for _, part := range s.linked {
		worth := s.links[part] - 1 - s.toll(v, part)
		s.links[part] = 0
		if (to < 0 || worth > gain || worth == gain && part < to) && (allowed == nil || allowed(part)) {
			to, gain = part, worth
		}
	}
	return to, gain - e.inside + s.toll(v, own)
}
