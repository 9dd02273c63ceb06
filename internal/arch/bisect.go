package arch

import (
	"unsafe"

	"github.com/hybridsearch/hybridsearch/internal/order"
)

// A lookup of one key is bound by its count of instructions, so package search calls the
// routines that climb a ladder without a function in between. These three inline.

// HasClimb reports whether Climb, or for keys at a stride ClimbRows, may run for their kind.
func (v View[T, E]) HasClimb(kind order.Kind) bool {
	kinds := bisectRowsKinds
	if unsafe.Sizeof(*(*T)(nil)) != 0 || v.stride == int(unsafe.Sizeof(*(*E)(nil))) {
		kinds = bisectKinds
	}
	return kinds>>kind&1 != 0 && level >= levelVector
}

// Climb returns the number of keys in v that are less than a key, and whether the next
// equals it. The keys must be adjacent. It takes their kind and the bits of the key,
// which must not be NaN. tools/asm/ladder.go describes the routines.
func (v View[T, E]) Climb(kind order.Kind, key uint64) (i int, found bool) {
	return bisect(v.first, v.n, kind, key)
}

// ClimbRows is Climb for keys at any stride, but returns their number times the stride.
func (v View[T, E]) ClimbRows(kind order.Kind, key uint64) int {
	return bisectRows(v.first, v.n, v.stride, kind, key)
}

// The sizes at which ClimbGo changes its steps, measured with purego.
const (
	// From endKeys on, it first asks if the answer is at an end (BenchmarkHostile).
	endKeys = 1000

	// It reads ahead while the window has over aheadBytes, or among structs over aheadRows
	// (BenchmarkCold and BenchmarkField).
	aheadBytes = 3 * LineBytes
	aheadRows  = 8
)

// ClimbGo is the twin of Climb and ClimbRows. It returns what Climb does, and a byte that
// means nothing. Go cannot prefetch, so it reads the keys that it may soon need, and
// returning their sum keeps the compiler from dropping those reads.
//
// Under -race every read is a call, so it makes no more than it must, and does without
// the checks of pointers, which would take most of its time.
//
//go:nocheckptr
func ClimbGo[T any, E Key](v View[T, E], key E) (i int, found bool, touched byte) {
	p, stride := v.first, v.Stride()
	if !RaceDetector && v.n >= endKeys {
		if first := v.At(0); !(first < key) {
			return 0, first == key, 0
		}
		if v.At(v.n-1) < key {
			return v.n, false, 0
		}
	}
	// Invariant: the answer is one of the m positions from byte at on, and the m-1 keys
	// that tell them apart are in v. No other is read.
	at, m := 0, uint(v.n)+1
	if !RaceDetector && v.Adjacent() && stride >= 4 && uint(v.n*stride) >= largeBytes {
		for ; m > blockKeys; m -= nearHalf(m) {
			half := int(nearHalf(m)) * stride
			at += half * order.OneIf(load[E](p, at+half-stride) < key)
		}
		if less := interpolate(unsafe.Add(p, at), int(m-1), key); less >= 0 {
			at, m = at+less*stride, 1
		}
	}
	least := uint(aheadBytes / unsafe.Sizeof(key))
	if !v.Adjacent() {
		least = aheadRows
	}
	for ; !RaceDetector && m > least; m = (m + 7) >> 3 {
		// Three steps, of which the first keeps four parts at the start or at the end.
		part := int((m+7)>>3) * stride
		first := int(m)*stride - 4*part
		low, high := unsafe.Add(p, at+part-stride), unsafe.Add(p, at+first-stride)
		touched += load[byte](low, 0) + load[byte](low, part) + load[byte](low, 2*part) +
			load[byte](high, part) + load[byte](high, 2*part) + load[byte](high, 3*part)
		at += first * order.OneIf(load[E](high, 0) < key)
		at += 2 * part * order.OneIf(load[E](p, at+2*part-stride) < key)
		at += part * order.OneIf(load[E](p, at+part-stride) < key)
	}
	for ; m > 1; m -= m >> 1 {
		half := int(m>>1) * stride
		at += half * order.OneIf(load[E](p, at+half-stride) < key)
	}
	if i = int(uint(at) / uint(unsafe.Sizeof(key))); !v.Adjacent() {
		i = Quotient(at, stride)
	}
	return i, i < v.n && load[E](p, at) == key, touched
}
