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
	slope := float64(v.n) / order.Distance(v.At(0), v.At(v.n-1))
	i := estimate(v.n, slope, func(i int) float64 { return order.Offset(v.At(i), key) })
	if uint(i) >= uint(v.n) {
		return -1
	}

	// A lesser key and another in the scan prove the answer.
	if i += round(order.Offset(v.At(i), key)*slope) - ScanKeys/2; uint(i) <= uint(v.n-ScanKeys) {
		if n := Scan(v.Window(i, ScanKeys), key); uint(n-1) < ScanKeys-1 {
			return i + n
		}
	}
	return -1
}

// estimate returns about where the key sought is among n, from probes that stay cached,
// or any number if they are not even. Offset(i) is how much greater it is than key i, and slope the keys per unit of that.
func estimate[F ~func(int) float64](n int, slope float64, offset F) int {
	return inline(func() int {
		// The last cell is left to bisection, which has a short cut there.
		shift := uint(bits.Len(uint(n))-1-cellShift) & 63
		cell := uint(n>>1+round(offset(n>>1)*slope)) >> shift
		if cell >= uint(n)>>shift-1 {
			return -1
		}
		// The middles are staggered, or they would share a few cache sets.
		i := int((2*cell+1)<<shift>>1 + cell&31*8)
		return i + round(offset(i)*slope)
	})
}

// round returns the integer nearest to x, or any integer if x is huge or NaN.
func round[F ~float64](x F) int {
	const bias = 1 << 30 // makes the conversion treat a negative x as it does a positive one
	return int(x+(bias+0.5)) - bias
}
