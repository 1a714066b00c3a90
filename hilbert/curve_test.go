package hilbert

import (
	"errors"
	"math"
	"math/big"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/curve"
	"pgregory.net/rapid"
)

func TestVectors(t *testing.T) {
	text, err := os.ReadFile("testdata/vectors.tsv")
	must(t, err)
	lines := strings.Split(strings.TrimSpace(string(text)), "\n")[1:]
	if len(lines) != 241 {
		t.Fatalf("%d vectors, want 241", len(lines))
	}
	for _, line := range lines {
		var row []*big.Int // dimension, level, point, key
		for _, field := range strings.Fields(strings.ReplaceAll(line, ",", " ")) {
			x, ok := new(big.Int).SetString(field, 10)
			if !ok {
				t.Fatalf("bad vector %q", line)
			}
			row = append(row, x)
		}
		checkPair(t, newCurve(t, int(row[0].Int64()), int(row[1].Int64())), row[2:len(row)-1], row[len(row)-1])
	}
}

func TestPaperTables(t *testing.T) {
	const level, h = 4, 1 << 3
	whole, quarter := newCurve(t, 2, level), newCurve(t, 2, level-1)
	for r, want := range []struct {
		corner uint64
		gene   gene
		move   func(x, y uint64) []uint64
	}{
		{0b00, gene{0b00, 1}, func(x, y uint64) []uint64 { return []uint64{y, x} }},
		{0b01, gene{0b00, 0}, func(x, y uint64) []uint64 { return []uint64{x, y - h} }},
		{0b11, gene{0b00, 0}, func(x, y uint64) []uint64 { return []uint64{x - h, y - h} }},
		{0b10, gene{0b11, 1}, func(x, y uint64) []uint64 { return []uint64{h - 1 - y, 2*h - 1 - x} }},
	} {
		r := uint64(r)
		if gray(r) != want.corner || quadrant(want.corner, 2) != r || geneOf(r, 2) != want.gene {
			t.Errorf("quadrant %d: corner %02b, gene %+v; want %02b, %+v", r, gray(r), geneOf(r, 2), want.corner, want.gene)
		}
		for i := range uint64(h * h) {
			x, y := want.corner>>1*h+i/h, want.corner&1*h+i%h
			rest, err := quarter.Encode(want.move(x, y))
			must(t, err)
			checkPair(t, whole, toBig([]uint64{x, y}), new(big.Int).SetUint64(r*h*h+rest))
		}
	}
}

func TestOrientationCounts(t *testing.T) {
	for dim, want := range map[int]int{2: 4, 3: 24} {
		if states, _ := machine(dim); len(states) != want {
			t.Errorf("%d orientations in %d-D, want %d", len(states), dim, want)
		}
	}
}

// distance returns the number of unit steps between two points.
func distance(a, b []*big.Int) *big.Int {
	var sum, d big.Int
	for axis := range a {
		sum.Add(&sum, d.Abs(d.Sub(a[axis], b[axis])))
	}
	return &sum
}

// TestWholeCurves walks small curves from end to end. As each point encodes to
// the key that it came from, no point is visited twice.
func TestWholeCurves(t *testing.T) {
	sizes := [][2]int{{2, 0}, {70, 0}, {1000, 0}, {2, 1}, {2, 4}, {3, 1}, {3, 2}, {4, 2}}
	if !testing.Short() {
		sizes = append(sizes, [][2]int{{2, 5}, {3, 4}, {4, 3}, {5, 2}, {6, 2}, {7, 2}}...)
	}
	for _, size := range sizes {
		c := newCurve(t, size[0], size[1])
		point, previous := make([]uint64, c.dim), make([]uint64, c.dim)
		for key := range uint64(1) << c.keyBits() {
			copy(previous, point)
			must(t, c.Decode(point, key))
			checkPair(t, c, toBig(point), new(big.Int).SetUint64(key))
			if d := distance(toBig(previous), toBig(point)); d.Uint64() != min(key, 1) {
				t.Fatalf("%+v: key %d is %v steps from the one before", c, key, d)
			}
		}
		if point[0] != 1<<c.level-1 || slices.Max(point[1:]) != 0 {
			t.Errorf("%+v ends at %v", c, point)
		}
	}
}

