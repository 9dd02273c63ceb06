package search

import (
	"sort"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/bytewise"
	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// Bound returns the lower or upper bound of key in s. For the lower bound it also reports whether
// key is there.
//
// It is the only call between the user and the assembly, since another would cost a tenth of the
// speed. The compiler keeps just one case of each switch on the kind. Bound must not be inlined, as a
// profile-guided build might do: its stack check is the only point at which the scheduler can
// stop a loop of lookups.
//
//go:noinline
//go:nocheckptr
func Bound[E Key](s []E, key E, side Side) (i int, found bool) {
	v := arch.ViewOf(s)
	k := kind.Of[E]()
	if k == kind.String {
		return bytewise.Strings(arch.StridedOf(s).Strings(), kind.As[string](key), side)
	}
	target, ok := kind.Target(key, side)
	if !ok || len(s) > 0 && s[0] != s[0] {
		return unusual(arch.StridedOf(s), key, side)
	}
	key = target
	if len(s) <= arch.FewKeys {
		return arch.InFew(v, key)
	}
	if arch.CanBisect(k) && !kind.IsFloatZero(key) {
		switch k {
		case kind.Int64:
			return arch.BisectInt64(v.First(), len(s), kind.As[int64](key))
		case kind.Uint64:
			return arch.BisectUint64(v.First(), len(s), kind.As[uint64](key))
		case kind.Float64:
			return arch.BisectFloat64(v.First(), len(s), kind.As[float64](key))
		case kind.Int32:
			return arch.BisectInt32(v.First(), len(s), kind.As[int32](key))
		case kind.Uint32:
			return arch.BisectUint32(v.First(), len(s), kind.As[uint32](key))
		case kind.Float32:
			return arch.BisectFloat32(v.First(), len(s), kind.As[float32](key))
		case kind.Int16:
			return arch.BisectInt16(v.First(), len(s), kind.As[int16](key))
		case kind.Uint16:
			return arch.BisectUint16(v.First(), len(s), kind.As[uint16](key))
		case kind.Int8:
			return arch.BisectInt8(v.First(), len(s), kind.As[int8](key))
		case kind.Uint8:
			return arch.BisectUint8(v.First(), len(s), kind.As[uint8](key))
		}
	}
	i, found, _ = arch.BisectGo(v, key)
	return i, found
}

// unusual is InView for numbers that the inner loops do not take: sorted keys that start with NaNs, and
// a key sought that has no kind.Target.
func unusual[E Key](v arch.View[arch.AnyStride, E], key E, side Side) (i int, found bool) {
	if _, ok := kind.Target(key, side); ok {
		i = CountNaNs(v)
		if i == v.Len() {
			return i, false
		}
		rest, found := InView(v.Window(i, v.Len()-i), key, side) // even among unsorted keys, key i is not NaN
		return i + rest, found
	}
	if v.Len() == 0 || order.Precedes(v.At(v.Len()-1), key, side) {
		return v.Len(), false
	}
	i = sort.Search(v.Len()-1, func(i int) bool { return !order.Precedes(v.At(i), key, side) })
	return i, order.Equal(v.At(i), key)
}

// InView is Bound for keys at any stride.
//
//go:noinline
//go:nocheckptr
func InView[E Key](v arch.View[arch.AnyStride, E], key E, side Side) (i int, found bool) {
	k := kind.Of[E]()
	switch {
	case k == kind.String:
		return bytewise.Strings(v.Strings(), kind.As[string](key), side)
	case v.Adjacent():
		return Bound(v.Slice(), key, side)
	}
	target, ok := kind.Target(key, side)
	switch {
	case !ok || kind.IsFloat[E]() && startsWithNaN(v):
		return unusual(v, key, side)
	case v.Len() <= arch.FewKeys:
		return arch.InFew(v, target)
	}
	i, found, _ = arch.BisectGo(v, target)
	return i, found
}

func startsWithNaN[T any, E Key](v arch.View[T, E]) bool {
	return v.Len() > 0 && order.IsNaN(v.At(0))
}

// CountNaNs returns the number of NaNs that v starts with.
func CountNaNs[T any, E Key](v arch.View[T, E]) int {
	if !startsWithNaN(v) {
		return 0
	}
	return sort.Search(v.Len(), func(i int) bool { return !order.IsNaN(v.At(i)) })
}
