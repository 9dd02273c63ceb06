package kernel

import "unsafe"

// farBytes is the size from which bisection expects to miss the cache. Below it
// prefetching costs more than it saves (BenchmarkSearch, keys=exponential).
const farBytes = 2 << 20

// bisectGo returns the number of keys less than key, which must not be NaN. It
// is the twin of bisectAsm.
func bisectGo[E Number](k Keys[E], key E) int {
	// Invariant: the answer is one of the m positions from i on, and
	// i+m <= k.n+1. Keys i to i+m-2 tell them apart; no other is read.
	i, m := 0, uint(k.n)+1
	// Offset in bytes of key i-1. It is kept beside i to keep a multiplication
	// out of the chain of dependent loads.
	before := -k.stride
	load := func(offset int) E { return *(*E)(unsafe.Add(k.first, offset)) }

	last := uint(3)
	if k.n*k.stride >= farBytes {
		last = max(m>>8, 3)
	}
	for m > last {
		quarter := int(m >> 2)
		step := quarter * k.stride
		less := below(load(before+step), key) + below(load(before+2*step), key) + below(load(before+3*step), key)
		before += step * less
		i += quarter * less
		m -= 3 * uint(quarter)
	}
	// Go cannot prefetch, but a branch does: the processor guesses it and starts
	// the next load. Out of cache that is worth the wrong guesses.
	for m > 8 {
		half := int(m >> 1)
		if !(k.at(i+half-1) >= key) {
			i += half
		}
		m -= uint(half)
	}
	for m > 1 {
		half := int(m >> 1)
		i += half * below(k.at(i+half-1), key)
		m -= uint(half)
	}
	return i
}
