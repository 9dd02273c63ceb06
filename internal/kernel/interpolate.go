package kernel

import (
	"math"
	"math/bits"
	"unsafe"
)

const (
	// interpolateBytes is the size from which Search considers interpolation.
	// Below it bisection runs in cache and is as fast, so the look would be
	// wasted (BenchmarkSearch, keys=uniform).
	interpolateBytes = 1 << 20

	// scanKeys is the window that interpolation ends on. On uniform keys each
	// probe takes the error to about its square root, which after two leaves
	// some 4 places in a million keys. The window doubles from wideScanKeys on.
	scanKeys     = 32
	wideScanKeys = 1 << 22
)

// interpolate tries to find the number of keys less than key, which must not be
// NaN, with two probes and a scan. If it reports true, the result is a valid
// index. It gives up as early as it can, when it has read only cached keys.
func interpolate[E Number](k Keys[E], key E) (int, bool) {
	if k.n < 4*scanKeys {
		return 0, false // few keys, in large records
	}

	// The look does not depend on key, so it is predicted and cached. The middle
	// key must be where a straight line puts it, and the keys after it must be
	// about as dense as the line says: long runs and clusters are not. Written
	// this way round, the tests also fail on NaNs and infinities.
	shift := uint(max(bits.Len(uint(k.n))-9, 10)) & 63
	cell := float64(int(1) << shift)
	mid := k.n >> 1
	first, middle := k.at(0), k.at(mid)
	slope := float64(k.n) / Distance(first, k.at(k.n-1))
	if !(math.Abs(Distance(first, middle)*slope-float64(mid)) < cell) {
		return 0, false
	}
	if near := offset(middle, k.at(mid+scanKeys)) * slope; !(near > scanKeys/3 && near < scanKeys*3) {
		return 0, false
	}

	// The first probe snaps to one of at most 512 places, so that it too stays
	// in cache. They are not a power of two apart, or they would share a set.
	i := (mid + int(offset(middle, key)*slope)) >> shift
	i = clamp(i<<shift+1<<shift>>1+(i&63-32)*8, k.n-1)
	step := offset(k.at(i), key) * slope
	if !(math.Abs(step) < 4*cell) {
		return 0, false
	}

	// The second probe and the scan are the only reads that miss.
	i = clamp(i+int(step), k.n-1)
	i += int(offset(k.at(i), key) * slope)
	width := scanKeys
	if k.n >= wideScanKeys {
		width *= 2
	}
	i = clamp(i-width>>1, k.n-width)
	w := k.window(i, width)
	var less int
	switch {
	case hasAsm && unsafe.Sizeof(key) >= 4 && UseAVX2 && k.stride == int(unsafe.Sizeof(key)):
		less = scanAVX2(w.first, width, bitsOf(key), kindOf[E]())
	case hasAsm && unsafe.Sizeof(key) >= 4:
		less = bisectAsm(w.first, width, w.stride, bitsOf(key), kindOf[E]())
	default:
		less = bisectGo(w, key)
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
