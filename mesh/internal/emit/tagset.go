package emit

// A tagSet is a set of node tags whose memory follows the number of its members,
// never their size.
type tagSet struct {
	first, length int64 // the run of consecutive tags that began the set
	bits          []uint64
	scattered     map[int64]struct{} // too large for bits when they came
	count         int64
}

func (s *tagSet) inRun(tag int64) bool { return uint64(tag-s.first) < uint64(s.length) }

func (s *tagSet) has(tag int64) bool {
	if word := uint64(tag) / 64; word < uint64(len(s.bits)) && s.bits[word]>>(tag&63)&1 != 0 {
		return true
	}
	if s.inRun(tag) {
		return true
	}
	_, ok := s.scattered[tag]
	return ok
}

// add reports whether the tag is new.
func (s *tagSet) add(tag int64) bool {
	if s.count == 0 {
		s.first = tag
	}
	const freeWords = 1 << 17 // a megabyte
	switch word := uint64(tag) / 64; {
	case s.count == s.length && tag == s.first+s.length:
		s.length++
	case s.has(tag):
		return false
	case word < uint64(freeWords+s.count):
		if missing := int(word) + 1 - len(s.bits); missing > 0 {
			s.bits = append(s.bits, make([]uint64, missing)...)
		}
		s.bits[word] |= 1 << (tag & 63)
	default:
		if s.scattered == nil {
			s.scattered = map[int64]struct{}{}
		}
		s.scattered[tag] = struct{}{}
	}
	s.count++
	return true
}