// drawKey draws a key of any length, with long runs of zeros and ones.
func drawKey(t *rapid.T, c Curve) *big.Int {
	length := c.keyBits() - rapid.IntRange(0, c.keyBits()).Draw(t, "leading zeros")
	words := rapid.OneOf(rapid.Just(uint64(0)), rapid.Just(^uint64(0)), rapid.Map(rapid.Uint64(), scramble))
	key := Key(rapid.SliceOfN(words, c.KeyWords(), c.KeyWords()).Draw(t, "key")).Big()
	return key.Rsh(key, uint(64*c.KeyWords()-length))
}

// scramble spreads rapid's mostly small numbers over all 64 bits.
func scramble(x uint64) uint64 { return x * 0x9e3779b97f4a7c15 }

func TestLargeCurves(t *testing.T) {
	sizes := [][2]int{
		{2, 32}, {2, 33}, {2, 63}, {2, 64}, {2, 65}, {2, 300}, {3, 21}, {3, 22}, {3, 43}, {3, 63}, {3, 64}, {3, 256},
		{4, 16}, {5, 64}, {32, 2}, {63, 3}, {64, 1}, {64, 5}, {65, 2}, {70, 3}, {130, 4},
	}
	if !testing.Short() {
		sizes = append(sizes, [2]int{70, 256})
	}
	rapid.Check(t, func(t *rapid.T) {
		size := rapid.SampledFrom(sizes).Draw(t, "size")
		c := newCurve(t, size[0], size[1])
		key, point := drawKey(t, c), newBigPoint(c.dim)
		must(t, c.DecodeBig(point, key, 0))
		checkPair(t, c, point, key)

		if key.Sign() > 0 {
			previous := newBigPoint(c.dim)
			must(t, c.DecodeBig(previous, new(big.Int).Sub(key, one), 0))
			if d := distance(previous, point); d.Cmp(one) != 0 {
				t.Fatalf("%v steps from the key before", d)
			}
		}

		// The prefix property: a coarser grid's key is the start of this one's.
		dropped := rapid.IntRange(1, c.level).Draw(t, "levels dropped")
		for _, x := range point {
			x.Rsh(x, uint(dropped))
		}
		checkPair(t, newCurve(t, c.dim, c.level-dropped), point, key.Rsh(key, uint(dropped*c.dim)))
	})
}

// TestAgainstGonum compares with an independent curve. Where that one ends on the
// y axis, it is ours with the axes exchanged.
func TestAgainstGonum(t *testing.T) {
	random := newRandom()
	for level := 1; level <= 15; level++ {
		theirs, err := curve.NewHilbert2D(level)
		must(t, err)
		ours := newCurve(t, 2, level)
		exchanged := theirs.Coord(make([]int, 2), theirs.Len()-1)[0] == 0
		for range 200 {
			x, y := random.IntN(1<<level), random.IntN(1<<level)
			got, err := ours.Encode([]uint64{uint64(x), uint64(y)})
			must(t, err)
			if exchanged {
				x, y = y, x
			}
			if want := theirs.Pos([]int{x, y}); got != uint64(want) {
				t.Fatalf("level %d: gonum's (%d, %d) has the key %d, want %d", level, x, y, got, want)
			}
		}
	}
}

