package hilbert_test

import (
	"fmt"
	"log"
	"math/big"

	"github.com/meander/meander/hilbert"
)

func Example() {
	curve, err := hilbert.New(2, 2) // a 4 × 4 grid
	if err != nil {
		log.Fatal(err)
	}
	for y := range uint64(4) {
		var row [4]uint64
		for x := range row {
			if row[x], err = curve.Encode([]uint64{uint64(x), 3 - y}); err != nil {
				log.Fatal(err)
			}
		}
		fmt.Printf("%2d\n", row)
	}
	// Output:
	// [ 5  6  9 10]
	// [ 4  7  8 11]
	// [ 3  2 13 12]
	// [ 0  1 14 15]
}

func ExampleCurve_EncodeFloats() {
	curve, err := hilbert.New(2, 2)
	if err != nil {
		log.Fatal(err)
	}
	// Four cells a unit lay the grid over the unit square.
	coords := []float64{0.1, 0.1, 0.3, 0.9, 0.6, 0.3, 7, -1}
	keys := make([]uint64, len(coords)/2)
	if err := curve.EncodeFloats(keys, coords, []float64{0, 0}, 4); err != nil {
		log.Fatal(err)
	}
	fmt.Println(keys)
	// Output: [0 6 13 15]
}

func ExampleCurve_EncodeWide() {
	curve, err := hilbert.New(3, 40)
	if err != nil {
		log.Fatal(err)
	}
	key := make(hilbert.Key, curve.KeyWords())
	if err := curve.EncodeWide(key, []uint64{1<<40 - 1, 0, 0}); err != nil { // the curve's last point
		log.Fatal(err)
	}
	fmt.Printf("%x = %v\n", key, key.Big())
	// Output: [ffffffffffffff ffffffffffffffff] = 1329227995784915872903807060280344575
}

func ExampleCurve_DecodeBig() {
	curve, err := hilbert.New(3, 256)
	if err != nil {
		log.Fatal(err)
	}
	point := []*big.Int{new(big.Int), new(big.Int), new(big.Int)}
	if err := curve.DecodeBig(point, big.NewInt(5), hilbert.DecodeArithmetic); err != nil {
		log.Fatal(err)
	}
	fmt.Println(point)
	// Output: [1 1 1]
}
