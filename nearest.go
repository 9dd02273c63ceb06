package hybridsearch

import (
	"math"

	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// Nearest returns the position of the key in s at the least distance from key:
// of two at the same distance the smaller, and of equal keys the first. The keys
// in s must ascend. Distances are compared exactly, with no overflow or rounding.
//
// A NaN is near nothing: Nearest returns -1 and false if key is NaN, or if s
// holds no other value than NaN. To -Inf and +Inf, the nearest are the least and
// the greatest value that is not NaN.
func Nearest[S ~[]E, E Number](s S, key E) (i int, ok bool) {
	i, found := Search(s, key)
	return nearest(s, key, i, found)
}

// nearest is Nearest, given what Search returned.
func nearest[E Number](s []E, key E, i int, found bool) (int, bool) {
	if order.IsNaN(key) {
		return -1, false
	}
	hasBelow := i > 0 && !order.IsNaN(s[i-1])
	hasAbove := i < len(s)
	switch {
	case !hasBelow && !hasAbove:
		return -1, false
	case found, !hasBelow, hasAbove && closerAbove(s[i-1], key, s[i]):
		return i, true
	}
	i--
	if i > 0 && s[i-1] == s[i] {
		i, _ = SearchHint(s[:i], s[i], i)
	}
	return i, true
}

// closerAbove reports whether above-key < key-below, for below < key < above.
func closerAbove[E Number](below, key, above E) bool {
	if !kind.IsFloat[E]() {
		return uint64(above)-uint64(key) < uint64(key)-uint64(below)
	}
	// An infinite distance is greater than one that merely overflows.
	if math.IsInf(float64(above), 1) {
		return false
	}
	if math.IsInf(float64(below), -1) {
		return true
	}
	// Scale small keys up, so that no distance is subnormal: a thread may flush those to zero.
	scale := 1.0
	if max(-float64(below), float64(above)) < 0x1p900 {
		scale = 0x1p100
	}
	// Rounding keeps the order of two distances or makes them equal. Then the
	// remainders that it dropped decide.
	up, upRest := exactSum(scale*float64(above), -scale*float64(key))
	down, downRest := exactSum(scale*float64(key), -scale*float64(below))
	return up < down || up == down && upRest < downRest
}

// exactSum returns a+b rounded, and the rest that makes it exact if it is finite
// (Dekker's Fast2Sum).
func exactSum(a, b float64) (sum, rest float64) {
	if math.Abs(a) < math.Abs(b) {
		a, b = b, a
	}
	sum = a + b
	return sum, b - (sum - a)
}