func TestErrors(t *testing.T) {
	second := func(_ any, err error) error { return err }
	c, wide, deep, dot := newCurve(t, 2, 3), newCurve(t, 3, 22), newCurve(t, 2, 65), newCurve(t, 70, 0)
	point, cells, key, bigPoint, bigKey := []uint64{5, 6}, make([]uint32, 2), Key{9}, toBig([]uint64{5, 6}), big.NewInt(9)
	xy := []float64{0, 0}
	for _, row := range []struct {
		err, want error
		text      string
	}{
		{second(New(1, 3)), ErrCurve, "the dimension is 1"},
		{second(New(math.MaxInt, 0)), ErrCurve, "the dimension"},
		{second(New(2, -1)), ErrCurve, "the level is -1"},
		{second(New(4, math.MaxInt/2+1)), ErrCurve, "the level"},
		{second(Curve{}.Encode(nil)), ErrCurve, "New"},
		{Curve{}.EncodeFloats(nil, nil, nil, 1), ErrCurve, "New"},
		{Curve{}.DecodeBig(nil, bigKey, 0), ErrCurve, "New"},
		{c.EncodeBig(bigKey, bigPoint, 5), ErrCurve, "algorithm 5 does not encode"},
		{c.DecodeBig(bigPoint, bigKey, 4), ErrCurve, "algorithm 4 does not decode"},

		{second(c.Encode([]uint64{7, 8})), ErrRange, "coordinate 1 is 8"},
		{c.EncodeWide(key, []uint64{1 << 63, 0}), ErrRange, "coordinate 0 is 9223372036854775808"},
		{c.EncodeBig(bigKey, toBig([]uint64{0, 8}), 0), ErrRange, "coordinate 1 is 8"},
		{c.EncodeBig(bigKey, []*big.Int{big.NewInt(-1), one}, 0), ErrRange, "coordinate 0 is -1"},
		{c.EncodeBig(bigKey, []*big.Int{one, nil}, 0), ErrRange, "coordinate 1 is nil"},
		{c.EncodeBig(nil, bigPoint, 0), ErrRange, "the key is nil"},
		{c.Decode(point, 64), ErrRange, "the key is 64"},
		{c.DecodeBatch(cells, []uint64{64}), ErrRange, "key 0: out of range"},
		{c.DecodeBig(bigPoint, big.NewInt(64), 0), ErrRange, "the key is 64"},
		{c.DecodeBig(bigPoint, big.NewInt(-1), 0), ErrRange, "the key is -1"},
		{wide.DecodeWide(make([]uint64, 3), Key{4, 0}), ErrRange, "2^66-1"},
		{dot.DecodeBatch(make([]uint32, 70), []uint64{1}), ErrRange, "the key is 1"},
		{dot.EncodeBatch([]uint64{0}, slices.Repeat([]uint32{1}, 70)), ErrRange, "coordinate 0 is 1"},
		{c.EncodeFloats([]uint64{0}, []float64{1, math.Inf(1)}, xy, 0), ErrRange, "(+Inf - 0) × 0"},

		{second(c.Encode([]uint64{1})), ErrLength, "1 coordinates, want 1 × 2"},
		{c.Decode(nil, 0), ErrLength, "0 coordinates"},
		{c.EncodeWide(Key{0, 0}, point), ErrLength, "2 words, want 1"},
		{c.EncodeBatch(make([]uint64, 2), cells), ErrLength, "want 2 × 2"},
		{c.DecodeBatch(cells, nil), ErrLength, "want 0 × 2"},
		{c.EncodeFloats([]uint64{0}, xy, xy[:1], 1), ErrLength, "the origin has 1"},

		{second(wide.Encode(make([]uint64, 3))), ErrTooWide, "66 bits"},
		{wide.EncodeBatch(nil, nil), ErrTooWide, "66 bits"},
		{deep.EncodeWide(make(Key, 3), point), ErrTooWide, "65 bits"},
	} {
		if !errors.Is(row.err, row.want) || !strings.Contains(row.err.Error(), row.text) {
			t.Errorf("got %v, want %q with %q", row.err, row.want, row.text)
		}
	}
	if !slices.Equal(point, []uint64{5, 6}) || !equalBig(bigPoint, toBig(point)) || key[0] != 9 || bigKey.Int64() != 9 {
		t.Errorf("failed calls left %v, %v, %v and %v", point, bigPoint, key, bigKey)
	}
}
