package abaqus

import (
	"bytes"
	"strings"

	"github.com/meander/meander/mesh/internal/scan"
)

// lines reads a file together with those that it includes.
type lines struct {
	files   []*scan.Scanner // the last is being read
	pending *keyword        // read, but not yet handed out
	fields  [][]byte
}

// A keyword is a line that starts with a star. Names are in upper case, without blanks.
type keyword struct {
	name       string
	parameters map[string]string
}

func (l *lines) in() *scan.Scanner { return l.files[len(l.files)-1] }

// advance moves to the next line that is no comment, and returns its first byte,
// unless the input has ended.
func (l *lines) advance() (first byte, ok bool) {
	for {
		switch in := l.in(); {
		case in.Next():
			head := in.Peek(2)
			if len(head) > 0 && string(head) != "**" {
				return head[0], true
			}
			in.SkipRest()
		case len(l.files) > 1:
			in.Close()
			l.files = l.files[:len(l.files)-1]
		default:
			return 0, false
		}
	}
}

// atData reports whether a line of data comes before the next keyword.
func (l *lines) atData() bool {
	for l.pending == nil {
		first, ok := l.advance()
		if !ok || first != '*' {
			return ok
		}
		if k := l.parseKeyword(); k.name == "INCLUDE" {
			l.include(k)
		} else {
			l.pending = k
		}
	}
	return false
}

// keyword skips any data, and returns the next keyword, or nil at the end.
func (l *lines) keyword() *keyword {
	for l.atData() {
		l.in().SkipRest()
	}
	k := l.pending
	l.pending = nil
	return k
}

func (l *lines) parseKeyword() *keyword {
	in := l.in()
	text := string(in.Rest())
	for strings.HasSuffix(text, ",") && len(text) < scan.MaxLine>>6 && in.Next() && startsWithLetter(in.Peek(1)) {
		text += string(in.Rest())
	}
	parts := splitOutsideQuotes(strings.TrimPrefix(text, "*"))
	k := &keyword{name: canonical(parts[0]), parameters: map[string]string{}}
	for _, part := range parts[1:] {
		name, value, _ := strings.Cut(part, "=")
		k.parameters[canonical(name)] = strings.Trim(strings.TrimSpace(value), `"`)
	}
	return k
}

func startsWithLetter(text []byte) bool { return len(text) > 0 && text[0]|0x20-'a' < 26 }

func canonical(name string) string { return strings.ToUpper(strings.Join(strings.Fields(name), "")) }

func splitOutsideQuotes(text string) (parts []string) {
	start, quoted := 0, false
	for i := range len(text) {
		if text[i] == '"' {
			quoted = !quoted
		} else if text[i] == ',' && !quoted {
			parts, start = append(parts, text[start:i]), i+1
		}
	}
	return append(parts, text[start:])
}

// include goes on in the file that a keyword names. Abaqus looks for it from the
// folder of the job, which we take to be that of the main file.
func (l *lines) include(k *keyword) {
	name := strings.ReplaceAll(k.parameters["INPUT"], `\`, "/")
	if name == "" {
		_ = l.in().Errorf("*%s lacks INPUT=", k.name)
		return
	}
	from := l.in()
	if root := from.Root(); root.Companion(name) != "" {
		from = root
	}
	if found := from.Companion(name); found != "" {
		name = found
	}
	if file, err := from.Open(name); err == nil {
		l.files = append(l.files, file)
	}
}

// data returns the fields of the line that atData found, and whether it ends in
// a comma.
func (l *lines) data() (fields [][]byte, continued bool) {
	line, continued := bytes.CutSuffix(l.in().Rest(), []byte(","))
	l.fields = l.fields[:0]
	for field := range bytes.SplitSeq(line, []byte(",")) {
		l.fields = append(l.fields, bytes.TrimSpace(field))
	}
	return l.fields, continued
}

func (l *lines) integer(field []byte) int64 {
	value, ok := scan.ParseInt(field)
	if !ok {
		_ = l.in().Errorf("expected an integer, found %s", scan.Quote(field))
	}
	return value
}

// reals converts fields into dst. Those that are empty or missing are 0.
func (l *lines) reals(dst []float64, fields [][]byte) {
	clear(dst)
	for i, field := range fields {
		if len(field) == 0 {
			continue
		}
		value, ok := scan.ParseFloat(field)
		if !ok {
			_ = l.in().Expected("a number", field)
		} else if i >= len(dst) {
			_ = l.in().Expected("the end of the line", field)
		} else {
			dst[i] = value
		}
	}
}
