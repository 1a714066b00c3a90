package mesh

import (
	"testing"

	"pgregory.net/rapid"
)

func TestNumberingIsAMap(t *testing.T) {
	anyID := rapid.OneOf(rapid.Int64Range(0, 50), rapid.Int64Range(-9000, 9000), rapid.Int64())
	rapid.Check(t, func(t *rapid.T) {
		var n numbering
		for range 2 {
			want := map[int64]int32{}
			ids := rapid.SliceOf(anyID).Draw(t, "ids")
			for i, index := range n.addAll(ids) {
				if _, seen := want[ids[i]]; !seen {
					want[ids[i]] = int32(len(want))
				}
				if index != want[ids[i]] {
					t.Fatalf("id %d has index %d, want %d", ids[i], index, want[ids[i]])
				}
			}
			for _, id := range append(ids, anyID.Draw(t, "another")) {
				if index, seen := want[id]; n.find(id) != index-int32(oneIf(!seen)) {
					t.Fatalf("id %d is found at %d, want %d, %v", id, n.find(id), index, seen)
				}
			}
			n.reset()
		}
	})
}
