package scan

import (
	"bytes"
	"io"
	"slices"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// maxZstdWindow bounds what a frame's header can make the decoder allocate. It
// is the zstd command's own limit.
const maxZstdWindow = 128 << 20

// otherArchives are named, so that nobody is told that they are bad meshes.
var otherArchives = []struct{ magic, name, tool string }{
	{"\xfd7zXZ\x00", "xz", "unxz"},
	{"BZh91AY&SY", "bzip2", "bunzip2"},
	{"PK\x03\x04", "zip (or is a spreadsheet: save it as CSV)", "unzip"},
}

// decompress puts a decompressor under the window if the content asks for one.
func (s *Scanner) decompress() {
	head := s.Peek(10)
	switch {
	case bytes.HasPrefix(head, []byte("\x1f\x8b\x08")):
		s.release = func() {}
		if r, err := gzip.NewReader(s.unread()); err != nil {
			s.endWith(err)
		} else {
			s.source = r
		}
	case isZstd(head):
		if r, err := zstd.NewReader(s.unread(), zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxZstdWindow)); err != nil {
			s.endWith(err)
		} else {
			s.source, s.release = r, r.Close
		}
	default:
		for _, a := range otherArchives {
			if bytes.HasPrefix(head, []byte(a.magic)) {
				_ = s.ErrorAt(s.Place().File(), "the file is packed with %s; only gzip and zstd are read, so unpack it with %s", a.name, a.tool)
			}
		}
	}
}

// isZstd knows a frame, and the skippable frame with which pzstd begins.
func isZstd(head []byte) bool {
	return bytes.HasPrefix(head, []byte("\x28\xb5\x2f\xfd")) ||
		len(head) >= 4 && head[0]&0xf0 == 0x50 && string(head[1:4]) == "\x2a\x4d\x18"
}

// toUTF8 drops a byte-order mark, and transcodes wider encodings.
func (s *Scanner) toUTF8() {
	if wide := wideEncoding(s.Peek(512)); wide != nil {
		s.source = wide.NewDecoder().Reader(s.unread())
	}
	for string(s.Peek(3)) == "\ufeff" {
		s.pos += 3
	}
}

func wideEncoding(head []byte) encoding.Encoding {
	switch {
	case bytes.HasPrefix(head, []byte("\xff\xfe\x00\x00")):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(head, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(head, []byte("\xff\xfe")) || isWideASCII(head, 0):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case bytes.HasPrefix(head, []byte("\xfe\xff")) || isWideASCII(head, 1):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// isWideASCII reports whether nine in ten pairs of bytes are a character of
// text, at index low, and a zero: UTF-16 without a mark.
func isWideASCII(head []byte, low int) bool {
	pairs, text := len(head)/2, 0
	for i := range pairs {
		if c := head[2*i+low]; head[2*i+1-low] == 0 && (c >= ' ' || plain[c] != inWord) {
			text++
		}
	}
	return text > 0 && 10*text >= 9*pairs
}

// unread empties the window, and returns the stream from its start for a
// decoder to read.
func (s *Scanner) unread() io.Reader {
	r := io.Reader(bytes.NewReader(slices.Clone(s.buf)))
	if !s.ended {
		r = io.MultiReader(r, s.source)
	}
	s.buf, s.ended, s.size = s.buf[:0], !s.OK(), -1
	return r
}

// Verify reads a compressed file to its end, where the checksum is, and returns
// the first error.
func (s *Scanner) Verify() error {
	for s.release != nil && s.want(1) {
		s.pos = len(s.buf)
	}
	return s.Err()
}
