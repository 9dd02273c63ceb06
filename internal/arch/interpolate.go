package arch

import (
	"math/bits"

	"github.com/hybridsearch/hybridsearch/internal/order"
)

// The first probe is the middle of one of 1<<cellShift to 2<<cellShift cells, so that
// it stays cached.
const cellShift = 8

// Interpolate returns the number of keys in v that are less than key, or -1 if it
// cannot tell, as on keys that are not evenly spread. The keys must be adjacent, and
// number at least 65,536.
//
// On even keys each probe takes the error of a guess to about its square root. So two
// probes and a scan finish the search, and the first probe does not miss the cache.
func Interpolate[T any, E Number](v View[T, E], key E) int { return interpolate(View[E, E](v), key) }

func interpolateGo[E Number](v View[E, E], key E) int {
	half, slope := v.n>>1, float64(v.n)/order.Distance(v.At(0), v.At(v.n-1))
	distance := func(from E) int {
		const bias = 1 << 30 // makes the conversion round a negative number as it does a positive one
		return int(order.Offset(from, key)*slope+(bias+0.5)) - bias
	}

	// The last cell is left to bisection, which has a short cut there.
	shift := uint(bits.Len(uint(v.n))-1-cellShift) & 63
	cell := uint(half+distance(v.At(half))) >> shift
	if cell >= uint(v.n)>>shift-1 {
		return -1
	}
	// The middles are staggered, or they would share a few cache sets.
	i := int((2*cell+1)<<shift>>1 + cell&31*8)
	if i += distance(v.At(i)); uint(i) >= uint(v.n) {
		return -1
	}

	// A lesser key and another in the scan prove the answer.
	if i += distance(v.At(i)) - ScanKeys/2; uint(i) <= uint(v.n-ScanKeys) {
		if n := Scan(v.Window(i, ScanKeys), key); uint(n-1) < ScanKeys-1 {
			return i + n
		}
	}
	return -1
}
