// Package arch holds the primitives that the tuned searches are made of. It is the
// one place that knows what the processor can run, and that reads keys without
// bounds checks.
//
// Each primitive is a Go function, its twin, and on some ports a routine in
// assembly for each type of key. tools/asm generates the routines, and the
// functions in dispatch_*.go that choose between the two.
//
// Memory safety never rests on the keys being sorted, or on their staying as they
// are. Bisection takes its positions from the length alone, a position that comes
// of arithmetic on keys is checked before it is read, and no routine reads a
// position back from memory that a caller of the library can write.
//
// The scheduler cannot preempt assembly, so one call does a bounded amount of work.
// The function that makes the call is marked go:noinline, and makes it outside any
// loop, so that the goroutine can be stopped at that function's check of its stack.
//
// Unless one says otherwise, primitives take no NaNs among the sorted keys. With
// some, as with unsorted keys, their answers are wrong but still in range.
package arch

import (
	"unsafe"

	"github.com/hybridsearch/hybridsearch/internal/order"
)

// These names recur in every signature.
type (
	// Key is the set of key types.
	Key = order.Key
	// Side chooses the lower or the upper bound.
	Side = order.Side
)

// LineBytes is the size of a cache line.
const LineBytes = 64

func data[T any](s []T) unsafe.Pointer { return unsafe.Pointer(unsafe.SliceData(s)) }

// load returns the key so many bytes past p.
func load[E Key](p unsafe.Pointer, bytes int) E { return *(*E)(unsafe.Add(p, bytes)) }
