//go:build amd64 && !purego

package radix

import "unsafe"

//go:generate go run -C ../../_generate ./radix -pkg radix -out ../kernel/radix/groups_amd64.s -stubs ../kernel/radix/groups_amd64.go

const (
	batchSize  = 8
	pairBytes  = uint32(unsafe.Sizeof(Pair{}))
	batchBytes = batchSize * pairBytes
	group      = 8   // pairs that the kernel takes a step
	maxSwaps   = 512 // and a call, since each may fill a batch

	// minBatched is the length from which a destination is too large to cache.
	minBatched = 1 << 17
	// maxBuckets keeps the offsets in a pool within 32 bits.
	maxBuckets = 1 << 24
)

// batcher holds a batch for each bucket, and needs only SSE2.
//
// To write a batch as soon as it is full would mispredict a branch every time.
// So the bucket takes a fresh one from a pool, and the full ones are written later.
type batcher struct {
	dst      []Pair
	fineBits int
	pool     [][batchSize][2]uint64
	// By bucket: its first slot, that of its batch, and its next byte in the pool.
	starts, slots []int32
	cursors       []uint32
	// The bucket of each full batch, its end, and the fresh batch that replaces it.
	swaps [3][maxSwaps]uint32
}

// newBatcher returns nil if ordinary stores are better.
func newBatcher(dst []Pair, starts []int32, fineBits int) *batcher {
	buckets, aligned := len(starts), uintptr(unsafe.Pointer(unsafe.SliceData(dst)))%uintptr(batchBytes) == 0
	if !aligned || len(dst) < max(minBatched, 4*batchSize*buckets) || buckets > maxBuckets {
		return nil
	}
	b := &batcher{
		dst: dst, fineBits: fineBits, pool: make([][batchSize][2]uint64, buckets+maxSwaps),
		starts: starts, slots: make([]int32, buckets), cursors: make([]uint32, buckets),
	}
	for bucket, start := range starts {
		b.slots[bucket] = start - start%batchSize
		b.cursors[bucket] = uint32(bucket)*batchBytes + uint32(start%batchSize)*pairBytes
	}
	for i := range maxSwaps {
		b.swaps[2][i] = uint32(buckets+i) * batchBytes
	}
	return b
}

func (b *batcher) add(indices []int32, keys, values, stream []uint64) {
	whole := len(indices) / group * group
	for i := 0; i < whole; i += maxSwaps {
		filled := fillBatches(&b.pool[0], &b.cursors[0], &b.swaps, (*[group]int32)(indices[i:]), min(whole-i, maxSwaps)/group,
			b.fineBits, &keys[i], &values[i], uintptr(unsafe.Pointer(unsafe.SliceData(stream)))+8*uintptr(i))
		if filled > 0 {
			streamBatches(&b.dst[0].Key, &b.pool[0], &b.slots[0], &b.swaps, filled)
		}
	}
	for i := whole; i < len(indices); i++ {
		b.addOne(int(indices[i]>>b.fineBits), keys[i], values[i])
	}
}

func (b *batcher) addOne(bucket int, key, value uint64) {
	batch, count := b.batchOf(bucket)
	batch[count] = [2]uint64{key, value}
	b.cursors[bucket] += pairBytes
	if count+1 == batchSize {
		b.write(bucket, batch[:])
		b.cursors[bucket], b.slots[bucket] = b.cursors[bucket]-batchBytes, b.slots[bucket]+batchSize
	}
}

func (b *batcher) flush() {
	for bucket := range b.starts {
		batch, count := b.batchOf(bucket)
		b.write(bucket, batch[:count])
	}
}

// batchOf returns a bucket's batch, and the place of the next pair in it.
func (b *batcher) batchOf(bucket int) (*[batchSize][2]uint64, uint32) {
	return &b.pool[b.cursors[bucket]/batchBytes], b.cursors[bucket] % batchBytes / pairBytes
}

// write copies the start of a bucket's batch with ordinary stores, and spills nothing.
func (b *batcher) write(bucket int, pairs [][2]uint64) {
	for i, pair := range pairs {
		if slot := b.slots[bucket] + int32(i); slot >= b.starts[bucket] {
			b.dst[slot] = Pair{pair[0], pair[1]}
		}
	}
}
