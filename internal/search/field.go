package search

import (
	"math"
	"sort"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/bytewise"
	"github.com/hybridsearch/hybridsearch/internal/grow"
	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// This file searches elements by the key that an accessor points to.
//
// Calling the accessor at every probe is slow. So a search calls it for the first element, assumes that
// every element has its key at the same offset, and searches those keys directly. But an accessor may
// choose among fields, so the result is only a guess. The accessor's keys on both sides of the guess
// prove it right, or else the search starts again and calls the accessor at every probe.

// Field is Bound for the keys of an accessor. Like Bound, it calls the assembly itself in the
// usual case, because one more call would cost a tenth of its speed.
//
//go:noinline
func Field[T any, E Key](s []T, key E, field func(*T) *E, side Side) (i int, found bool) {
	if len(s) == 0 {
		return 0, false
	}
	first := field(&s[0])
	k := kind.Of[E]()
	if kind.SizeOf[T]() == kind.SizeOf[*T]() && !arch.IsInside(&s[0], first) {
		return behindPointers(s, key, field, side, first)
	}
	if k == kind.String || len(s) <= arch.FewKeys || kind.SizeOf[T]() <= kind.SizeOf[E]() ||
		!arch.CanBisectStrided(k) || !arch.IsInside(&s[0], first) {
		return anyField(s, key, field, side, first)
	}
	target, ok := kind.Target(key, side)
	if !ok || kind.IsFloatZero(target) || kind.IsFloat[E]() && *first != *first {
		return anyField(s, key, field, side, first)
	}
	var offset int
	v := arch.ViewAt(first, len(s), kind.SizeOf[T]())
	switch k {
	case kind.Int64:
		offset = arch.BisectStridedInt64(v.First(), len(s), v.Stride(), kind.As[int64](target))
	case kind.Uint64:
		offset = arch.BisectStridedUint64(v.First(), len(s), v.Stride(), kind.As[uint64](target))
	case kind.Float64:
		offset = arch.BisectStridedFloat64(v.First(), len(s), v.Stride(), kind.As[float64](target))
	case kind.Int32:
		offset = arch.BisectStridedInt32(v.First(), len(s), v.Stride(), kind.As[int32](target))
	case kind.Uint32:
		offset = arch.BisectStridedUint32(v.First(), len(s), v.Stride(), kind.As[uint32](target))
	case kind.Float32:
		offset = arch.BisectStridedFloat32(v.First(), len(s), v.Stride(), kind.As[float32](target))
	default:
		return anyField(s, key, field, side, first)
	}
	// Prove the usual answer as confirm does, but without its call and its tests of side. Each instruction
	// here waits for the search, and so keeps the processor from starting the caller's next lookup.
	i = int(uint(offset) / uint(max(kind.SizeOf[T](), 1)))
	if uint(i-1) < uint(len(s)-1) {
		next := *field(arch.ElementAt(s, offset))
		if next >= target && *field(arch.ElementAt(s, offset-kind.SizeOf[T]())) < target {
			return i, next == target
		}
	}
	return confirm(s, key, field, side, i)
}

// anyField is Field for the cases that have no assembly. First is what field returns for s[0].
func anyField[T any, E Key](s []T, key E, field func(*T) *E, side Side, first *E) (i int, found bool) {
	v, inside := arch.FieldView(s, first)
	if !inside {
		return byAccessor(s, key, field, side)
	}
	i, _ = InView(v, key, side)
	return confirm(s, key, field, side, i)
}

// confirm returns what Field does, given a guess i in [0, len(s)]. It checks the guess against the accessor's
// keys on both sides, and searches again if the guess is wrong.
func confirm[T any, E Key](s []T, key E, field func(*T) *E, side Side, i int) (_ int, found bool) {
	if i == 0 || order.Precedes(*field(&s[i-1]), key, side) {
		if i == len(s) {
			return i, false
		}
		if next := *field(&s[i]); !order.Precedes(next, key, side) {
			return i, order.Equal(next, key)
		}
	}
	return byAccessor(s, key, field, side)
}

// FieldNear is LowerNear for the keys of an accessor.
func FieldNear[T any, E Key](s []T, key E, field func(*T) *E, hint int) (i int, found bool) {
	if uint(hint-1) >= uint(len(s)) {
		return nearByAccessor(s, key, field, hint)
	}
	before := field(&s[hint-1])
	if kind.IsString[E]() || !arch.IsInside(&s[hint-1], before) || !(*before < key) {
		return nearByAccessor(s, key, field, hint)
	}
	if v := arch.ViewAt(before, len(s)-hint+1, kind.SizeOf[T]()); v.Len() > 4 && !(v.At(4) < key) {
		i = hint + v.CountThree(1, key)
	} else {
		i = hint + gallop(v, key, 1) - 1
	}
	if offset := i * kind.SizeOf[T](); i < len(s) {
		next := *field(arch.ElementAt(s, offset))
		if next >= key && *field(arch.ElementAt(s, offset-kind.SizeOf[T]())) < key {
			return i, next == key
		}
	}
	return nearByAccessor(s, key, field, hint)
}

// InField is InSlice for the keys of an accessor.
func InField[T any, E Key](dst []int, s []T, keys []E, field func(*T) *E, want Answer) []int {
	if Overlaps(dst, s, keys) {
		return grow.Append(dst, InField(nil, s, keys, field, want))
	}
	dst, pos := grow.Extend(dst, len(keys))
	if len(s) == 0 || !WorthABatch(len(keys), len(s)) {
		for j, key := range keys {
			pos[j], _ = Field(s, key, field, want.side())
		}
		return dst
	}
	first := field(&s[0])
	v, inside := arch.FieldView(s, first)
	// With many keys sought, checking the offset in every element takes fewer calls than proving each answer.
	if inside && len(s)/2 <= len(keys) && alwaysAt(v, s, field) {
		Many(pos, v, nil, keys, want)
		return dst
	}
	p := arch.PointersOf(s, first)
	behind := !inside && kind.SizeOf[T]() == kind.SizeOf[*T]() && p.AreInside(arch.PointeeSize(*new(T)))
	// The guesses go through a buffer, so that their elements are still in cache for the proofs, and so
	// that pos may overwrite keys.
	var guesses [checkedKeys]int
	for done := 0; done < len(keys); done += len(guesses) {
		sought := keys[done:min(done+len(guesses), len(keys))]
		if inside {
			Many(guesses[:len(sought)], v, nil, sought, want)
		} else if behind {
			manyBehindPointers(guesses[:], p, sought, want.side())
		}
		confirmAll(pos[done:], s, sought, field, want.side(), guesses[:len(sought)])
	}
	return dst
}

// confirmAll sets pos[j] to what confirm returns for keys[j] and guesses[j]. To save a call for each key, it
// calls confirm only for a guess that is wrong or at an end of s.
func confirmAll[T any, E Key](pos []int, s []T, keys []E, field func(*T) *E, side Side, guesses []int) {
	for j, i := range guesses {
		key := keys[j]
		if uint(i-1) >= uint(len(s)-1) ||
			!order.Before(*field(&s[i-1]), key, side) || order.Precedes(*field(&s[i]), key, side) {
			i, _ = confirm(s, key, field, side, i)
		}
		pos[j] = i
	}
}

// alwaysAt reports whether the keys of v are those that field points to, in every element of s.
func alwaysAt[T any, E Key](v arch.View[arch.AnyStride, E], s []T, field func(*T) *E) bool {
	for i := range s {
		if field(&s[i]) != (*E)(v.Window(i, 1).First()) {
			return false
		}
	}
	return true
}

// BytesField is Field for a K that is a slice or an array of bytes.
func BytesField[T, K any](s []T, key K, field func(*T) *K, side Side) (i int, found bool) {
	if len(s) == 0 {
		return 0, false
	}
	first := field(&s[0])
	stride := kind.SizeOf[T]()
	size := kind.SizeOf[K]()
	sought := kind.StringOf(&key)
	switch {
	case !arch.IsInside(&s[0], first):
	case kind.IsSlice[K]():
		i, _ = bytewise.Strings(arch.HeadersAt(first, len(s), stride), sought, side)
	// Records reads 8 or 16 bytes at a time, which can reach into other fields. The race detector
	// would report those reads.
	case !arch.RaceDetector && uint(len(s)*stride) <= math.MaxInt:
		i, _ = bytewise.Records(arch.BytesAt(first, (len(s)-1)*stride+size), stride, kind.BytesOf(&key), side)
	}
	before := func(i int) bool { return order.Before(kind.StringOf(field(&s[i])), sought, side) }
	if i > 0 && !before(i-1) || i < len(s) && before(i) {
		i = sort.Search(len(s), func(i int) bool { return !before(i) })
	}
	return i, side == order.Lower && i < len(s) && kind.StringOf(field(&s[i])) == sought
}
