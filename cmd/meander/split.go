package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/meander/meander/mesh/export"
	"github.com/meander/meander/mpi"
)

// stagePieces has every rank write its pieces into a hidden directory within
// that of --split, from which they move up when all the outputs are complete.
func (j *job) stagePieces(staged *staging, split output, all []output) error {
	var hidden string
	if err := j.onFirst(func() (err error) {
		hidden, err = staged.createDir(split.path)
		return err
	}); err != nil {
		return err
	}
	name, _, err := mpi.AllGatherV(j.comm, []byte(hidden))
	if err != nil {
		return err
	}
	if err := split.fill(string(name)); err != nil {
		return err
	}
	return j.onFirst(func() error {
		entries, err := os.ReadDir(hidden)
		if err != nil {
			return err
		}
		fresh := map[string]bool{}
		for _, entry := range entries {
			path := filepath.Join(split.path, entry.Name())
			if err := j.checkPiece(path, all); err != nil {
				return err
			}
			fresh[path] = true
		}
		staged.removeOnCommit(slices.DeleteFunc(listedPieces(split.path), func(path string) bool {
			return fresh[path] || j.checkPiece(path, all) != nil
		}))
		return nil
	})
}

// checkPiece returns an error unless --split may replace the file at path.
func (j *job) checkPiece(path string, all []output) error {
	if info, err := os.Lstat(path); err == nil && info.IsDir() {
		return fmt.Errorf("cannot write %s: it is a directory", path)
	}
	if err := protect(j.inputs, "--split", path); err != nil {
		return err
	}
	return keepApart(all, "--split", path)
}

var listedPiece = regexp.MustCompile(`Source="(part-[0-9]+\.vtu)"`)

// listedPieces returns the pieces of an earlier run. Left in place beside those
// of a run with fewer parts, they would hold some cells a second time.
func listedPieces(dir string) (paths []string) {
	index, _ := os.ReadFile(filepath.Join(dir, export.IndexName)) // There may have been no such run.
	for _, match := range listedPiece.FindAllSubmatch(index, -1) {
		paths = append(paths, filepath.Join(dir, string(match[1])))
	}
	return paths
}
