package arch

import "github.com/hybridsearch/hybridsearch/internal/order"

const (
	// Interpolation first bisects down to one of 1<<blockShift blocks. Their ends and
	// middles are few enough to stay cached.
	blockShift = 9

	// The last step counts scanKeys keys around its guess.
	scanKeys = 32

	// A key that equals the one runKeys places on is in a run.
	runKeys = 7

	// InterpolateKeys is the least number of keys that Interpolate takes.
	InterpolateKeys = 32 << (blockShift + 1)
)

// Interpolate looks for the number of keys in v that are less than key, which must
// not be NaN. The answer is from lo to lo+n, and n is 0 if it found it.
//
// Smooth curves, and lines with gaps, are straight enough within one block. There a
// probe takes the error of a guess to about its square root, so one probe and one
// scan finish the search, and only they miss the cache.
func Interpolate[T any, E Number](v View[T, E], key E) (lo, n int) {
	// It is odd, so that the blocks start in different cache sets.
	half := ((v.n-1)>>(blockShift+1) - 1) | 1
	if v.adjacent() {
		lo = interpolate(View[E, E](v), half, key)
	} else {
		lo = interpolateView(v, half, key)
	}
	if lo >= 0 {
		return lo, 0
	}
	if lo = ^lo; lo == 2*half*(1<<blockShift-1) {
		return lo, v.n - lo // the last block has the keys that were left over
	}
	return lo, 2 * half
}

func interpolateGo[E Number](v View[E, E], half int, key E) int { return interpolateView(v, half, key) }

// interpolateView returns the answer, or else the complement of where its block
// starts. A block has 2*half keys.
func interpolateView[T any, E Number](v View[T, E], half int, key E) int {
	lo := half << blockShift * order.Count(v.At(half<<blockShift) < key)
	for step := half << (blockShift - 2); step > half; step >>= 2 {
		lo += step * (order.Count(v.At(lo+step) < key) + order.Count(v.At(lo+2*step) < key) + order.Count(v.At(lo+3*step) < key))
	}

	// Give up if the middle is in a run, or over four standard deviations from where
	// uniform keys would put it. Infinities fail the same test.
	low, middle, places := v.At(lo), v.At(lo+half), float64(half)
	slope := 2 * places / order.Offset(low, v.At(lo+2*half))
	if miss := order.Offset(low, middle)*slope - places; middle == v.At(lo+half+runKeys) || !(miss*miss < 8*places) {
		return ^lo
	}

	// Probe. Keys at fixed steps need no more.
	i := lo + half + round(order.Offset(middle, key)*slope)
	if uint(i-1) >= uint(v.n-2) {
		return ^lo
	}
	rest := round(order.Offset(v.At(i), key) * slope)
	if rest == 0 && v.At(i-1) < key && !(v.At(i+1) < key) {
		return i + order.Count(v.At(i) < key)
	}

	// A lesser key and another in the scan prove the answer.
	if i += rest - scanKeys/2; uint(i) <= uint(v.n-scanKeys) {
		if less := countLess(v.Window(i, scanKeys), key); uint(less-1) < scanKeys-1 {
			return i + less
		}
	}
	return ^lo
}

// round returns the integer nearest to x, or any integer if x is huge or NaN.
func round(x float64) int {
	const bias = 1 << 30 // makes the conversion treat a negative x as it does a positive one
	return int(x+(bias+0.5)) - bias
}
