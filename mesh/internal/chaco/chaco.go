// Package chaco reads graphs in the format of Chaco and METIS, with the file of
// coordinates that lies beside them.
//
// Vertex weights become the cells' weights. If a vertex has several, they are
// the fields "weight1", "weight2", ..., and one must be chosen. Checking that
// every edge is listed from both ends takes 8 bytes a vertex.
package chaco

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/meander/meander/mesh/internal/emit"
	"github.com/meander/meander/mesh/internal/points"
	"github.com/meander/meander/mesh/internal/scan"
)

// maxWeights is the limit for a vertex.
const maxWeights = 1000

// Recognize reports whether the content is that of a graph, and has coordinates
// beside it.
func Recognize(in *scan.Scanner) bool {
	lines := in.Lines("%#")
	if len(lines) < 2 {
		return false
	}
	header := scan.ParseInts(lines[0])
	ragged := slices.ContainsFunc(lines[1:max(len(lines)-1, 2)], func(line []byte) bool { return len(bytes.Fields(line)) != len(header) })
	return len(header) >= 2 && len(header) <= 5 && ragged && in.Companion(coordinateNames(in)...) != ""
}

func coordinateNames(in *scan.Scanner) []string {
	stem, extension := scan.SplitName(in.Name())
	names := slices.Compact([]string{stem + extension + ".xyz", stem + ".xyz"})
	names = append(names, stem+".coords", stem+".xy")
	return slices.DeleteFunc(names, func(name string) bool { return name == stem+extension })
}

type reader struct {
	in  *scan.Scanner
	out *emit.Emitter

	vertices, edges int64
	labelled        bool   // lines start with Chaco's vertex number or METIS's vertex size
	weights         []bool // whether each of a vertex's weights is the one wanted
	edgeWeights     bool

	owed      []uint64 // for each vertex, a checksum of the edges from earlier ones
	neighbors []int64
	ends      int64 // of edges, so far
	blank     bool  // a blank line was taken as a vertex
}

// Read reads a graph and its coordinates.
func Read(in *scan.Scanner, out *emit.Emitter) error {
	r := &reader{in: in, out: out}
	in.SetComments("%#")
	r.header()
	place := in.Place()
	if err := r.coordinates(); err != nil {
		return err
	}
	out.Graph()
	r.owed = make([]uint64, r.vertices) // as many as there were coordinates
	for v := int64(0); v < r.vertices && in.OK(); v++ {
		r.toLine(v)
		r.vertex(v)
	}
	if in.Next() {
		return in.Errorf("there are more than the %d vertices that the header declares%s", r.vertices, r.hint())
	}
	if r.ends != 2*r.edges {
		return in.ErrorAt(place, "the header says %d edges, but the lines hold %d", r.edges, r.ends/2)
	}
	return in.Err()
}

func (r *reader) header() {
	in := r.in
	in.SkipTitle()
	in.Need("the numbers of vertices and edges")
	r.vertices, r.edges = in.Int(), in.Int()
	optional := func(otherwise int64) int64 {
		if in.More() {
			return in.Int()
		}
		return otherwise
	}
	code := optional(0)
	weights, edgeWeights := code/10%10, code%10
	if weights == 1 {
		weights = max(optional(1), 1)
	}
	if edgeWeights == 1 {
		edgeWeights = max(optional(1), 1)
	}
	if extra := optional(0); extra != 0 && extra != 1 || code < 0 || code/100 > 1 || weights > maxWeights {
		_ = in.Errorf("the header's format code, %d, or its number of weights is not valid", code)
	}
	if edgeWeights > 1 {
		_ = in.Errorf("%d weights an edge are not supported", edgeWeights)
	}
	in.EndLine()
	r.labelled, r.edgeWeights = code >= 100, edgeWeights == 1
	if in.Holds(r.edges, 4, "edges") {
		r.chooseWeight(int(weights))
	}
}

