package scan

import (
	"errors"
	"io"
	"io/fs"
	"slices"
)

// MaxLine is the limit, in bytes, on a word and on a line that is taken whole.
const MaxLine = 1 << 20

// window is how much is read at once: little enough to stay in the L2 cache.
const window = 128 << 10

// A Scanner reads one file. Slices that it returns are valid until its next call.
type Scanner struct {
	buf   []byte // a window on the decoded file
	pos   int
	base  int64 // offset of buf[0]
	line  int64
	ended bool // nothing follows buf

	class  [256]class
	free   bool // words may be on later lines
	binary bool // places are bytes

	name    string
	group   *group
	file    fs.File
	source  io.Reader // file, decoded
	release func()    // of the decompressor, if there is one
	size    int64     // of source, or -1
	regular bool      // the file can be opened again
}

// Name returns the path of the file.
func (s *Scanner) Name() string { return s.name }

// Size returns the length of the file, or -1 where it is unknown: in a pipe, a
// compressed file or UTF-16.
func (s *Scanner) Size() int64 { return s.size }

// Offset returns the number of decoded bytes before the next.
func (s *Scanner) Offset() int64 { return s.base + int64(s.pos) }

// Peek returns the next n bytes without consuming them, or fewer if the file
// has no more. n must not come from the file.
func (s *Scanner) Peek(n int) []byte {
	s.want(n)
	return s.buf[s.pos:min(s.pos+n, len(s.buf))]
}

// Holds reports whether the rest of the file can hold count items of at least
// itemBytes each, and fails if not. what names the items, in the plural. Where
// the size is unknown nearly any count passes, so it must still not size an
// allocation.
func (s *Scanner) Holds(count, itemBytes int64, what string) bool {
	room := int64(1) << 60
	if s.size >= 0 {
		room = s.size - s.Offset() + 1 // the last line may lack its end
	}
	switch {
	case count < 0:
		_ = s.Errorf("the number of %s is negative: %d", what, count)
	case count > room/max(itemBytes, 1):
		_ = s.Errorf("the file is too short to hold %d %s (truncated, or a wrong count?)", count, what)
	}
	return s.OK()
}

// want tries to have n unread bytes in the window.
func (s *Scanner) want(n int) bool {
	return len(s.buf)-s.pos >= n || s.refill(n)
}

func (s *Scanner) refill(n int) bool {
	if s.ended {
		return false
	}
	s.base += int64(s.pos)
	s.buf = s.buf[:copy(s.buf, s.buf[s.pos:])]
	s.pos = 0
	s.buf = slices.Grow(s.buf, max(n-len(s.buf), 0))
	for len(s.buf) < n && !s.ended {
		got, err := s.source.Read(s.buf[len(s.buf):cap(s.buf)])
		s.buf = s.buf[:len(s.buf)+got]
		if err != nil {
			s.endWith(err)
		}
	}
	return len(s.buf) >= n
}

func (s *Scanner) endWith(err error) {
	s.ended = true
	end := Place{&s.name, ^(s.base + int64(len(s.buf)))}
	switch {
	case errors.Is(err, io.EOF):
	case s.release == nil:
		_ = s.ErrorAt(end, "%w", withoutPath(err))
	case errors.Is(err, io.ErrUnexpectedEOF):
		_ = s.ErrorAt(end, "cannot decompress: %w", ErrTruncated)
	default:
		_ = s.ErrorAt(end, "cannot decompress: %w", err)
	}
}
