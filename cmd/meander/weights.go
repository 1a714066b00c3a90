package main

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/meander/meander/mesh"
	"github.com/meander/meander/mesh/meshfile"
	"github.com/meander/meander/mpi"
)

type weightKind int

const (
	ownWeights weightKind = iota // those of a point list or a graph, if it has any
	noWeights
	nodeWeights
	fileWeights
	fieldWeights
)

// weightSource is the meaning of --weights.
type weightSource struct {
	kind    weightKind
	name    string
	guessed bool // no prefix gave the kind
}

// findWeights lets rank 0 decide, since the others may see other files.
func (j *job) findWeights(flag string) (weightSource, error) {
	if name, ok := strings.CutPrefix(flag, "file:"); ok {
		return weightSource{kind: fileWeights, name: name}, nil
	}
	if name, ok := strings.CutPrefix(flag, "field:"); ok {
		return weightSource{kind: fieldWeights, name: name}, nil
	}
	kind := []weightKind{guessWeightKind(flag)}
	err := mpi.Bcast(j.comm, kind, 0)
	return weightSource{kind: kind[0], name: flag, guessed: true}, err
}

func guessWeightKind(flag string) weightKind {
	info, err := os.Stat(flag)
	switch {
	case flag == "":
		return ownWeights
	case flag == "none":
		return noWeights
	case flag == "nodes":
		return nodeWeights
	case err == nil && !info.IsDir():
		return fileWeights
	}
	return fieldWeights
}

func (s weightSource) field() string {
	if s.kind == fieldWeights {
		return s.name
	}
	return ""
}

// checkAgainst refuses a name that could also mean one of the mesh's fields.
func (s weightSource) checkAgainst(fields []string) error {
	sameName := func(field string) bool { return strings.EqualFold(field, s.name) }
	if !s.guessed || s.kind != fileWeights || !slices.ContainsFunc(fields, sameName) {
		return nil
	}
	return fmt.Errorf("--weights %[1]s is both a file and a field of the mesh: write file:%[1]s or field:%[1]s", s.name)
}

func (j *job) loadWeights(s weightSource) (err error) {
	switch {
	case s.kind == fileWeights:
		j.weighedBy = "file " + s.name
		j.weights, err = mesh.Deal(j.mesh, 1, func(emit func([]float64) error) error {
			return meshfile.ReadWeights(s.name, j.summary.Cells, func(_ int64, values []float64) error { return emit(values) })
		})
	case s.kind == nodeWeights:
		j.weights, j.weighedBy = j.mesh.NodeCounts(), "node counts"
	case s.kind == fieldWeights:
		j.weights, j.weighedBy = j.mesh.Weights(), "field "+s.name
	case s.kind == ownWeights && j.summary.Weighted:
		j.weights, j.weighedBy = j.mesh.Weights(), "the mesh's own"
	}
	return err
}
