package kernel

import "math/bits"

const (
	// interpolateBytes is the size from which Search considers interpolation.
	// Below it bisection runs in cache and is as fast, so the look would be
	// wasted (BenchmarkSearch, keys=uniform).
	interpolateBytes = 1 << 20
	interpolateKeys  = 1 << 12 // and with fewer, however far apart, there is little to skip

	// guessKeys is the window that interpolation ends on. On uniform keys each
	// probe takes the error to about its square root, which after two leaves
	// some 4 places in a million keys. The window doubles from wideGuessKeys on.
	guessKeys     = 2 * scanKeys
	wideGuessKeys = 1 << 22
)

// interpolate tries to find the number of keys less than key, which must not be
// NaN, with two probes and a scan. If it reports true, the result is a valid
// index. It gives up as early as it can, when it has read only cached keys.
func interpolate[T any, E Number](v view[T, E], key E) (int, bool) {
	// The look does not depend on key, so it is predicted and cached. The middle
	// key must be where a straight line puts it, and the keys after it must be
	// about as dense as the line says: long runs and clusters are not. Written
	// this way round, the tests also fail on NaNs and infinities.
	shift := uint(max(bits.Len(uint(v.n))-9, 10)) & 63
	cell := float64(int(1) << shift)
	mid := v.n >> 1
	first, middle := v.at(0), v.at(mid)
	slope := float64(v.n) / Distance(first, v.at(v.n-1))
	if miss := Distance(first, middle)*slope - float64(mid); !(miss*miss < cell*cell) {
		return 0, false
	}
	if near := offset(middle, v.at(mid+guessKeys)) * slope; !(near > guessKeys/3 && near < guessKeys*3) {
		return 0, false
	}

	// The first probe snaps to one of at most 512 places, so that it too stays
	// in cache. They are not a power of two apart, or they would share a set.
	i := (mid + int(offset(middle, key)*slope)) >> shift
	i = clamp(i<<shift+1<<shift>>1+(i&63-32)*8, v.n-1)
	step := offset(v.at(i), key) * slope
	if !(step*step < 16*cell*cell) {
		return 0, false
	}

	// The second probe and the scan are the only reads that miss.
	i = clamp(i+int(step), v.n-1)
	i += int(offset(v.at(i), key) * slope)
	width := guessKeys
	if v.n >= wideGuessKeys {
		width *= 2
	}
	i = clamp(i-width>>1, v.n-width)
	w := view[T, E]{v.addr(i), width}
	var less int
	if w.vectorized() {
		less = scanAVX2(w.first, w.n, bitsOf(key), kindOf[E]())
	} else {
		less = scanGo(w, key)
	}
	// With a lesser key before it and another at it, the answer is proved.
	return i + less, uint(less-1) < uint(width-1)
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
