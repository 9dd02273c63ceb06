package search

import (
	"math"
	"unsafe"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/bytewise"
	"github.com/hybridsearch/hybridsearch/internal/grow"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// Field is One for a field of the elements of s. As Lower does, it spells out the usual case.
//
//go:noinline
func Field[T any, E Key](s []T, key E, field func(*T) *E, side Side) (i int, found bool) {
	if len(s) == 0 {
		return 0, false
	}
	first := field(&s[0])
	v, inside := arch.FieldView(s, first)
	if !inside {
		if p := arch.PointersOf(s, first); order.SizeOf[T]() == order.SizeOf[*T]() && p.AreInside(arch.PointeeSize(*new(T))) && !order.IsNaN(key) {
			return arch.BisectPointers(p, key, side)
		}
		return byAccessor(s, key, field, side)
	}
	if order.IsString[E]() {
		return bytewise.Strings(v.Strings(), order.As[string](key), side)
	}
	sought, ok := key, key == key
	if side == order.Upper {
		sought, ok = order.Next(key)
	}
	kind := order.KindOf[E]()
	if !ok || len(s) <= arch.FewKeys || v.Adjacent() || !v.HasClimb(kind) || *first != *first {
		return One(v, key, side)
	}
	i = int(uint(v.ClimbRows(kind, order.Bits(sought))) / uint(max(order.SizeOf[T](), 1)))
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
		if p := arch.PointersOf(s, first); order.SizeOf[T]() == order.SizeOf[*T]() && p.AreInside(arch.PointeeSize(*new(T))) {
			manyBehind(pos, p, keys, want.side())
			return dst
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
	first, stride, size := field(&s[0]), order.SizeOf[T](), order.SizeOf[K]()
	switch {
	case !arch.IsInside(&s[0], first):
	case unsafe.Alignof(key) > 1:
		return bytewise.Strings(arch.StringsAt(unsafe.Pointer(first), len(s), stride), textOf(&key), side)
	// A word can reach into other fields, which the race detector would take for a race.
	case !arch.RaceDetector && uint(len(s)*stride) <= math.MaxInt:
		data := unsafe.Slice((*byte)(unsafe.Pointer(first)), (len(s)-1)*stride+size)
		return bytewise.Records(data, stride, unsafe.Slice((*byte)(unsafe.Pointer(&key)), size), side)
	}
	sought := textOf(&key)
	for hi := len(s); i < hi; {
		if mid := int(uint(i+hi) >> 1); order.Before(textOf(field(&s[mid])), sought, side) {
			i = mid + 1
		} else {
			hi = mid
		}
	}
	return i, side == order.Lower && i < len(s) && textOf(field(&s[i])) == sought
}

// textOf returns the bytes of a slice or an array, not copied.
func textOf[K any](key *K) string {
	if unsafe.Alignof(*key) > 1 {
		return *(*string)(unsafe.Pointer(key))
	}
	return unsafe.String((*byte)(unsafe.Pointer(key)), unsafe.Sizeof(*key))
}
