package scan

import "bytes"

// A class says what a byte means in text. Any class but inWord ends a word.
type class uint8

const (
	inWord class = iota
	blank
	lineEnd
	comment
)

// plain has Ctrl-Z among the blanks, as DOS tools end a file with it.
var plain = [256]class{' ': blank, '\t': blank, '\v': blank, '\f': blank, 0x1a: blank, '\n': lineEnd, '\r': lineEnd}

// SetComments makes each byte of marks, and no other, start a comment that runs
// to the end of its line.
func (s *Scanner) SetComments(marks string) {
	s.class = plain
	for i := range len(marks) {
		s.class[marks[i]] = comment
	}
}

// SetFree says whether Word, Int and Float go on to later lines. At first they
// do not, so that a short line is an error and never shifts what follows.
func (s *Scanner) SetFree(free bool) { s.free = free }

// More reports whether the current line has another word, and moves to it.
func (s *Scanner) More() bool {
	for s.want(1) {
		if c := s.class[s.buf[s.pos]]; c != blank {
			return c == inWord
		}
		s.pos++
	}
	return false
}

// Next moves to the next word, past blank lines and comments, and reports
// whether there is one.
func (s *Scanner) Next() bool {
	if b := s.buf[s.pos:]; len(b) > 1 && b[0] == '\n' && s.class[b[1]] == inWord {
		s.pos++
		s.line++
		return true
	}
	for !s.More() {
		if !s.SkipLine() {
			return false
		}
	}
	return true
}

// Need is Next, but fails at the end of the file. what is the thing expected.
func (s *Scanner) Need(what string) bool {
	if s.Next() {
		return true
	}
	_ = s.Expected(what, nil)
	return false
}

// SkipRest moves to the end of the current line, however long it is.
func (s *Scanner) SkipRest() {
	for s.want(1) {
		s.pos += lineLength(s.buf[s.pos:])
		if s.pos < len(s.buf) {
			return
		}
	}
}

// SkipLine moves to the first byte of the next line, where binary data may
// begin. It returns false if the file ends before the line does.
func (s *Scanner) SkipLine() bool {
	s.SkipRest()
	end := s.Peek(2)
	if len(end) == 0 {
		return false
	}
	if string(end) == "\r\n" {
		s.pos++
	}
	s.pos++
	s.line++
	return true
}

// EndLine fails if the current line has another word. It stays on the line.
func (s *Scanner) EndLine() {
	if s.pos < len(s.buf) && s.buf[s.pos] == '\n' {
		return
	}
	if s.More() {
		_ = s.Expected("the end of the line", s.Word())
	}
}

// Rest returns what is left of the current line, comments included, without
// blanks at either end. It stays on the line.
func (s *Scanner) Rest() []byte {
	return bytes.Trim(s.RawRest(), " \t\v\f\x1a")
}

// RawRest is Rest with the blanks left in.
func (s *Scanner) RawRest() []byte { return s.take(lineLength, "line") }

// Word returns the next word, or nothing if the line has no more.
func (s *Scanner) Word() []byte {
	if s.free {
		s.Next()
	}
	if !s.More() {
		return nil
	}
	return s.take(s.wordLength, "word")
}

// take consumes the prefix that length measures, which may outgrow the window.
func (s *Scanner) take(length func([]byte) int, what string) []byte {
	n := length(s.buf[s.pos:])
	for s.pos+n == len(s.buf) && n <= MaxLine && s.want(n+1) {
		n += length(s.buf[s.pos+n:])
	}
	if n > MaxLine {
		_ = s.Errorf("the %s is longer than the limit of %d bytes", what, MaxLine)
	}
	if !s.OK() {
		return nil
	}
	s.pos += n
	return s.buf[s.pos-n : s.pos]
}

func (s *Scanner) wordLength(b []byte) int {
	for i, c := range b {
		if s.class[c] != inWord {
			return i
		}
	}
	return len(b)
}

func lineLength(b []byte) int {
	for i, c := range b {
		if c <= '\r' && (c == '\n' || c == '\r') {
			return i
		}
	}
	return len(b)
}

// Lines returns the lines of the next 64 KiB, trimmed, without consuming them.
// It leaves out blank lines and those that start with one of the bytes of
// comments. It serves to recognise a format.
func (s *Scanner) Lines(comments string) [][]byte {
	var lines [][]byte
	for line := range bytes.FieldsFuncSeq(s.Peek(64<<10), func(r rune) bool { return r == '\n' || r == '\r' }) {
		if line = bytes.TrimSpace(line); len(line) > 0 && bytes.IndexByte([]byte(comments), line[0]) < 0 {
			lines = append(lines, line)
		}
	}
	return lines
}

// SkipTitle passes over the lines that start with a letter, above a header of
// numbers.
func (s *Scanner) SkipTitle() {
	for s.Next() {
		if c := s.buf[s.pos]; c < 0x80 && c|0x20-'a' >= 26 {
			return
		}
		s.SkipRest()
	}
}

// ParseInts converts the words of a line. It returns nil unless all are integers.
func ParseInts(line []byte) []int64 {
	var values []int64
	for word := range bytes.FieldsSeq(line) {
		value, ok := ParseInt(word)
		if !ok {
			return nil
		}
		values = append(values, value)
	}
	return values
}
