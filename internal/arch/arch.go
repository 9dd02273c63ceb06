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
	// Number is the set of key types.
	Number = order.Number
	// Side chooses the lower or the upper bound.
	Side = order.Side
)

// LineBytes is the size of a cache line.
const LineBytes = 64

// inline returns f(), and lets a function of any size be inlined. From Go 1.24 on,
// the compiler counts a closure and a call of a parameter as cheap, and then inlines
// a closure that is called once. Without it, a single lookup makes a call in Go
// before its call of assembly, and takes a tenth longer.
//
// The compiler does not inline a function within itself, so each depth of nesting
// needs one of its own, here and in other packages.
func inline[R any](f func() R) R      { return f() }
func inlineInner[R any](f func() R) R { return f() }
func inlineOuter[R any](f func() R) R { return f() }

func data[T any](s []T) unsafe.Pointer { return unsafe.Pointer(unsafe.SliceData(s)) }

// load returns the key so many bytes past p.
func load[E Number](p unsafe.Pointer, bytes int) E { return *(*E)(unsafe.Add(p, bytes)) }
