package arch

import (
	"unsafe"

	"github.com/hybridsearch/hybridsearch/internal/order"
)

// Bisect returns the number of keys in v that are less than key, which must not be
// NaN. tools/asm/ladder.go describes the routines.
func Bisect[T any, E Number](v View[T, E], key E) int {
	return inlineOuter(func() int {
		if v.adjacent() {
			return bisect(v.first, v.n, key)
		}
		return int(uint(bisectRows[T](v.first, v.n, v.Stride(), key)) / uint(v.Stride()))
	})
}

func bisectGo[E Number](first unsafe.Pointer, n int, key E) int {
	return inlineInner(func() int {
		at, _ := bisectView(View[E, E]{first, n}, key)
		return int(uint(at) / uint(unsafe.Sizeof(key)))
	})
}

// bisectRowsGo returns the answer times the stride.
func bisectRowsGo[T any, E Number](first unsafe.Pointer, n, _ int, key E) int {
	return inlineInner(func() int {
		at, _ := bisectView(View[T, E]{first, n}, key)
		return at
	})
}

// The sizes at which bisectView changes its steps, measured with purego.
const (
	// From endKeys on, it first asks if the answer is at an end (BenchmarkHostile).
	endKeys = 1000

	// It reads ahead while the window has over aheadBytes (BenchmarkCold).
	aheadBytes = 3 * LineBytes
)

// bisectView returns the answer times the stride, and a byte that means nothing. Go
// cannot prefetch, so it reads the keys that it may soon need, and returning their
// sum keeps the compiler from dropping those reads.
func bisectView[T any, E Number](v View[T, E], key E) (at int, touched byte) {
	p, stride := v.first, v.Stride()
	if v.n >= endKeys {
		if !(v.At(0) < key) {
			return 0, 0
		}
		if v.At(v.n-1) < key {
			return v.n * stride, 0
		}
	}
	// Invariant: the answer is one of the m positions from byte at on, and the m-1 keys
	// that tell them apart are in v. No other is read.
	m := uint(v.n) + 1
	for ; m > uint(max(aheadBytes/stride, 4)); m = (m + 7) >> 3 {
		// Three steps, of which the first keeps four parts at the start or at the end.
		part := int((m+7)>>3) * stride
		first := int(m)*stride - 4*part
		low, high := unsafe.Add(p, at+part-stride), unsafe.Add(p, at+first-stride)
		touched += load[byte](low, 0) + load[byte](low, part) + load[byte](low, 2*part) +
			load[byte](high, part) + load[byte](high, 2*part) + load[byte](high, 3*part)
		at += first * order.Count(load[E](high, 0) < key)
		at += 2 * part * order.Count(load[E](p, at+2*part-stride) < key)
		at += part * order.Count(load[E](p, at+part-stride) < key)
	}
	for ; m > 1; m -= m >> 1 {
		half := int(m>>1) * stride
		at += half * order.Count(load[E](p, at+half-stride) < key)
	}
	return at, touched
}

// less returns 1 if the key so many bytes past p is less than key, and otherwise 0.
// Sums of bytes take fewer instructions than sums of ints.
func less[E Number](p unsafe.Pointer, bytes int, key E) uint8 {
	if *(*E)(unsafe.Add(p, bytes)) < key {
		return 1
	}
	return 0
}

// ScanKeys is the number of keys that Scan takes.
const ScanKeys = 32

// Scan is Bisect for ScanKeys keys. It is quicker to give its answer, as it inlines.
func Scan[T any, E Number](v View[T, E], key E) int {
	return inline(func() int { return countLess(v.first, ScanKeys, v.Stride(), key) })
}

// countLess returns how many of n keys, from p on at a stride, are less than key. N must
// be 16 or 32.
func countLess[E Number](p unsafe.Pointer, n, stride int, key E) int {
	return inlineInner(func() int {
		// Every fourth key picks a group of four.
		group := less(p, 3*stride, key) + less(p, 7*stride, key) + less(p, 11*stride, key)
		if n > 16 {
			group += (less(p, 15*stride, key) + less(p, 19*stride, key)) + (less(p, 23*stride, key) + less(p, 27*stride, key))
		}
		i := 4 * int(group)
		p := unsafe.Add(p, i*stride)
		return i + int((less(p, 0, key)+less(p, stride, key))+(less(p, 2*stride, key)+less(p, 3*stride, key)))
	})
}
