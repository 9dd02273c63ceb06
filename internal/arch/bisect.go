package arch

import (
	"unsafe"

	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// The time of a single lookup follows its count of instructions, so package search calls the
// assembly with no function in between. dispatch_*.go declares a routine for each kind of key:
//
//   - BisectInt64 and its like return the number of adjacent keys that are less than a key, and
//     whether the next one equals it. There must be more than FewKeys.
//   - BisectStridedInt64 and its like return that number for keys at any stride, times the stride.
//
// A float key must be neither NaN nor zero. Some of the routines compare floats as integers, and which
// bits equal zero depends on whether the thread flushes subnormals. tools/asm/bisect.go describes the method.

// CanBisect reports whether the routine for adjacent keys of kind k may run.
func CanBisect[K kind.Kind](k K) bool { return bisectKinds>>k&1 != 0 && useAssembly }

// CanBisectStrided reports whether the routine for keys of kind k at a stride may run.
func CanBisectStrided[K kind.Kind](k K) bool { return bisectStridedKinds>>k&1 != 0 && useAssembly }

const (
	// From endKeys keys on, a bisection first tests whether the answer is at an end (BenchmarkWorkloads).
	endKeys = 4000

	// BisectGo reads ahead while the window has over aheadBytes of adjacent keys, or over aheadRows
	// keys at a stride (BenchmarkCold and BenchmarkField, with purego).
	aheadBytes = 3 * LineBytes
	aheadRows  = 8
)

// BisectGo is the Go version of the bisection routines. It returns the number of keys in v that are
// less than key, and whether the next key equals key.
//
// Go cannot prefetch, so BisectGo reads one byte of each key that it may soon need. It returns their
// sum as touched only so that the compiler cannot drop those reads.
//
// Under -race every read is a call. BisectGo then makes no reads ahead, and is exempt from pointer
// checks, which would take most of its time.
//
//go:nocheckptr
func BisectGo[T any, E Key](v View[T, E], key E) (i int, found bool, touched byte) {
	p := v.first
	stride := v.Stride()
	if !RaceDetector && v.n >= endKeys {
		if first := v.At(0); !(first < key) {
			return 0, first == key, 0
		}
		if v.At(v.n-1) < key {
			return v.n, false, 0
		}
	}
	// Invariant: the answer is one of the m positions that start at byte offset at. The m-1 keys that
	// tell those positions apart are in v, and no other key is read.
	at := 0
	m := uint(v.n) + 1
	if !RaceDetector && v.Adjacent() && stride >= 4 && uint(v.n*stride) >= largeBytes {
		for ; m > regionKeys; m -= nearHalf(m) {
			half := int(nearHalf(m)) * stride
			at += half * order.OneIf(load[E](p, at+half-stride) < key)
		}
		if less := interpolate(unsafe.Add(p, at), int(m-1), key); less >= 0 {
			at += less * stride
			m = 1
		}
	}
	least := uint(aheadBytes / unsafe.Sizeof(key))
	if !v.Adjacent() {
		least = aheadRows
	}
	for ; !RaceDetector && m > least; m = (m + 7) >> 3 {
		// Cover the window with eighths, which may overlap in the middle, and choose one in three
		// steps. The first step keeps the first four or the last four.
		eighth := int((m+7)>>3) * stride
		first := int(m)*stride - 4*eighth
		low := unsafe.Add(p, at+eighth-stride)
		high := unsafe.Add(p, at+first-stride)
		touched += load[byte](low, 0) + load[byte](low, eighth) + load[byte](low, 2*eighth) +
			load[byte](high, eighth) + load[byte](high, 2*eighth) + load[byte](high, 3*eighth)
		at += first * order.OneIf(load[E](high, 0) < key)
		at += 2 * eighth * order.OneIf(load[E](p, at+2*eighth-stride) < key)
		at += eighth * order.OneIf(load[E](p, at+eighth-stride) < key)
	}
	for ; m > 1; m -= m >> 1 {
		half := int(m>>1) * stride
		at += half * order.OneIf(load[E](p, at+half-stride) < key)
	}
	i = int(uint(at) / uint(unsafe.Sizeof(key)))
	if !v.Adjacent() {
		i = Quotient(at, stride)
	}
	return i, i < v.n && load[E](p, at) == key, touched
}
