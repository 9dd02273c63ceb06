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

// inlineOuter is inline for a function that calls another that uses it.
func inlineOuter[R any](f func() R) R { return f() }

func bisectGo[E Number](first unsafe.Pointer, n int, key E) int {
	return bisectView(View[E, E]{first, n}, key)
}

// bisectRowsGo returns the answer times the stride.
func bisectRowsGo[T any, E Number](first unsafe.Pointer, n, stride int, key E) int {
	return stride * bisectView(View[T, E]{first, n}, key)
}

// The sizes at which bisectView changes its steps (BenchmarkSearch, with purego).
const (
	// Up to fewKeys, it compares every key.
	fewKeys = 8

	// From endKeys on, it first asks if the answer is at an end.
	endKeys = 64
)

func bisectView[T any, E Number](v View[T, E], key E) int {
	i := 0
	if v.n <= fewKeys {
		for j := range v.n {
			i += order.Count(v.At(j) < key)
		}
		return i
	}
	if v.n >= endKeys {
		if !(v.At(0) < key) {
			return 0
		}
		if v.At(v.n-1) < key {
			return v.n
		}
	}
	// Invariant: the answer is one of the m positions from i on, and i+m <= v.n+1.
	// Keys i to i+m-2 tell them apart; no other is read. The three loads of a step
	// do not wait for each other, which is as near as Go comes to prefetching.
	m := uint(v.n) + 1
	for m > 3 {
		quarter := int(m >> 2)
		i += quarter * (order.Count(v.At(i+quarter-1) < key) + order.Count(v.At(i+2*quarter-1) < key) + order.Count(v.At(i+3*quarter-1) < key))
		m -= 3 * uint(quarter)
	}
	for m > 1 {
		half := int(m >> 1)
		i += half * order.Count(v.At(i+half-1) < key)
		m -= uint(half)
	}
	return i
}

// countLess returns how many keys in v are less than key. They must number 16 or 32.
func countLess[T any, E Number](v View[T, E], key E) int {
	// Every fourth key picks a group of four.
	i := order.Count(v.At(3) < key) + order.Count(v.At(7) < key) + order.Count(v.At(11) < key)
	if v.n > 16 {
		i += order.Count(v.At(15) < key) + order.Count(v.At(19) < key) + order.Count(v.At(23) < key) + order.Count(v.At(27) < key)
	}
	i *= 4
	return i + (order.Count(v.At(i) < key) + order.Count(v.At(i+1) < key)) + (order.Count(v.At(i+2) < key) + order.Count(v.At(i+3) < key))
}
