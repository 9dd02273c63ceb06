package kernel

import "unsafe"

// farBytes is the size from which bisection expects to miss the cache. Below it
// prefetching costs more than it saves (BenchmarkSearch, keys=exponential).
const farBytes = 2 << 20

// bisect returns the number of keys in v, three or more, that are less than key,
// which must not be NaN.
func bisect[T any, E Number](v view[T, E], key E) int {
	if hasAsm && unsafe.Sizeof(key) >= 4 {
		return int(bisectAsm(v.first, v.n, v.stride(), bitsOf(key), kindOf[E]()) / uint(v.stride()))
	}
	return bisectGo(v, key)
}

// bisectGo returns the number of keys less than key, which must not be NaN. It
// is the twin of bisectAsm.
func bisectGo[T any, E Number](v view[T, E], key E) int {
	// Invariant: the answer is one of the m positions from i on, and
	// i+m <= v.n+1. Keys i to i+m-2 tell them apart; no other is read.
	i, m := 0, uint(v.n)+1
	last := uint(3)
	if v.n >= farBytes/v.stride() {
		last = max(m>>8, 3)
	}
	for m > last {
		quarter := int(m >> 2)
		i += quarter * (below(v.at(i+quarter-1), key) + below(v.at(i+2*quarter-1), key) + below(v.at(i+3*quarter-1), key))
		m -= 3 * uint(quarter)
	}
	// Go cannot prefetch, but a branch does: the processor guesses it and starts
	// the next load. Out of cache that is worth the wrong guesses.
	for m > 8 {
		half := int(m >> 1)
		if !(v.at(i+half-1) >= key) {
			i += half
		}
		m -= uint(half)
	}
	for m > 1 {
		half := int(m >> 1)
		i += half * below(v.at(i+half-1), key)
		m -= uint(half)
	}
	return i
}
