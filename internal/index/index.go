// Package index builds the structures that speed up many searches of the same keys,
// and searches through them.
//
// There are two. A table is the faster, but only evenly spread keys suit it. A tree
// takes the same time however keys are spread. Both lead to a window of the caller's
// own keys, and hold positions and copies that they never trust the keys to match. So
// a lookup stays inside the slice whatever becomes of it.
package index

import (
	"unsafe"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/order"
	"github.com/hybridsearch/hybridsearch/internal/search"
)

const (
	// Under minKeys, a plain search is as fast (BenchmarkIndexSizes).
	minKeys = 256

	// A batch of ascending keys does without the structure if their answers lie within
	// bracketKeys of each other (BenchmarkSortedBatch).
	bracketKeys = 4096
)

// An Index is sorted keys, and a structure over them if that helps. The zero Index
// has no keys.
type Index[E order.Number] struct {
	layout arch.Layout // over the keys after the NaNs; its Data is nil if there is none
	nans   int
	Keys   []E
	bytes  int // that the layout's Data holds
}

// New returns an index of keys, which must be sorted. It holds at most an eighth of
// their bytes, plus 16 KiB.
func New[E order.Number](keys []E) Index[E] {
	x := Index[E]{Keys: keys, nans: search.CountNaNs(arch.ViewOf(keys))}
	if keys = keys[x.nans:]; len(keys) < minKeys {
		return x
	}
	var ok bool
	if x.layout, x.bytes, ok = newTable(keys); !ok {
		x.layout, x.bytes = newTree(keys)
	}
	x.layout.Keys = unsafe.Pointer(&keys[0])
	return x
}

// SizeBytes returns the memory that x holds, apart from the keys.
func (x *Index[E]) SizeBytes() int { return int(unsafe.Sizeof(*x)) + x.bytes }

// inline is as in package arch.
func inline[F ~func()](f F) { f() }

// One returns what search.One does.
func (x *Index[E]) One(key E, side order.Side) (i int, found bool) {
	inline(func() {
		switch sought, ok := order.Sought(key, side); {
		case x.layout.Data == nil || order.IsNaN(key):
			i, found = search.One(arch.ViewOf(x.Keys), key, side)
		case !ok:
			i = len(x.Keys)
		default:
			if i = arch.Lookup(&x.layout, sought); i < 0 {
				i = x.pastWindow(sought, ^i)
			}
			if order.IsFloat[E]() {
				i += x.nans
			}
			found = uint(i) < uint(len(x.Keys)) && x.Keys[i] == sought
		}
	})
	return
}

// pastWindow finishes a lookup in a crowded cell, whose window ended at i.
func (x *Index[E]) pastWindow(key E, i int) int {
	i, _ = search.Near(arch.ViewOf(x.Keys[x.nans:]), key, order.Lower, i)
	return i
}

// Many does what search.Many does.
func (x *Index[E]) Many(pos []int, keys []E, side order.Side) {
	if x.layout.Data == nil {
		search.Many(pos, arch.ViewOf(x.Keys), keys, side)
		return
	}
	b := search.Batch[E, E]{Sorted: arch.ViewOf(x.Keys[x.nans:]), Side: side}
	for done := 0; done < len(keys); {
		n := b.Shortcut(pos[done:], keys[done:], bracketKeys)
		if n == 0 {
			n = x.lookUp(&b, pos[done:], keys[done:])
		}
		done += n
	}
	if x.nans > 0 {
		search.AddNaNs(pos, keys, side, x.nans)
	}
}

// lookUp answers the first keys through the structure, and returns how many.
func (x *Index[E]) lookUp(b *search.Batch[E, E], pos []int, keys []E) int {
	l, beyond := &b.Lanes, b.Load(keys)
	if arch.LookupLanes(&x.layout, l) {
		for j, i := range l.At[:l.N] {
			if i < 0 {
				l.At[j] = x.pastWindow(l.Keys[j], ^i)
			}
		}
	}
	copy(pos, l.At[:l.N])
	search.Finish(pos, beyond, b.Sorted.Len())
	return l.N
}
