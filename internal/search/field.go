package search

import (
	"math"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/bytewise"
	"github.com/hybridsearch/hybridsearch/internal/grow"
	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// Field is Bound for a field of the elements of s. Like Bound, it calls the assembly itself in the
// usual case, because one more call would cost a tenth of its speed.
//
//go:noinline
func Field[T any, E Key](s []T, key E, field func(*T) *E, side Side) (i int, found bool) {
	if len(s) == 0 {
		return 0, false
	}
	first := field(&s[0])
	v, inside := arch.FieldView(s, first)
	if !inside {
		if kind.SizeOf[T]() == kind.SizeOf[*T]() && !order.IsNaN(key) {
			if p := arch.PointersOf(s, first); p.AreInside(arch.PointeeSize(*new(T))) {
				return behindPointers(p, key, side)
			}
		}
		return byAccessor(s, key, field, side)
	}
	k := kind.Of[E]()
	if k == kind.String {
		return bytewise.Strings(v.Strings(), kind.As[string](key), side)
	}
	sought, ok := key, key == key
	if side == order.Upper {
		sought, ok = kind.Next(key)
	}
	if !ok || len(s) <= arch.FewKeys || v.Adjacent() || !arch.CanBisectStrided(k) || *first != *first {
		return InView(v, key, side)
	}
	var offset int
	switch k {
	case kind.Int64:
		offset = arch.BisectStridedInt64(v.First(), len(s), v.Stride(), kind.As[int64](sought))
	case kind.Uint64:
		offset = arch.BisectStridedUint64(v.First(), len(s), v.Stride(), kind.As[uint64](sought))
	case kind.Float64:
		offset = arch.BisectStridedFloat64(v.First(), len(s), v.Stride(), kind.As[float64](sought))
	case kind.Int32:
		offset = arch.BisectStridedInt32(v.First(), len(s), v.Stride(), kind.As[int32](sought))
	case kind.Uint32:
		offset = arch.BisectStridedUint32(v.First(), len(s), v.Stride(), kind.As[uint32](sought))
	case kind.Float32:
		offset = arch.BisectStridedFloat32(v.First(), len(s), v.Stride(), kind.As[float32](sought))
	}
	i = int(uint(offset) / uint(max(kind.SizeOf[T](), 1)))
	return i, i < len(s) && v.At(i) == key
}

// InField is InSlice for a field of the elements of s.
func InField[T any, E Key](dst []int, s []T, keys []E, field func(*T) *E, want Answer) []int {
	dst, pos := grow.Extend(dst, len(keys))
	if len(s) > 0 && WorthABatch(len(keys), len(s)) {
		first := field(&s[0])
		if v, inside := arch.FieldView(s, first); inside {
			Many(pos, v, nil, keys, want)
			return dst
		}
		if kind.SizeOf[T]() == kind.SizeOf[*T]() {
			if p := arch.PointersOf(s, first); p.AreInside(arch.PointeeSize(*new(T))) {
				manyBehindPointers(pos, p, keys, want.side())
				return dst
			}
		}
	}
	for j, key := range keys {
		pos[j], _ = Field(s, key, field, want.side())
	}
	return dst
}

// BytesField is Field for a K that is a slice or an array of bytes.
func BytesField[T, K any](s []T, key K, field func(*T) *K, side Side) (i int, found bool) {
	if len(s) == 0 {
		return 0, false
	}
	first, stride, size := field(&s[0]), kind.SizeOf[T](), kind.SizeOf[K]()
	switch {
	case !arch.IsInside(&s[0], first):
	case kind.IsSlice[K]():
		return bytewise.Strings(arch.HeadersAt(first, len(s), stride), kind.StringOf(&key), side)
	// Records reads 8 or 16 bytes at a time, which can reach into other fields. The race detector
	// would report those reads.
	case !arch.RaceDetector && uint(len(s)*stride) <= math.MaxInt:
		return bytewise.Records(arch.BytesAt(first, (len(s)-1)*stride+size), stride, kind.BytesOf(&key), side)
	}
	sought := kind.StringOf(&key)
	for hi := len(s); i < hi; {
		if mid := int(uint(i+hi) >> 1); order.Before(kind.StringOf(field(&s[mid])), sought, side) {
			i = mid + 1
		} else {
			hi = mid
		}
	}
	return i, side == order.Lower && i < len(s) && kind.StringOf(field(&s[i])) == sought
}
