package atomicfile

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func text(content string, result error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return errors.Join(err, result)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// check looks at a file, and at how many its folder has.
func check(t *testing.T, path, want string, files int) {
	t.Helper()
	got, err := os.ReadFile(path)
	must(t, err)
	entries, err := os.ReadDir(filepath.Dir(path))
	must(t, err)
	if string(got) != want || len(entries) != files {
		t.Errorf("got %.20q among %v, want %q among %d files", got, entries, want, files)
	}
}

func TestOldFileStaysUntilCommit(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	must(t, os.WriteFile(path, []byte("old"), 0o600))
	failure := errors.New("failure")
	if err := Write(path, text(strings.Repeat("new", 1<<16), failure)); !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
	check(t, path, "old", 1)

	f, err := Create(path)
	must(t, err)
	must(t, text("new", nil)(f))
	must(t, f.Prepare())
	check(t, path, "old", 2)
	must(t, f.Commit())
	f.Discard()
	check(t, path, "new", 1)
	if info, err := os.Stat(path); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("the permissions changed: %v, %v", info, err)
	}
}

func TestLinksAreFollowed(t *testing.T) {
	dir := t.TempDir()
	link := filepath.Join(dir, "link")
	must(t, os.Symlink("target", link))
	for _, content := range []string{"through a dangling link", "again"} {
		must(t, Write(link, text(content, nil)))
		check(t, filepath.Join(dir, "target"), content, 2)
	}
}

func TestRedirectedOutputIsNotReplaced(t *testing.T) {
	path := filepath.Join(t.TempDir(), "log")
	log, err := os.Create(path)
	must(t, err)
	defer log.Close()
	defer func(stdout *os.File) { os.Stdout = stdout }(os.Stdout)
	os.Stdout = log
	must(t, text("a", nil)(log))
	must(t, Write("/dev/stdout", text("b", nil)))
	must(t, text("c", nil)(log))
	must(t, Write(fmt.Sprintf("/dev/fd/%d", log.Fd()), text("d", nil)))
	check(t, path, "abcd", 1)
}

func TestErrorsNameThePath(t *testing.T) {
	dir := t.TempDir()
	loop := filepath.Join(dir, "loop")
	must(t, os.Symlink("loop", loop))
	for _, path := range []string{dir, filepath.Join(dir, "gone", "out"), loop, ""} {
		if err := Write(path, text("new", nil)); err == nil || !strings.HasPrefix(err.Error(), "cannot write "+path+": ") {
			t.Errorf("%q: got %v", path, err)
		}
	}
}
