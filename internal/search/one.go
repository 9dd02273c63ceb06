package search

import (
	"sort"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// These are as inline in package arch.
func inline[F ~func()](f F) { f() }

func inlineInner[R any](f func() R) R { return f() }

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
		case order.IsNaN(key) || startsWithNaN(v):
			i, found = amongNaNs(v, key)
		default:
			if i = -1; methodFor(v) == Interpolating {
				i = arch.Interpolate(v, key)
			}
			if i < 0 {
				i = arch.Bisect(v, key)
			}
			found = i < v.Len() && v.At(i) == key
		}
	})
	return
}

func startsWithNaN[T any, E Number](v arch.View[T, E]) bool {
	return order.IsFloat[E]() && v.Len() > 0 && order.IsNaN(v.At(0))
}

// amongNaNs is the lower side of One if key or the first key of v is NaN.
func amongNaNs[T any, E Number](v arch.View[T, E], key E) (int, bool) {
	if order.IsNaN(key) {
		return 0, startsWithNaN(v)
	}
	i := CountNaNs(v)
	if i < v.Len() {
		i += arch.Bisect(v.Window(i, v.Len()-i), key)
	}
	return i, i < v.Len() && v.At(i) == key
}

// CountNaNs returns the number of NaNs that v starts with.
func CountNaNs[T any, E Number](v arch.View[T, E]) int {
	if !startsWithNaN(v) {
		return 0
	}
	return sort.Search(v.Len(), func(i int) bool { return !order.IsNaN(v.At(i)) })
}
