// Package index builds a structure that speeds up many searches of the same keys.
//
// Bisection reads a new cache line at almost every step. An index leads from a key to a window of 16
// of the caller's keys in fewer reads, and a count of that window finishes the search. There are two
// structures. A table computes the window from the key's value: in one step if the keys are evenly
// spread, and through a few levels of segments if they are many and skewed. That takes so few
// instructions that the processor overlaps the cache misses of successive lookups. A tree with 17
// children to a node takes the same steps however the keys are spread, and serves all other keys. A
// reordered copy of the keys, as in the Eytzinger layout, was rejected, because it doubles the memory.
//
// Invariant: a lookup stays inside the caller's slice even if the caller changes the keys, because
// the position of every window comes from the structure's own data.
package index

import (
	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/grow"
	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
	"github.com/hybridsearch/hybridsearch/internal/search"
)

// Under minKeys, a plain search is as fast (BenchmarkIndexSizes).
const minKeys = 256

// A structure is what leads a lookup to its window.
type structure uint8

const (
	none structure = iota
	tree
	table
)

// An Index is sorted keys, and a structure over them if that helps. The zero Index has no keys.
type Index[E order.Number] struct {
	guide     search.Guide
	structure structure
	least     E // the first of numbers, if there is a structure

	numbers []E // Keys without their leading NaNs
	Keys    []E
	bytes   int // the memory of the structure
}

// New returns an index of keys, which must be sorted. It holds at most an eighth of their bytes, plus 16 KiB.
func New[E order.Number](keys []E) Index[E] {
	x := Index[E]{Keys: keys}
	x.guide.NaNs = search.CountNaNs(arch.ViewOf(keys))
	x.numbers = keys[x.guide.NaNs:]
	if len(x.numbers) < minKeys || kind.SizeOf[E]() < arch.TreeKeyBytes {
		return x
	}
	x.least = x.numbers[0]
	if t, ok := newTable(x.numbers); ok {
		x.structure = table
		x.bytes = t.bytes
		x.guide.Table = t.Table
		return x
	}
	room, bytes := grow.Allocate[E](arch.TreeKeys[E](len(x.numbers)))
	x.structure = tree
	x.bytes = bytes
	x.guide.Tree = arch.NewTree(x.numbers, room)
	return x
}

// FirstDescent returns the first position whose key is less than the one before it, or else len(keys).
func FirstDescent[E order.Number](keys []E) int {
	for i := 1; i < len(keys); i++ {
		// This check is most of the time that a tree takes to build, so pass four keys at a time.
		for ; len(keys)-i > 4; i += 4 {
			if k := (*[5]E)(keys[i-1 : i+4]); !(k[0] <= k[1] && k[1] <= k[2] && k[2] <= k[3] && k[3] <= k[4]) {
				break
			}
		}
		if order.Less(keys[i], keys[i-1]) {
			return i
		}
	}
	return len(keys)
}

// SizeBytes returns the memory that x holds, apart from the keys.
func (x *Index[E]) SizeBytes() int { return kind.SizeOf[Index[E]]() + x.bytes }

// Lower returns the first position of key, and whether it is there. Like search.Bound, it is the only
// call between the user and the assembly, and the point at which the scheduler can stop a loop of lookups.
//
//go:noinline
func (x *Index[E]) Lower(key E) (i int, found bool) {
	k := kind.Of[E]()
	switch {
	case !(x.least < key): // a plain search settles a NaN or the very first key at once
		return search.Bound(x.Keys, key, order.Lower)
	case x.structure == tree:
		t := &x.guide.Tree
		can := arch.CanDescend(k)
		switch {
		case can && k == kind.Int64:
			i, found = arch.DescendInt64(t, kind.As[int64](key))
		case can && k == kind.Uint64:
			i, found = arch.DescendUint64(t, kind.As[uint64](key))
		case can && k == kind.Float64:
			i, found = arch.DescendFloat64(t, kind.As[float64](key))
		case can && k == kind.Int32:
			i, found = arch.DescendInt32(t, kind.As[int32](key))
		case can && k == kind.Uint32:
			i, found = arch.DescendUint32(t, kind.As[uint32](key))
		case can && k == kind.Float32:
			i, found = arch.DescendFloat32(t, kind.As[float32](key))
		case can && k == kind.Int16:
			i, found = arch.DescendInt16(t, kind.As[int16](key))
		case can && k == kind.Uint16:
			i, found = arch.DescendUint16(t, kind.As[uint16](key))
		default:
			i, found = arch.DescendGo(t, key)
		}
	case x.structure == table:
		// This is arch.CellOf and a count of the window, written out. The processor overlaps the cache misses of
		// more lookups if each has fewer instructions, and a call, of Go or of assembly, costs a tenth of the speed.
		t := &x.guide.Table
		var cell int
		if kind.IsFloat[E]() {
			cell = arch.FloatPart(t, key)
		} else {
			cell = arch.IntegerPart(t, key)
		}
		if t.Depth > 0 {
			ordinal := arch.IntegerOrdinal(key)
			if kind.IsFloat[E]() {
				ordinal = arch.FloatOrdinal(key)
			}
			for depth := t.Depth; depth > 0; depth-- {
				cell = arch.Part(arch.SegmentAt(t, cell), ordinal)
			}
		}
		i = arch.StartOf(t, cell)
		i += 4 * arch.CountSpaced(x.numbers, i+3, 4, key)
		i += arch.CountSpaced(x.numbers, i, 1, key)
		next := arch.ViewOf(x.numbers).At(i)
		found = next == key
		if next < key {
			i, found = search.PastWindow(t, x.numbers, key, cell)
		}
	default:
		return search.Bound(x.Keys, key, order.Lower)
	}
	if kind.IsFloat[E]() {
		i += x.guide.NaNs
	}
	return i, found
}

// Floor returns the position before the upper bound of key, and whether there is one.
func (x *Index[E]) Floor(key E) (i int, ok bool) {
	next, ok := kind.Target(key, order.Upper)
	if !ok || x.structure == none {
		i, _ = search.Bound(x.Keys, key, order.Upper)
		return i - 1, i > 0
	}
	i, _ = x.Lower(next)
	return i - 1, i > 0
}

// Many does what search.InSlice does.
func (x *Index[E]) Many(dst []int, keys []E, want search.Answer) []int {
	if x.structure == none {
		return search.InSlice(dst, x.Keys, keys, want)
	}
	if search.Overlaps(dst, x.Keys, keys) {
		return grow.Append(dst, x.Many(nil, keys, want))
	}
	dst, pos := grow.Extend(dst, len(keys))
	if search.WorthABatch(len(keys), len(x.Keys)) {
		search.Many(pos, arch.StridedOf(x.Keys), &x.guide, keys, want)
		return dst
	}
	for j, key := range keys {
		if want == search.UpperBound {
			i, _ := x.Floor(key)
			pos[j] = i + 1
		} else {
			pos[j] = want.Of(x.Lower(key))
		}
	}
	return dst
}
