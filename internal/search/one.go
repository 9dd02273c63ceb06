package search

import (
	"sort"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/bytewise"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// Lower, Upper and Floor are the ways in for a lookup of one key in a slice. Each is the one
// call between its user and the routine, since another would cost a tenth of the speed. So
// each spells out the usual cases, and leaves the others to One.
//
// If they were inlined, as a profile-guided build might do, a loop of lookups would have no
// point at which to yield.

// Lower returns the first position of key in s, and whether it is there.
//
//go:noinline
//go:nocheckptr
func Lower[E Key](s []E, key E) (i int, found bool) {
	if order.IsString[E]() {
		return bytewise.Strings(arch.RowsOf(s).Strings(), order.As[string](key), order.Lower)
	}
	switch v, kind := arch.ViewOf(s), order.KindOf[E](); {
	case key != key || len(s) > 0 && s[0] != s[0]:
		return lowerAmongNaNs(s, key)
	case len(s) <= arch.FewKeys:
		return arch.InFew(v, key)
	case v.HasClimb(kind):
		return v.Climb(kind, order.Bits(key))
	default:
		i, found, _ = arch.ClimbGo(v, key)
		return i, found
	}
}

// Upper returns the first position in s whose key is greater than key.
//
//go:noinline
func Upper[E Key](s []E, key E) (i int) {
	if order.IsString[E]() {
		i, _ = bytewise.Strings(arch.RowsOf(s).Strings(), order.As[string](key), order.Upper)
		return i
	}
	v, kind := arch.ViewOf(s), order.KindOf[E]()
	switch next, ok := order.Next(key); {
	case !ok || key != key || len(s) > 0 && s[0] != s[0]:
		i, _ = One(arch.RowsOf(s), key, order.Upper)
	case len(s) <= arch.FewKeys:
		i, _ = arch.InFew(v, next)
	case v.HasClimb(kind):
		i, _ = v.Climb(kind, order.Bits(next))
	default:
		i, _, _ = arch.ClimbGo(v, next)
	}
	return i
}

// Floor returns the position before Upper's, and whether there is one.
//
//go:noinline
func Floor[E Key](s []E, key E) (i int, ok bool) {
	if order.IsString[E]() {
		i = Upper(s, key)
		return i - 1, i > 0
	}
	v, kind := arch.ViewOf(s), order.KindOf[E]()
	switch next, ok := order.Next(key); {
	case !ok || key != key || len(s) > 0 && s[0] != s[0]:
		i, _ = One(arch.RowsOf(s), key, order.Upper)
	case len(s) <= arch.FewKeys:
		i, _ = arch.InFew(v, next)
	case v.HasClimb(kind):
		i, _ = v.Climb(kind, order.Bits(next))
	default:
		i, _, _ = arch.ClimbGo(v, next)
	}
	return i - 1, i > 0
}

// One returns the position of one side of key in v. For the lower side it also
// reports whether key is there.
//
//go:noinline
//go:nocheckptr
func One[E Key](v arch.View[arch.AnyStride, E], key E, side Side) (i int, found bool) {
	if order.IsString[E]() {
		return bytewise.Strings(v.Strings(), order.As[string](key), side)
	}
	if order.IsFloat[E]() && (key != key || v.Len() > 0 && order.IsNaN(v.At(0))) {
		return amongNaNs(v, key, side)
	}
	if side == order.Upper {
		var ok bool
		if key, ok = order.Next(key); !ok {
			return v.Len(), false
		}
	}
	switch kind := order.KindOf[E](); {
	case v.Len() <= arch.FewKeys:
		return arch.InFew(v, key)
	case !v.HasClimb(kind):
		i, found, _ = arch.ClimbGo(v, key)
		return i, found
	case v.Adjacent():
		return v.Climb(kind, order.Bits(key))
	default:
		i = arch.Quotient(v.ClimbRows(kind, order.Bits(key)), v.Stride())
		return i, i < v.Len() && v.At(i) == key
	}
}

// lowerAmongNaNs is Lower if key or the first key of s is NaN. It does not go by way of One, so
// that a package which only calls Search compiles half as much.
func lowerAmongNaNs[E Key](s []E, key E) (i int, found bool) {
	if key != key {
		return 0, len(s) > 0 && s[0] != s[0]
	}
	nans := sort.Search(len(s), func(i int) bool { return s[i] == s[i] })
	i, found = Lower(s[nans:], key)
	return nans + i, found
}

func startsWithNaN[E Key](v arch.View[arch.AnyStride, E]) bool {
	return v.Len() > 0 && order.IsNaN(v.At(0))
}

// amongNaNs is One if key or the first key of v is NaN.
func amongNaNs[E Key](v arch.View[arch.AnyStride, E], key E, side Side) (i int, found bool) {
	if order.IsNaN(key) && side == order.Lower {
		return 0, startsWithNaN(v)
	}
	nans := CountNaNs(v)
	if order.IsNaN(key) || nans == v.Len() {
		return nans, false
	}
	// Among unsorted keys too, the rest starts with no NaN.
	i, found = One(v.Window(nans, v.Len()-nans), key, side)
	return nans + i, found
}

// CountNaNs returns the number of NaNs that v starts with.
func CountNaNs[E Key](v arch.View[arch.AnyStride, E]) int {
	if !startsWithNaN(v) {
		return 0
	}
	return sort.Search(v.Len(), func(i int) bool { return !order.IsNaN(v.At(i)) })
}
