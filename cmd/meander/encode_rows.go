package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// rowConversion turns a point into a key, or a key into a point.
type rowConversion func(row []*big.Int) ([]*big.Int, error)

// convertRows converts the arguments or, if there are none, each line of
// standard input. It stops at the first bad line, after printing those before.
func convertRows(cmd *cobra.Command, args []string, convert rowConversion) error {
	out := bufio.NewWriter(cmd.OutOrStdout())
	var err error
	switch len(args) {
	case 0:
		err = convertLines(out, cmd.InOrStdin(), convert)
	case 1:
		err = convertRow(out, splitRow(args[0]), convert)
	default:
		err = convertRow(out, args, convert)
	}
	return errors.Join(err, out.Flush())
}

func convertLines(out *bufio.Writer, in io.Reader, convert rowConversion) error {
	lines := bufio.NewScanner(transform.NewReader(flushingReader{in, out}, unicode.BOMOverride(transform.Nop)))
	lines.Buffer(nil, math.MaxInt)
	lines.Split(newLineSplitter())
	for number := 1; lines.Scan(); number++ {
		line, _, _ := strings.Cut(lines.Text()+" ", "# ") // not a spreadsheet's #N/A
		if line = strings.TrimRight(line, " \t,;\x1a"); line == "" {
			continue
		}
		if err := convertRow(out, splitRow(line), convert); err != nil {
			return fmt.Errorf("standard input, line %d: %w", number, err)
		}
	}
	return lines.Err()
}

// flushingReader prints the results so far before it waits for more input, so
// that a person or a program can ask one line at a time.
type flushingReader struct {
	in  io.Reader
	out *bufio.Writer
}

func (r flushingReader) Read(p []byte) (int, error) {
	if r.out.Flush() != nil {
		return 0, io.EOF // the writer keeps its error for convertRows
	}
	return r.in.Read(p)
}

// newLineSplitter returns a splitter of lines that end in LF, CR LF or CR.
func newLineSplitter() bufio.SplitFunc {
	afterCR := false
	return func(data []byte, atEOF bool) (advance int, line []byte, err error) {
		start := 0
		if afterCR && bytes.HasPrefix(data, []byte("\n")) {
			start = 1
		}
		if length := bytes.IndexAny(data[start:], "\r\n"); length >= 0 {
			afterCR = data[start+length] == '\r'
			return start + length + 1, data[start : start+length], nil
		}
		if atEOF && len(data) > start {
			return len(data), data[start:], nil
		}
		return 0, nil, nil
	}
}

// splitRow splits at one kind of separator only, so that "1,5 2,5" is an error
// and not a point with four coordinates.
func splitRow(text string) []string {
	for _, separator := range []string{";", ","} {
		if strings.Contains(text, separator) {
			return strings.Split(text, separator)
		}
	}
	return strings.Fields(text)
}

func convertRow(out *bufio.Writer, words []string, convert rowConversion) error {
	if len(words) == 0 {
		return errors.New("the argument is empty")
	}
	row := newIntegers(len(words))
	for i, word := range words {
		word = strings.TrimSpace(word)
		if unquoted, err := strconv.Unquote(word); err == nil {
			word = unquoted
		}
		if _, ok := row[i].SetString(word, 10); !ok {
			return fmt.Errorf("%.40q is not a decimal integer", word)
		}
	}
	result, err := convert(row)
	if err != nil {
		return err
	}
	line := out.AvailableBuffer()
	for _, x := range result {
		line = append(x.Append(line, 10), ' ')
	}
	line[len(line)-1] = '\n'
	_, _ = out.Write(line) // the writer keeps its error for convertRows
	return nil
}

func newIntegers(n int) []*big.Int {
	integers := make([]*big.Int, n)
	for i := range integers {
		integers[i] = new(big.Int)
	}
	return integers
}
