//go:build mpi

package mpi

// #include "system.h"
import "C"

import (
	"runtime"
	"slices"
	"unsafe"
)

// Two tags keep collectives apart from the caller's messages. Within a tag, MPI
// delivers in order.
const (
	collectiveTag = iota
	messageTag
)

// system is the transport over the system's MPI.
type system struct {
	comm C.gompi_comm
}

// address is never nil, and never the same for two empty buffers that MPI
// would take to be aliased.
func address(buf []byte) unsafe.Pointer {
	if len(buf) == 0 {
		return unsafe.Pointer(new(int64))
	}
	return unsafe.Pointer(&buf[0])
}

func (s *system) place() (rank, size int) { return int(s.comm.rank), int(s.comm.size) }

func (s *system) fortranHandle() (int, bool) { return int(s.comm.handle), true }

func (s *system) dup() (transport, error) {
	d := new(system)
	return d, check("MPI_Comm_dup", C.gompi_dup(&s.comm, &d.comm))
}

func (s *system) split(color, key int) (transport, error) {
	part := new(system)
	err := check("MPI_Comm_split", C.gompi_split(&s.comm, C.int(color), C.int(key), &part.comm))
	if part.comm.size == 0 {
		return nil, err
	}
	return part, err
}

func (s *system) free() error { return check("MPI_Comm_free", C.gompi_free(&s.comm)) }

func (s *system) barrier() error { return check("MPI_Barrier", C.gompi_barrier(&s.comm)) }

func (s *system) bcast(buf []byte, root, limit int) error {
	for chunk := range slices.Chunk(buf, limit) {
		if err := check("MPI_Bcast", C.gompi_bcast(&s.comm, address(chunk), C.int(len(chunk)), C.int(root))); err != nil {
			return err
		}
	}
	return nil
}

func (s *system) allReduce(values []byte, how reduction, limit int) error {
	return s.reduce("MPI_Allreduce", values, how, limit, false)
}

func (s *system) exScan(values []byte, how reduction, limit int) error {
	return s.reduce("MPI_Exscan", values, how, limit, true)
}

func (s *system) reduce(call string, values []byte, how reduction, limit int, scan C.bool) error {
	op := [...]C.int{Sum: C.GOMPI_SUM, Min: C.GOMPI_MIN, Max: C.GOMPI_MAX}[how.op]
	for chunk := range slices.Chunk(values, max(limit/how.width, 1)*how.width) {
		count := C.int(len(chunk) / how.width)
		status := C.gompi_reduce(&s.comm, address(chunk), count, C.int(how.width), C.bool(how.float), op, scan)
		if err := check(call, status); err != nil {
			return err
		}
	}
	return nil
}

func (s *system) allGather(mine, all []byte, limit int) error {
	if len(all) > limit {
		return s.allGatherV(mine, s.equalBlocks(all), limit)
	}
	return check("MPI_Allgather", C.gompi_allgather(&s.comm, address(mine), address(all), C.int(len(mine))))
}

func (s *system) allGatherV(mine []byte, all blocks, limit int) error {
	if len(all.data) > limit {
		return s.gatherByBroadcasts(mine, all, limit)
	}
	sizes, offsets := make([]C.int, len(all.counts)), make([]C.int, len(all.counts))
	var offset C.int
	for rank, n := range all.counts {
		sizes[rank], offsets[rank] = C.int(n*all.element), offset
		offset += sizes[rank]
	}
	return check("MPI_Allgatherv", C.gompi_allgatherv(&s.comm, address(mine), address(all.data), &sizes[0], &offsets[0]))
}

// gatherByBroadcasts serves results too long for MPI's 32-bit offsets.
func (s *system) gatherByBroadcasts(mine []byte, all blocks, limit int) error {
	me, _ := s.place()
	for _, block := range all.messages() {
		if block.Rank == me {
			copy(block.Data, mine)
		}
		if err := s.bcast(block.Data, block.Rank, limit); err != nil {
			return err
		}
	}
	return nil
}

func (s *system) allToAll(send, recv []byte, limit int) error {
	if len(send) > limit {
		return s.allToAllV(s.equalBlocks(send), s.equalBlocks(recv), limit)
	}
	_, size := s.place()
	return check("MPI_Alltoall", C.gompi_alltoall(&s.comm, address(send), address(recv), C.int(len(send)/size)))
}

// allToAllV sends the blocks that are not empty as messages. MPI_Alltoallv has
// 32-bit offsets, and the ranks would need one more round to agree that they fit.
func (s *system) allToAllV(send, recv blocks, limit int) error {
	return s.transfer(send.messages(), recv.messages(), limit, collectiveTag)
}

func (s *system) sendRecv(sends, recvs []Message[byte], limit int) error {
	return s.transfer(sends, recvs, limit, messageTag)
}

// transfer posts the receives, then the sends, and waits for them all.
func (s *system) transfer(sends, recvs []Message[byte], limit int, tag C.int) error {
	me, _ := s.place()
	sends, recvs, ownErr := copyOwn(me, sends, recvs)

	var pinner runtime.Pinner
	defer pinner.Unpin()
	chunks := make([]C.gompi_message, 0, len(sends)+len(recvs))
	add := func(messages []Message[byte], isSend C.bool) {
		for _, m := range messages {
			pinner.Pin(&m.Data[0])
			for chunk := range slices.Chunk(m.Data, limit) {
				chunks = append(chunks, C.gompi_message{
					data: address(chunk), bytes: C.int(len(chunk)), rank: C.int(m.Rank), is_send: isSend,
				})
			}
		}
	}
	add(recvs, false)
	// Each rank starts with the next one up, so that they do not all queue at rank 0.
	slices.SortStableFunc(sends, func(a, b Message[byte]) int { return s.distance(a.Rank) - s.distance(b.Rank) })
	add(sends, true)
	status := C.gompi_transfer(&s.comm, unsafe.SliceData(chunks), C.size_t(len(chunks)), tag)
	return join(ownErr, check("sending and receiving", status))
}

func (s *system) distance(to int) int {
	me, size := s.place()
	return (to - me + size) % size
}

func (s *system) equalBlocks(buf []byte) blocks {
	_, size := s.place()
	return blocks{buf, slices.Repeat([]int{1}, size), len(buf) / size}
}
