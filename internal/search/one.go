package search

import (
	"sort"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// inline is as in package arch.
func inline[F ~func()](f F) { f() }

// One returns the position of one side of key in v. For the lower side it also
// reports whether key is there.
//
// It inlines, so that the caller calls the routine itself, and pays for no result or
// side that it does not use.
func One[T any, E Number](v arch.View[T, E], key E, side Side) (i int, found bool) {
	inline(func() {
		switch key, ok := order.Sought(key, side); {
		case !ok:
			i = v.Len()
		case methodFor(v) != Bisecting || order.IsNaN(key) || startsWithNaN(v):
			i, found = unusual(v, key)
		default:
			i = arch.Bisect(v, key)
			found = i < v.Len() && v.At(i) == key
		}
	})
	return
}

func startsWithNaN[T any, E Number](v arch.View[T, E]) bool {
	return order.IsFloat[E]() && v.Len() > 0 && order.IsNaN(v.At(0))
}

// unusual is the lower side of One for NaNs, and for large inputs.
func unusual[T any, E Number](v arch.View[T, E], key E) (int, bool) {
	if order.IsNaN(key) {
		return 0, startsWithNaN(v)
	}
	// The answer is from lo to lo+n.
	lo, n := 0, v.Len()
	if startsWithNaN(v) {
		lo = CountNaNs(v)
		n -= lo
	}
	if n > 0 && methodFor(v.Window(lo, n)) == Interpolating {
		// Keys at an end are common and predictable, as when each time is the latest.
		switch {
		case !(v.At(lo) < key):
			n = 0
		case v.At(lo+n-recentKeys-1) < key:
			lo, n = lo+n-recentKeys, recentKeys
		default:
			skipped, rest := arch.Interpolate(v.Window(lo, n), key)
			lo, n = lo+skipped, rest
		}
	}
	if n > 0 {
		lo += arch.Bisect(v.Window(lo, n), key)
	}
	return lo, lo < v.Len() && v.At(lo) == key
}

// CountNaNs returns the number of NaNs that v starts with.
func CountNaNs[T any, E Number](v arch.View[T, E]) int {
	if !startsWithNaN(v) {
		return 0
	}
	return sort.Search(v.Len(), func(i int) bool { return !order.IsNaN(v.At(i)) })
}
