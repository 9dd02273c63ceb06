package kernel

import "math/bits"

// interpolate tries to turn i, a guess at the number of keys less than key, into
// the answer. If it reports true, that is a valid index. There must be largeKeys
// keys or more, about slope of them per unit of value.
//
// On evenly spread keys, a probe takes a guess's error to about its square root.
// So from within a few hundred places, one probe and one scan finish the search,
// and only they miss the cache. A rough guess takes one more probe first.
func interpolate[T any, E Number](v view[T, E], key E, i int, slope float64, rough bool) (int, bool) {
	if rough {
		// Probe the nearest of at most 4,096 places, few enough to stay cached. They
		// are not a power of two apart, or they would share a cache set.
		shift := uint(max(bits.Len(uint(v.n))-12, 10)) & 63
		i >>= shift
		i = clamp(i<<shift+1<<shift>>1+(i&63-32)*8, v.n-1)
		const bias = 1 << 28 // makes the conversion round a negative step as it does a positive one
		step := int(offset(v.at(i), key)*slope+bias+0.5) - bias
		if uint(step>>shift+4) >= 8 {
			return 0, false // the keys are not even after all, and little is lost
		}
		i += step
	}

	i = clamp(i-1, v.n-3) + 1
	probed := v.at(i)
	if below(v.at(i-1), key) > below(v.at(i+1), key) {
		return i + below(probed, key), true // keys at fixed steps need no more
	}

	w := view[T, E]{n: 2 * scanKeys}
	if v.n >= wideKeys {
		w.n *= 2
	}
	i = clamp(i+int(offset(probed, key)*slope)-w.n>>1, v.n-w.n)
	w.first = v.addr(i)
	var less int
	if w.vectorized() {
		less = scanAVX2(w.first, w.n, bitsOf(key), kindOf[E]())
	} else {
		less = scanGo(w, key)
	}
	// A lesser key before the answer and another key at it prove it.
	return i + less, uint(less-1) < uint(w.n-1)
}

// searchBlock returns the number of keys in v that are less than key, by bisecting
// down to one block and interpolating there if it can: smooth curves, and lines
// with gaps, are straight enough in a small part. There must be largeKeys keys or
// more, and the last must not be less than key, so the result is a valid index.
func searchBlock[T any, E Number](v view[T, E], key E) int {
	lo, block := findBlock(view[T, E]{v.first, v.n - 1}, key)
	mid := block.n >> 1
	first, middle := block.at(0), block.at(mid)
	slope := float64(block.n-1) / Distance(first, block.at(block.n-1))
	if centred(first, middle, mid, slope) && dense(middle, block.at(mid+nearKeys), slope) {
		if i, ok := interpolate(v, key, lo+int(float64(mid)+0.5+offset(middle, key)*slope), slope, false); ok {
			return i
		}
	}
	return lo + bisect(block, key, block.n)
}

// centred reports whether the middle key, at position mid, is within four
// standard deviations of where uniform keys would put it. Slope is in positions
// per unit of value. NaNs and infinities are never centred.
func centred[E Number](first, middle E, mid int, slope float64) bool {
	miss := Distance(first, middle)*slope - float64(mid)
	return miss*miss < 8*float64(mid)
}

const nearKeys = 32

// dense reports whether a key and the one nearKeys places on are about as far
// apart as slope, in positions per unit of value, says. In long runs and in
// clusters they are not.
func dense[E Number](key, near E, slope float64) bool {
	places := offset(key, near) * slope
	return places > nearKeys/3 && places < nearKeys*3
}

// findBlock cuts v into 1<<blockShift blocks, and returns the one that holds the
// answer for key, and its position.
func findBlock[T any, E Number](v view[T, E], key E) (lo int, block view[T, E]) {
	const blocks = 1 << blockShift
	size := (v.n>>blockShift - 1) | 1 // odd, so that their ends fall in different cache sets
	if hasAsm && SizeOf[E]() >= 4 {
		lo = int(bisectAsm(v.addr(size-1), blocks-1, size*v.stride(), 0, bitsOf(key), kindOf[E]()) / uint(v.stride()))
	} else {
		for step := size * (blocks / 4); step >= size; step >>= 2 {
			lo += step * (below(v.at(lo+step-1), key) + below(v.at(lo+2*step-1), key) + below(v.at(lo+3*step-1), key))
		}
	}
	if lo == size*(blocks-1) {
		size = v.n - lo
	}
	return lo, view[T, E]{v.addr(lo), size}
}

// offset returns to-from. Between 64-bit integers that are 2^63 or more apart
// it is wrong, which only spoils a guess.
func offset[E Number](from, to E) float64 {
	if E(1)/E(2) != 0 {
		return float64(to) - float64(from)
	}
	return float64(int64(to) - int64(from))
}

// clamp returns the number in [0, limit] nearest to i.
func clamp(i, limit int) int {
	if uint(i) > uint(limit) {
		return limit &^ (i >> (bits.UintSize - 1))
	}
	return i
}
