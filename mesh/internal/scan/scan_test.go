package scan

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func open(t testing.TB, content string) *Scanner {
	t.Helper()
	s, err := Open("f", Options{FS: fstest.MapFS{"f": {Data: []byte(content)}}})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	return s
}

func checkError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got error %v, want one with %q", err, want)
	}
}

// The text is many windows long, so that numbers and line ends straddle them.
func TestNumbersAgreeWithStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var text strings.Builder
	var integers []int64
	var reals []float64
	for i := range 50000 {
		x := random.NormFloat64() * math.Pow10(random.IntN(60)-30)
		if i%10 == 0 {
			x = math.Float64frombits(random.Uint64() &^ (1 << 52))
		}
		word := strconv.FormatFloat(x, "eEfg"[i%4], random.IntN(22)-1, 64)
		x, _ = strconv.ParseFloat(word, 64)
		n := int64(random.Uint64()) >> random.IntN(64)
		integers, reals = append(integers, n), append(reals, x)
		text.WriteString(strconv.FormatInt(n, 10) + " " + word + []string{"\n", "\r\n", "\r"}[i%3])
	}
	s := open(t, text.String())
	for i := range reals {
		s.Next()
		if n, x := s.Int(), s.Float(); n != integers[i] || math.Float64bits(x) != math.Float64bits(reals[i]) || s.line != int64(i+1) {
			t.Fatalf("line %d: got %d and %g on line %d, want %d and %g (%v)", i+1, n, x, s.line, integers[i], reals[i], s.Err())
		}
	}
}

func TestSpellingsOfNumbers(t *testing.T) {
	for word, want := range map[string]float64{
		"1.0D+00": 1, "-2.5d-1": -0.25, "+.5": 0.5, "5.": 5, "0.1-100": 1e-101, "1D300": 1e300, "1e999": math.Inf(1),
		"4503599627370496.5": 4503599627370496, "4503599627370497.5": 4503599627370498, "4503599627370496.501": 4503599627370497,
		"18446744073709551616.5": 1 << 64,
	} {
		if got, ok := ParseFloat([]byte(word)); !ok || got != want {
			t.Errorf("%s: got %g, %v, want %g", word, got, ok, want)
		}
	}
	for word := range strings.SplitSeq("|.|-|1e|1e+|e5|1,5|1_0|0x10|1-2|2024-100|1.0-1.0|1.2.3|--1", "|") {
		if got, ok := ParseFloat([]byte(word)); ok {
			t.Errorf("%q was read as %g", word, got)
		}
	}
}

func FuzzNumbers(f *testing.F) {
	for _, seed := range []string{"0.1234567890123456789", "-1e-27", "9007199254740993.0", "123456789"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, word string) {
		if got, n := leadingFloat([]byte(word)); n > 0 {
			want, err := strconv.ParseFloat(strings.NewReplacer("d", "e", "D", "e").Replace(word[:n]), 64)
			if err != nil || math.Float64bits(got) != math.Float64bits(want) {
				t.Fatalf("%q: got %g, want %g (%v)", word[:n], got, want, err)
			}
		}
		got, ok := ParseInt([]byte(word))
		if want, err := strconv.ParseInt(word, 10, 64); ok != (err == nil) || ok && got != want {
			t.Fatalf("%q: got %d, want %d (%v)", word, got, want, err)
		}
	})
}

func gzipped(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return b.String()
}

func TestEncodings(t *testing.T) {
	const text = "12 é and some more words\n"
	encode := func(e encoding.Encoding) string {
		encoded, _ := e.NewEncoder().String(text)
		return encoded
	}
	for name, content := range map[string]string{
		"UTF-8 with a mark": "\ufeff" + text,
		"UTF-16BE":          encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16LE, no mark": encode(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"UTF-32LE":          encode(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"gzip of UTF-16":    gzipped(encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM))),
		"two gzip members":  gzipped(text[:1]) + gzipped(text[1:]),
		"zstd":              string(zstd.EncodeTo(nil, []byte(text))),
	} {
		if s := open(t, content); string(s.Peek(100)) != text || s.Verify() != nil {
			t.Errorf("%s: got %q, %v", name, s.Peek(100), s.Err())
		}
	}
}

func TestDamagedCompression(t *testing.T) {
	whole := gzipped(strings.Repeat("1 2 3\n", 100000))
	if err := open(t, whole[:len(whole)-3]).Verify(); !errors.Is(err, ErrTruncated) {
		t.Errorf("got %v, want a truncation", err)
	}
	checkError(t, open(t, whole[:len(whole)-8]+"12345678").Verify(), "checksum")
}

func TestLongLines(t *testing.T) {
	long := strings.Repeat("7 ", MaxLine)
	s := open(t, long)
	var sum int64
	for s.More() {
		sum += s.Int()
	}
	if sum != 7*MaxLine {
		t.Errorf("got a sum of %d (%v)", sum, s.Err())
	}
	s = open(t, "\n"+long)
	s.Next()
	s.Rest()
	checkError(t, s.Err(), "f: line 2: the line is longer than the limit")
}

func TestSkipAndComeBack(t *testing.T) {
	content := "head\r\n" + strings.Repeat("\x00", 3*window) + "\xff\xff\xff\xfe"
	for _, content := range []string{content, gzipped(content)} {
		s := open(t, content)
		s.SkipLine()
		s.Skip(3 * window)
		mark := s.Mark()
		s.Bytes(5)
		checkError(t, s.Err(), "f: byte 393226: the file ends too soon")
		again, err := open(t, content).OpenAt(mark)
		if err != nil || again.Integer(4, binary.BigEndian) != -2 {
			t.Errorf("did not come back: %v", err)
		}
	}
}
