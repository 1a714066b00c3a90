package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/meander/meander/internal/testenv"
)

// curveCall is a command line, its input, and what must come of it.
type curveCall struct {
	line, stdin string
	status      int
	stdout      string
	message     string // part of standard error
}

func (c curveCall) check(t *testing.T) {
	t.Helper()
	for _, in := range []io.Reader{strings.NewReader(c.stdin), iotest.OneByteReader(strings.NewReader(c.stdin))} {
		var stdout, stderr strings.Builder
		status := execute(t.Context(), strings.Fields(c.line), in, &stdout, &stderr)
		if status != c.status || stdout.String() != c.stdout || !strings.Contains(stderr.String(), c.message) {
			t.Errorf("%s < %q: status %d, output %q, message %q; want %d, %q, %q",
				c.line, c.stdin, status, &stdout, &stderr, c.status, c.stdout, c.message)
		}
	}
}

func TestEncodeAndDecodeVectors(t *testing.T) {
	text, err := os.ReadFile(filepath.Join(testenv.Root(t), "hilbert", "testdata", "vectors.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for i, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:] {
		fields := strings.Fields(line)
		dim, level, point, key := fields[0], fields[1], strings.ReplaceAll(fields[2], ",", " "), fields[3]
		curveCall{line: fmt.Sprintf("encode --level %s --algorithm %d %s", level, 1+i%4, point), stdout: key + "\n"}.check(t)
		curveCall{line: fmt.Sprintf("decode --level %s --dim %s --algorithm %d", level, dim, 5+i%4), stdin: key, stdout: point + "\n"}.check(t)
	}
}

func TestEncodeReadsLinesAsSaved(t *testing.T) {
	for _, stdin := range []string{
		"5 2\n0 7\n",
		"5 2\n0 7",
		"5 2\r\n0 7\r\n",
		"5 2\r0 7\r",
		"\ufeff5,2,\n0, 7\n,\n",
		"\xff\xfe5\x00 \x002\x00\r\x00\n\x000\x00 \x007\x00",
		"# x y\n#\n\n\t5\t2 \n+0 007 # a corner\n",
		`"5";"2"` + "\n0;7\n",
		"5" + strings.Repeat(" ", 5000) + "2\n0 7\n",
	} {
		curveCall{line: "encode --level 3", stdin: stdin, stdout: "55\n21\n"}.check(t)
	}
}

func TestEncodeAndDecodeCalls(t *testing.T) {
	for _, call := range []curveCall{
		{"encode --level 3", "", 0, "", ""},
		{"encode --level 3 5,2", "", 0, "55\n", ""},
		{"encode --level 0 0 0 0", "", 0, "0\n", ""},
		{"encode --level 010 1023 0", "", 0, "1048575\n", ""},
		{"decode --level 3 --dim 2 55", "", 0, "5 2\n", ""},

		{"encode --level 3 8 0", "", 1, "", "coordinate 0 is 8, and must be from 0 to 2^3-1"},
		{"encode --level 3 1 -12", "", 1, "", "-12 is negative"},
		{"encode --level 3 1.5 2", "", 1, "", `"1.5" is not a decimal integer`},
		{"encode --level 3 0x1 2", "", 1, "", `"0x1" is not a decimal integer`},
		{"encode --level 3 5", "", 1, "", "at least 2 coordinates"},
		{"encode --level 3", "1,5 2,5\n", 1, "", `line 1: "5 2" is not`},
		{"encode --level 3", "#N/A,2\n", 1, "", `line 1: "#N/A" is not`},
		{"encode --level 20", `5,"1,000"`, 1, "", "is not a decimal integer"},
		{"encode --level 3", "1,,2\n", 1, "", `line 1: "" is not`},
		{"encode --level 3", "5 2\r\n\r\n1 2 3\r\n", 1, "55\n", "line 3: the first point has 2 coordinates, but this one has 3"},
		{"decode --level 3 --dim 2 64", "", 1, "", "the key is 64"},
		{"decode --level 3 --dim 2", "55\n-1\n", 1, "5 2\n", "line 2: out of range: the key is -1"},
		{"decode --level 9 --dim 2", "1,234\n", 1, "", "want one key"},

		{"encode 1 2", "", 2, "", `"level"`},
		{"encode --level -1 1 2", "", 2, "", "the level is -1"},
		{"encode --level two 1 2", "", 2, "", "--level"},
		{"encode --level 3 -x 1 2", "", 2, "", "unknown"},
		{"encode --level 3 --algorithm 0 1 2", "", 2, "", "from 1 to 4"},
		{"encode --level 3 --algorithm 5 1 2", "", 2, "", "from 1 to 4"},
		{"decode --level 3 7", "", 2, "", `"dim"`},
		{"decode --level 3 --dim 1 7", "", 2, "", "the dimension is 1"},
		{"decode --level 3 --dim 2 --algorithm 4 7", "", 2, "", "from 5 to 8"},
		{"decode --level 3 --dim 2 7 8", "", 2, "", "at most 1"},
	} {
		call.check(t)
	}
}

func TestEncodeAnswersLineByLine(t *testing.T) {
	stdin, questions := io.Pipe()
	answers, stdout := io.Pipe()
	status := make(chan int)
	go func() { status <- execute(t.Context(), []string{"encode", "--level", "3"}, stdin, stdout, io.Discard) }()
	lines := bufio.NewScanner(answers)
	for point, key := range map[string]string{"5 2": "55", "0 7": "21"} {
		fmt.Fprintln(questions, point)
		if !lines.Scan() || lines.Text() != key {
			t.Errorf("%s has the key %q, want %s", point, lines.Text(), key)
		}
	}
	answers.Close()
	fmt.Fprintln(questions, "1 1")
	if got := <-status; got != statusBadInput {
		t.Errorf("status %d after the output was closed, want %d", got, statusBadInput)
	}
}
