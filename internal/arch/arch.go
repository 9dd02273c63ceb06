// Package arch has the inner loops of the tuned searches and joins, here called primitives. It is the
// only package that knows what the processor can run, and that reads keys without bounds checks.
//
// Go cannot prefetch or use vectors, and does not always compile a choice to a conditional move. So a
// primitive has a Go version, which every port can run, and on some ports a routine in assembly for
// each type of key. The same tests run over both. tools/asm generates the routines, and the functions
// in dispatch_*.go that choose between the two. Cgo was rejected for the cost of its calls and builds,
// and AVX-512 because it gained little and few machines can test it.
//
// The first invariant is that memory safety never depends on the keys being sorted, or on their
// staying unchanged during a call. Bisection computes its positions from the length alone. A position
// computed from the values of keys is checked before it is read. No routine takes a position from
// memory that a user of the library can write.
//
// The second invariant is that the scheduler, which cannot preempt assembly, never waits long. One call of a
// routine does a bounded amount of work. The Go function that makes the call is marked go:noinline and makes
// the call outside any loop, so the goroutine can be stopped at that function's stack check.
//
// Unless its comment says otherwise, a primitive expects no NaNs among the sorted keys. With NaNs, as
// with unsorted keys, its answers are wrong but still in range.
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

// load returns the key at the given byte offset from p.
func load[E Key](p unsafe.Pointer, bytes int) E { return *(*E)(unsafe.Add(p, bytes)) }

// An address is a pointer that is held as an empty slice, for the sake of reflect.DeepEqual. That function takes two
// unsafe.Pointers to differ even if they lead to equal data, and two empty slices to be equal. The assembly reads an
// address as a pointer, since that is the first word of a slice.
type address = []byte

func addressOf[T any](s []T) address { return unsafe.Slice((*byte)(data(s)), 0) }
