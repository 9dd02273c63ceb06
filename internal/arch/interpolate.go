package arch

import (
	"math"
	"unsafe"

	"github.com/hybridsearch/hybridsearch/internal/kind"
)

// The assembly uses the same largeBytes, evenShift and runKeys.
const (
	// Below largeBytes, bisection misses the cache too seldom for interpolation to pay
	// for its arithmetic (BenchmarkSearch).
	largeBytes = 1 << 20

	// A region of keys counts as evenly spread if the ranges of its two halves differ by less than the
	// region's range divided by 1<<evenShift. For 4,000 random keys that is four standard deviations.
	evenShift = 4

	// Skip interpolation if s[mid] == s[mid+runKeys]: long runs of duplicates defeat it.
	runKeys = 7

	// BisectGo bisects until it has a region of at most regionKeys.
	regionKeys = 8192
)

// interpolate returns the number of keys in a region that are less than key, or -1 if it
// cannot tell, as on keys that are not evenly spread. The keys must be adjacent, and
// number more than ScanKeys.
//
// On evenly spread keys each probe takes the error of a guess to about its square root.
// So two probes and a scan finish the search, and the first probe stays in cache.
func interpolate[E Key](region unsafe.Pointer, n int, key E) int {
	s := unsafe.Slice((*E)(region), n)
	i := n / 2
	width := kind.Difference(s[0], s[n-1])
	imbalance := math.Abs(width - 2*kind.Difference(s[0], s[i]))
	if !(imbalance*(1<<evenShift) < width) || s[i] == s[i+runKeys] {
		return -1
	}
	slope := float64(n-1) / width
	i += round(kind.Difference(s[i], key) * slope)
	if uint(i) >= uint(n) {
		return -1
	}

	// The scan proves the answer only if it has a key that is less and a key that is not.
	i += round(kind.Difference(s[i], key)*slope) - ScanKeys/2
	if uint(i) <= uint(n-ScanKeys) {
		if less := Scan(ViewOf(s), i, key); uint(less-1) < ScanKeys-1 {
			return i + less
		}
	}
	return -1
}

// round returns the integer nearest to x, or any integer if x is huge or NaN.
func round[F ~float64](x F) int {
	const bias = 1 << 30 // makes the conversion treat a negative x as it does a positive one
	return int(x+(bias+0.5)) - bias
}
