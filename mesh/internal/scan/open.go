package scan

import (
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// MaxOpen is the limit on files open at once, which stops one that includes itself.
const MaxOpen = 32

// Options adjusts Open. The zero value works.
type Options struct {
	FS       fs.FS                   // nil for the operating system's files
	Progress func(done, total int64) // in bytes on disk; may be nil
}

// A group is a file and those opened from it. They share one error.
type group struct {
	Options
	err         error
	open        []*Scanner
	paths       []string // of all files opened, once each
	seen        map[string]bool
	done, total int64
}

type systemFS struct{}

func (systemFS) Open(name string) (fs.File, error) { return os.Open(name) }

// Open opens a file. The caller closes it.
func Open(path string, opt Options) (*Scanner, error) {
	if opt.FS == nil {
		opt.FS = systemFS{}
	}
	g := &group{Options: opt, seen: map[string]bool{}}
	s, err := g.openFile(path)
	if err != nil {
		return nil, err
	}
	return s.orError()
}

func (g *group) openFile(path string) (*Scanner, error) {
	file, err := g.FS.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, withoutPath(err))
	}
	s := &Scanner{name: path, group: g, file: file, line: 1, class: plain, size: -1}
	g.open = append(g.open, s)
	s.source = meter{file, g}
	room := int64(window)
	switch info, err := file.Stat(); {
	case err != nil:
	case info.IsDir():
		_ = s.ErrorAt(s.Place().File(), "this is a directory, not a file")
	case info.Mode().IsRegular():
		s.size, s.regular = info.Size(), true
		room = min(room, max(8*s.size, 512))
	}
	if !g.seen[path] {
		g.seen[path], g.paths = true, append(g.paths, path)
		g.total += max(s.size, 0)
	}
	s.buf = make([]byte, 0, room)
	s.decompress()
	s.toUTF8()
	return s, nil
}

func (s *Scanner) orError() (*Scanner, error) {
	if !s.OK() {
		s.Close()
		return nil, s.Err()
	}
	return s, nil
}

// Close releases the file, and any opened after it that are still open.
func (s *Scanner) Close() {
	g := s.group
	if i := slices.Index(g.open, s); i >= 0 {
		for _, open := range g.open[i:] {
			if open.release != nil {
				open.release()
			}
			_ = open.file.Close() // Nothing was written, so nothing can be lost.
			open.base, open.buf, open.pos, open.ended = open.Offset(), nil, 0, true
		}
		g.open = g.open[:i]
	}
}

// Open opens a file that s names, relative to the folder of s. The two share
// their error. Files are closed in the reverse order of their opening.
func (s *Scanner) Open(name string) (*Scanner, error) {
	if !filepath.IsAbs(name) {
		name = filepath.Join(filepath.Dir(s.name), name)
	}
	return s.openPath(name)
}

func (s *Scanner) openPath(path string) (*Scanner, error) {
	if !s.OK() || len(s.group.open) >= MaxOpen {
		return nil, s.Errorf("more than %d files are open at once: does %s include itself?", MaxOpen, path)
	}
	// A pipe or a terminal that a file names could keep us waiting for ever.
	if info, err := s.group.stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, s.Errorf("%s is not a regular file", path)
	}
	other, err := s.group.openFile(path)
	if err != nil {
		return nil, s.Errorf("cannot open %w", err)
	}
	return other.orError()
}

func (g *group) stat(path string) (fs.FileInfo, error) {
	if g.FS == (systemFS{}) {
		return os.Stat(path)
	}
	return fs.Stat(g.FS, path)
}

// Files returns the paths of s and of all files opened with it.
func (s *Scanner) Files() []string { return s.group.paths }

// A Mark is a position to come back to.
type Mark struct {
	name         string
	offset, line int64
	binary       bool
	regular      bool
}

// Mark returns the current position.
func (s *Scanner) Mark() Mark { return Mark{s.name, s.Offset(), s.line, s.binary, s.regular} }

// OpenAt opens a file again at a mark, as [Scanner.Open] would. This is how to
// go back, or to read at several places at once. A compressed file is decoded
// again from its start, and a pipe is an error.
func (s *Scanner) OpenAt(mark Mark) (*Scanner, error) {
	if !mark.regular {
		return nil, s.Errorf("this mesh must be read twice, which a pipe does not allow: save it as a file")
	}
	again, err := s.openPath(mark.name)
	if err != nil {
		return nil, err
	}
	again.Skip(mark.offset - again.Offset())
	again.line, again.binary = mark.line, mark.binary
	return again.orError()
}

// SplitName returns a file's name without folder, suffix of compression or
// extension, and that extension in lower case with its dot.
func SplitName(path string) (stem, extension string) {
	name := trimCompression(filepath.Base(path))
	extension = filepath.Ext(name)
	return strings.TrimSuffix(name, extension), strings.ToLower(extension)
}

func trimCompression(name string) string {
	if ext := filepath.Ext(name); slices.Contains([]string{".gz", ".zst", ".zstd"}, strings.ToLower(ext)) {
		return strings.TrimSuffix(name, ext)
	}
	return name
}

// Companion returns the first of names that is a file beside s, in any letter
// case and compressed or not, or "" if none is. The closest spelling wins.
func (s *Scanner) Companion(names ...string) string {
	dir := filepath.Dir(s.name)
	entries, _ := fs.ReadDir(s.group.FS, dir) // Without a listing, exact names still work.
	for _, name := range names {
		if _, err := s.group.stat(filepath.Join(dir, name)); err == nil {
			return name
		}
		for _, same := range []func(a, b string) bool{func(a, b string) bool { return a == b }, strings.EqualFold} {
			for _, entry := range entries {
				if same(trimCompression(entry.Name()), name) {
					return entry.Name()
				}
			}
		}
	}
	return ""
}

// A meter reports the progress of reading.
type meter struct {
	file  io.Reader
	group *group
}

func (m meter) Read(p []byte) (int, error) {
	n, err := m.file.Read(p)
	if g := m.group; g.Progress != nil && n > 0 {
		g.done += int64(n)
		if g.total > 0 {
			g.done = min(g.done, g.total) // Some files are read twice.
		}
		g.Progress(g.done, g.total)
	}
	return n, err
}
