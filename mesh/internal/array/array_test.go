package array_test

import (
	"bytes"
	"encoding/binary"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/meander/meander/mesh/internal/array"
	"github.com/meander/meander/mesh/internal/scan"
)

func TestTypes(t *testing.T) {
	raw := []byte{0xff, 0xfe, 0, 0, 0, 0, 0, 0}
	for typ, want := range map[array.Type]float64{
		array.Int8: -1, array.Uint8: 255, array.Int16: -257, array.Int16.Ordered(true): -2, array.Uint16.Ordered(true): 0xfffe,
		array.Int32: 0xfeff, array.Int32.Ordered(true): -0x20000, array.Uint64.Ordered(true): 0xfffe << 48,
	} {
		if got := typ.Float(raw); got != want {
			t.Errorf("%+v: got %g, want %g", typ, got, want)
		}
	}
	if _, ok := array.Uint64.Ordered(true).Int(raw); ok {
		t.Error("a number above 2^63 passed as an int64")
	}
}

// spooled stores one byte, so that values straddle the end of the file, and then 0, 1, 2, ...
func spooled(t *testing.T, count int) (*scan.Scanner, *array.Array) {
	in, err := scan.Open("a", scan.Options{FS: fstest.MapFS{"a": {}}})
	if err != nil {
		t.Fatal(err)
	}
	spool := array.NewSpool(in)
	t.Cleanup(spool.Close)
	_, _ = spool.Write([]byte{1})
	var data []byte
	for i := range count {
		data = binary.BigEndian.AppendUint64(data, uint64(i))
	}
	a := spool.Begin("numbers", array.Int64.Ordered(true))
	_ = spool.Copy(a, bytes.NewReader(data), int64(len(data)))
	return in, a
}

func TestSpoolOnDiskLeavesNoFile(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("TMPDIR", dir)
	const count = 600_000
	in, a := spooled(t, count)
	for i := int64(count - 1); i >= 0; i-- {
		if got := a.Int(i); got != i {
			t.Fatalf("value %d is %d (%v)", i, got, in.Err())
		}
	}
	if left, err := os.ReadDir(dir); err != nil || len(left) > 0 {
		t.Errorf("the folder has %v (%v)", left, err)
	}
	if a.Int(count); in.OK() {
		t.Error("reading past the end gave no error")
	}
}

func TestOnlyLargeSpoolsNeedATemporaryFolder(t *testing.T) {
	t.Setenv("TMPDIR", filepath.Join(t.TempDir(), "missing"))
	if in, _ := spooled(t, 1000); !in.OK() {
		t.Error(in.Err())
	}
	if in, _ := spooled(t, 600_000); in.OK() || !strings.Contains(in.Err().Error(), "TMPDIR") {
		t.Errorf("got %v", in.Err())
	}
}
