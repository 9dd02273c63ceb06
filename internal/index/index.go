// Package index builds the structures that speed up many searches of the same keys,
// and searches through them.
//
// There are two. A table is the faster, but only evenly spread keys suit it. A tree
// takes the same time however keys are spread. Both lead to a window of the caller's
// own keys, and hold positions and copies that they never trust the keys to match. So
// a lookup stays inside the slice whatever becomes of it.
package index

import (
	"slices"
	"unsafe"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/grow"
	"github.com/hybridsearch/hybridsearch/internal/order"
	"github.com/hybridsearch/hybridsearch/internal/search"
)

// Under minKeys, a plain search is as fast (BenchmarkIndexSizes).
const minKeys = 256

// An Index is sorted keys, and a structure over them if that helps. The zero Index
// has no keys.
type Index[E order.Number] struct {
	search.Guide
	Keys    []E
	numbers []E // Keys[NaNs:], kept so that a lookup need not slice it
	bytes   int // that the table's cells or the tree's nodes hold; 0 if there is neither
}

// New returns an index of keys, which must be sorted. It holds at most an eighth of
// their bytes, plus 16 KiB.
func New[E order.Number](keys []E) Index[E] {
	x := Index[E]{Keys: keys}
	x.NaNs = search.CountNaNs(arch.RowsOf(keys))
	keys = keys[x.NaNs:]
	if x.numbers = keys; len(keys) < minKeys {
		return x
	}
	if x.Table, x.bytes = newTable(keys); x.bytes == 0 {
		var room []E
		room, x.bytes = allocate[E](arch.TreeKeys[E](len(keys)))
		x.Tree = arch.NewTree(keys, room)
	}
	return x
}

// allocate returns n elements, and the bytes that the heap gives up for them.
func allocate[T any](n int) (s []T, bytes int) {
	// Growing a slice tells how the allocator rounds, but clears it without a pause. Make
	// does pause, and a large allocation is whole pages.
	const smallBytes, pageBytes = 32 << 10, 8 << 10
	size := order.SizeOf[T]()
	if n*size > smallBytes {
		return make([]T, n), (n*size + pageBytes - 1) &^ (pageBytes - 1)
	}
	s = slices.Grow(s, n)[:n]
	return s, cap(s) * size
}

// SizeBytes returns the memory that x holds, apart from the keys.
func (x *Index[E]) SizeBytes() int { return int(unsafe.Sizeof(*x)) + x.bytes }

// Lower returns what search.Lower does, and like that is the way in.
//
//go:noinline
func (x *Index[E]) Lower(key E) (i int, found bool) {
	switch {
	case key != key:
		return search.Lower(x.Keys, key)
	case x.Tree.Depth > 0:
		if arch.HasDescend(order.KindOf[E]()) {
			i = arch.Descend(&x.Tree, order.Bits(key))
		} else {
			i = arch.DescendGo(&x.Tree, key)
		}
		found = uint(i) < uint(len(x.numbers)) && x.numbers[i] == key
	case x.Table.Cells != nil:
		if i, found = arch.Lookup(&x.Table, key); i < 0 { // the cell is crowded
			i, found = search.LowerNear(x.numbers, key, ^i)
		}
	default:
		return search.Lower(x.Keys, key)
	}
	if order.IsFloat[E]() {
		i += x.NaNs
	}
	return i, found
}

// Floor returns what search.Floor does.
func (x *Index[E]) Floor(key E) (i int, ok bool) {
	next, ok := order.Next(key)
	if !ok || key != key || x.bytes == 0 {
		return search.Floor(x.Keys, key)
	}
	i, _ = x.Lower(next)
	return i - 1, i > 0
}

// Many does what search.InSlice does.
func (x *Index[E]) Many(dst []int, keys []E, want search.Answer) []int {
	if x.bytes == 0 {
		return search.InSlice(dst, x.Keys, keys, want)
	}
	dst, pos := grow.Extend(dst, len(keys))
	if search.WorthABatch(len(keys), len(x.Keys)) {
		search.Many(pos, arch.RowsOf(x.Keys), &x.Guide, keys, want)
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
