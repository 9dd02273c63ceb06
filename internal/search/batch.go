package search

import (
	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/bytewise"
	"github.com/hybridsearch/hybridsearch/internal/grow"
	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// An Answer is what a batch gives for each key.
type Answer uint8

// The answers.
const (
	LowerBound Answer = iota
	UpperBound
	IfFound // the lower bound if the key is there, and otherwise -1
)

func (a Answer) side() Side { return a == UpperBound }

// Of converts the results of a single search on a.side() to the answer.
func (a Answer) Of(i int, found bool) int {
	// A branch on found would often be mispredicted. An OR with -1 gives -1.
	missing := order.OneIf(a == IfFound) &^ order.OneIf(found)
	return i | -missing
}

// A Guide is the structure of an Index: a tree or a table that leads from a key to its position. It
// covers only the sorted keys that follow the leading NaNs.
type Guide struct {
	Tree  arch.Tree
	Table arch.Table
	NaNs  int
}

// InSlice appends to dst an answer for each of keys in s. Dst may overlap both in any way.
func InSlice[E Key](dst []int, s, keys []E, want Answer) []int {
	if Overlaps(dst, s, keys) {
		return grow.Append(dst, InSlice(nil, s, keys, want))
	}
	dst, pos := grow.Extend(dst, len(keys))
	if WorthABatch(len(keys), len(s)) {
		Many(pos, arch.StridedOf(s), nil, keys, want)
		return dst
	}
	for j, key := range keys {
		pos[j] = want.Of(Bound(s, key, want.side()))
	}
	return dst
}

// Overlaps reports whether a batch needs scratch memory, because the answers that it appends to dst
// could overwrite s, or keys that it has yet to read. It needs none if each answer replaces its own key.
func Overlaps[T any, E Key](dst []int, s []T, keys []E) bool {
	if arch.MayOverwrite(dst, len(keys), s) {
		return true
	}
	if !arch.MayOverwrite(dst, len(keys), keys) {
		return false
	}
	return kind.Of[E]() != kind.Of[int]() || arch.OffsetInRoom(dst, keys) != 0
}

// Many sets pos[j] to an answer for keys[j] in v. Pos may be the memory of keys. The guide
// may be nil.
func Many[E Key](pos []int, v arch.View[arch.AnyStride, E], guide *Guide, keys []E, want Answer) {
	if kind.IsString[E]() {
		manyStrings(pos, v.Strings(), arch.StridedOf(keys).Strings().Slice(), want)
		return
	}
	var lanes arch.Lanes[E]
	b := batch[E]{all: v, step: 1, want: want, lanes: &lanes}
	if guide != nil {
		b.nans = guide.NaNs
	} else if kind.IsFloat[E]() {
		b.nans = CountNaNs(v)
	}
	if b.nans < v.Len() {
		b.sorted = v.Window(b.nans, v.Len()-b.nans)
	}
	if len(keys) < arch.GroupKeys && want != IfFound && b.nans == 0 && v.Len() > fewSorted {
		b.inLanes(pos, keys, guide, 0, v.Len()) // too few keys for any other method
	} else if done := b.run(pos, keys, guide); done < len(keys) {
		b.runWithTree(pos[done:], keys[done:])
	}
}

// manyStrings is Many for strings, which have one method.
//
//go:noinline
func manyStrings(pos []int, v arch.Strings, keys []string, want Answer) {
	for len(keys) > 0 {
		n := min(len(keys), checkedKeys)
		bytewise.ManyStrings(pos, v, keys[:n], want.side())
		if want == IfFound {
			for j, i := range pos[:n] {
				pos[j] = want.Of(i, uint(i) < uint(v.Len()) && v.At(i) == keys[j])
			}
		}
		pos, keys = pos[n:], keys[n:]
	}
}

// A batch looks up many numbers. It takes the keys sought a stretch at a time, and chooses a method
// for each stretch. The answers may overwrite the keys sought, so every method reads a key before it
// writes that key's answer, and takes no address from an answer that it reads back.
type batch[E Key] struct {
	all, sorted arch.View[arch.AnyStride, E] // sorted is all without its leading NaNs
	nans        int
	want        Answer

	step int // the guide covers every step-th sorted key

	// The lanes are behind a pointer, and the guide is an argument of the methods. If either were
	// stored here, escape analysis would move the caller's slices of strings to the heap.
	lanes *arch.Lanes[E]
	hint  int // a position near the last answer, or 0 before the first
}

// run answers keys in order, and returns how many it answered. It stops early only to let the caller
// build a tree.
func (b *batch[E]) run(pos []int, keys []E, guide *Guide) (done int) {
	if b.want == IfFound {
		return b.runAndCheck(pos, keys, guide)
	}
	for done < len(keys) {
		n, wantsTree := b.stretch(pos[done:], keys[done:], guide, len(keys)-done)
		if wantsTree {
			break
		}
		done += n
	}
	return done
}

// runAndCheck is run for IfFound. It goes through a buffer of checkedKeys positions, so that the
// sorted keys are still in cache when it compares them, and so that pos may overwrite keys.
func (b *batch[E]) runAndCheck(pos []int, keys []E, guide *Guide) (done int) {
	var at [checkedKeys]int
	v := b.all
	for done < len(keys) {
		sought := keys[done:][:min(len(keys)-done, len(at))]
		n, wantsTree := b.stretch(at[:], sought, guide, len(keys)-done)
		if wantsTree {
			break
		}
		out := pos[done:][:n]
		for j, i := range at[:n] {
			found := 0
			key := sought[j]
			if v.Len() > 0 {
				// This is i < v.Len() && order.Equal(v.At(i), key), without branches.
				got := v.At(min(i, v.Len()-1))
				bothNaN := order.OneIf(got != got) & order.OneIf(key != key)
				found = (order.OneIf(got == key) | bothNaN) & order.OneIf(i < v.Len())
			}
			out[j] = i | (found - 1) // as Answer.Of, which would be a call
		}
		done += n
	}
	return done
}

// runWithTree is run with a tree that it builds on the stack: over all the sorted keys if the nodes
// fit, and otherwise over evenly spaced samples. It is not inlined, so that only the batches that
// build a tree need its large frame.
//
//go:noinline
func (b *batch[E]) runWithTree(pos []int, keys []E) {
	var room [mostSamples + mostSamples/12]E // the samples, followed by their nodes
	var leaves []E
	n := b.sorted.Len()
	nodes := room[:]
	if b.sorted.Adjacent() && arch.TreeKeys[E](n) <= len(room) {
		leaves = b.sorted.Slice()
	} else {
		b.step = sampleStep(n)
		leaves = room[:n/b.step]
		nodes = room[mostSamples:]
		for i := range leaves {
			leaves[i] = b.sorted.At((i+1)*b.step - 1)
		}
	}
	b.run(pos, keys, &Guide{Tree: arch.NewTree(leaves, nodes)})
}

// stretch chooses a method, uses it to answer the first few of keys, and returns how many. Left is the number
// of keys that remain in the whole batch. If that is enough to repay building a tree, stretch answers no key,
// and reports wantsTree.
func (b *batch[E]) stretch(pos []int, keys []E, guide *Guide, left int) (done int, wantsTree bool) {
	method, lo, hi := b.choose(keys, guide, left)
	switch method {
	case building:
		return 0, true
	case nothing:
		done = min(len(keys), arch.MaxLanes)
		clear(pos[:done])
	case tallying:
		done = b.tally(pos, keys)
	case merging:
		done = arch.Merge(pos, b.sorted, keys, lo, b.want.side())
		if done > 0 {
			b.hint = pos[done-1]
			break
		}
		fallthrough
	case bracketing:
		done = b.inLanes(pos, keys, nil, lo, hi)
		b.hint = pos[done-1]
	default:
		done = b.inLanes(pos, keys, guide, 0, b.sorted.Len())
	}
	if b.nans > 0 {
		// The leading NaNs come before every answer but the lower bound of a NaN.
		for j, key := range keys[:done] {
			pos[j] += b.nans * order.OneIf(b.want == UpperBound || key == key)
		}
	}
	return done, false
}

// tally answers as many whole groups of keys as there are. With less than one group, it copies the
// keys to the lanes, which pad them.
func (b *batch[E]) tally(pos []int, keys []E) int {
	s := b.sorted.Slice()
	l := b.lanes
	if n := len(keys) &^ (arch.GroupKeys - 1); n > 0 {
		return arch.Tally(pos, s, keys[:n], b.want.side())
	}
	copy(l.Keys[:], keys)
	arch.Tally(l.At[:], s, l.Keys[:arch.GroupKeys], b.want.side())
	return copy(pos, l.At[:len(keys)])
}