func (r *reader) chooseWeight(count int) {
	r.weights = make([]bool, count)
	if count == 1 {
		r.weights[0] = r.out.Field("weight", 1) || r.out.Wanted() == ""
		return
	}
	for i := range r.weights {
		r.weights[i] = r.out.Field("weight"+strconv.Itoa(i+1), 1)
	}
	if count > 1 && r.out.Wanted() == "" {
		_ = r.in.Errorf("each vertex has %d weights, but only one can be balanced: choose among the fields weight1 to weight%d", count, count)
	}
}

func (r *reader) coordinates() error {
	names := coordinateNames(r.in)
	name := r.in.Companion(names...)
	if name == "" {
		return r.in.ErrorAt(r.in.Place().File(), "a graph needs its coordinates beside it, in one of %s", strings.Join(names, ", "))
	}
	file, err := r.in.Open(name)
	if err != nil {
		return err
	}
	defer file.Close()
	if err := points.ReadCoordinates(file, r.out); err != nil {
		return err
	}
	if got := r.out.NodeCount(); got != r.vertices {
		return r.in.Errorf("the graph has %d vertices, but %s has %d points", r.vertices, name, got)
	}
	return nil
}

// toLine moves to the line of a vertex. A blank line is a vertex with no
// neighbours, unless that cannot be.
func (r *reader) toLine(v int64) {
	mayBeBlank := !r.labelled && len(r.weights) == 0 && r.owed[v] == 0
	if !mayBeBlank {
		r.in.SkipRest()
		r.in.Need("another vertex")
		return
	}
	for r.in.SkipLine() && !r.in.More() {
		if next := r.in.Peek(1); len(next) == 0 || next[0] != '%' && next[0] != '#' {
			r.blank = true
			return
		}
	}
}

func (r *reader) vertex(v int64) {
	in := r.in
	if r.labelled {
		in.Int()
	}
	for _, wanted := range r.weights {
		if weight := in.Float(); wanted {
			r.out.Weight(weight)
		}
	}
	r.neighbors = r.neighbors[:0]
	for in.More() {
		r.edge(v, in.Int()-1)
	}
	if r.owed[v] != 0 {
		_ = in.Errorf("vertex %d and the vertices before it disagree: each edge must be listed from both ends, with one weight%s", v+1, r.hint())
	}
	slices.Sort(r.neighbors)
	if count := len(r.neighbors); len(slices.Compact(r.neighbors)) != count {
		_ = in.Errorf("vertex %d lists a neighbour twice", v+1)
	}
}

func (r *reader) edge(from, to int64) {
	var weight float64
	if r.edgeWeights {
		weight = r.in.Float()
	}
	switch err := emit.CheckWeight(weight); {
	case err != nil:
		_ = r.in.Errorf("%w", err)
	case to < 0 || to >= r.vertices:
		_ = r.in.Errorf("vertex %d does not exist: vertices are numbered from 1 to %d", to+1, r.vertices)
	case to == from:
		_ = r.in.Errorf("vertex %d is its own neighbour%s", to+1, r.hint())
	case to > from:
		r.owed[to] += checksum(from, weight)
	default:
		r.owed[from] -= checksum(to, weight)
	}
	r.neighbors = append(r.neighbors, to)
	r.ends++
	if r.edgeWeights {
		r.out.Edge(from, to, weight)
	} else {
		r.out.Edge(from, to)
	}
}

func (r *reader) hint() string {
	if r.blank {
		return " (an earlier blank line counts as a vertex with no neighbours)"
	}
	return ""
}

// checksum scatters the lower end and the weight of an edge over 64 bits.
func checksum(vertex int64, weight float64) uint64 {
	scatter := func(x uint64) uint64 {
		const odd = 0x9e3779b97f4a7c15 // 2^64 over the golden ratio
		for range 2 {
			x = (x ^ x>>32) * odd
		}
		return x ^ x>>32
	}
	return scatter(scatter(uint64(vertex)+1) + math.Float64bits(weight))
}
