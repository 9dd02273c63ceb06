package search

import (
	"sort"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// Field is One for a field of the elements of s. As Lower does, it spells out the usual case.
//
//go:noinline
func Field[T any, E Number](s []T, key E, field func(*T) *E, side Side) (i int, found bool) {
	if len(s) == 0 {
		return 0, false
	}
	v, inside := arch.FieldView(s, field(&s[0]))
	sought, ok := key, key == key
	if side == order.Upper {
		sought, ok = order.Next(key)
	}
	switch kind := order.KindOf[E](); {
	case !inside:
		return indirect(s, key, field, side)
	case !ok || len(s) <= arch.FewKeys || v.Adjacent() || !v.HasClimb(kind) || order.IsNaN(v.At(0)):
		return One(v, key, side)
	default:
		i = int(uint(v.ClimbRows(kind, order.Bits(sought))) / uint(max(order.SizeOf[T](), 1)))
		return i, i < len(s) && v.At(i) == key
	}
}

// InField is InSlice for a field of the elements of s.
func InField[T any, E Number](dst []int, s []T, keys []E, field func(*T) *E, want Answer) []int {
	dst, pos := Extend(dst, len(keys))
	if len(s) > 0 && worthABatch(len(keys), len(s)) {
		if v, inside := arch.FieldView(s, field(&s[0])); inside {
			Many(pos, v, nil, keys, want)
			return dst
		}
	}
	for j, key := range keys {
		pos[j], _ = Field(s, key, field, want.side())
	}
	return dst
}

// indirect searches by a field outside the element.
func indirect[T any, E Number](s []T, key E, field func(*T) *E, side Side) (i int, found bool) {
	if side == order.Upper {
		return sort.Search(len(s), func(j int) bool { return order.Less(key, *field(&s[j])) }), false
	}
	i = sort.Search(len(s), func(j int) bool { return !order.Less(*field(&s[j]), key) })
	return i, i < len(s) && order.Equal(*field(&s[i]), key)
}
