package partition

import (
	"github.com/meander/meander/internal/radix"
	"github.com/meander/meander/internal/scratch"
)

// workspace holds every array whose size grows with the number of points.
type workspace struct {
	keys    scratch.Buffer[uint64]
	records scratch.Buffer[radix.Pair]
}

func (w *workspace) release() {
	w.keys.Release()
	w.records.Release()
}
