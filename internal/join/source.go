package join

import (
	"slices"

	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
	"github.com/hybridsearch/hybridsearch/internal/search"
)

// A source has what is left of a Cursor's lists. It is in one of two modes, and only that mode knows how far
// each list has been read.
//
// It begins as the plain loop does, with a heap of the lists. That does almost no work ahead of the caller, but
// each move of a list costs O(log k). Where the moves are short, it is far cheaper to unite a whole slab into a
// buffer, as Union does. The source changes to slabs once the heap has done more work than a slab costs, and back
// to the heap as soon as the caller skips most of a slab. Either change takes O(k) steps, which that work repays.
type source[E order.Key] struct {
	owner   *Cursor[E] // the Cursor that may reuse this memory
	changes uint64

	lists [][]E // those that were not empty at the start, without their NaNs

	mode  mode
	heap  heap[E]
	slabs bufferedSlabs[E]
}

type mode int

const (
	inHeap mode = iota
	inSlabs
)

// bufferedSlabs is the state of a source in the mode inSlabs.
type bufferedSlabs[E order.Key] struct {
	slabs[E]
	buffer []E // the union of the last slab
	limit  int // the most keys in the next slab
	used   int // the greatest limit so far, which tells source.empty how much memory to clear
}

// empty leaves s in the mode inHeap with no lists, but with room for k. It clears every reference to the old
// lists, so that a pooled Cursor does not keep them alive. It clears no other memory, so that its cost
// follows the last use of s and not the largest.
func (s *source[E]) empty(k int) {
	entries := s.heap.entries[:len(s.lists)]
	for i := range s.lists {
		s.lists[i] = nil
		if kind.IsString[E]() {
			entries[i] = entry[E]{}
		}
	}
	if b := &s.slabs; b.used > 0 {
		if kind.IsString[E]() {
			clear(b.buffer[:min(b.used, len(b.buffer))])
			clear(b.memory.keys[:min(2*b.used, len(b.memory.keys))])
		}
		b.used = 0
	}
	if k > cap(s.lists) {
		s.lists = make([][]E, 0, k)
		s.heap.entries = make([]entry[E], 0, k)
	}
	s.mode = inHeap
}

// wantsSlabs reports whether the heap has lately done so much work that slabs would be cheaper. Cutting a
// slab visits every list, so the more lists there are, the more credit the change takes.
func (s *source[E]) wantsSlabs() bool {
	k := len(s.heap.entries)
	return s.heap.credit >= slabCredit+listCredit*k && k > 0
}

// changeToSlabs moves s from the mode inHeap to inSlabs, and allocates the buffer for all the slabs to come.
// The first slab has as many keys as the heap has lately made moves.
func (s *source[E]) changeToSlabs() {
	b := &s.slabs
	k := len(s.heap.entries)
	b.rest = slices.Grow(b.rest[:0], k)
	bytes := cursorBytes + cursorListBytes*min(k, mostSlabKeys/cursorListBytes)
	most := bytes / max(kind.SizeOf[E](), 4)
	left := 0 // the keys that the lists have left, counted up to most
	for _, e := range s.heap.entries {
		rest := sublist{e.list, e.at, len(s.lists[e.list])}
		b.rest = append(b.rest, rest)
		left += min(rest.len(), most-left)
	}
	if left > len(b.buffer) {
		b.buffer = make([]E, left)
	}
	b.memory.expect = left
	b.limit = s.heap.credit / moveCost
	s.mode = inSlabs
}

func (s *source[E]) changeToHeap() {
	s.heap.entries = s.heap.entries[:0]
	for _, rest := range s.slabs.rest {
		s.heap.entries = append(s.heap.entries, entry[E]{s.lists[rest.list][rest.from], rest.list, rest.from})
	}
	s.heap.build()
	s.mode = inHeap
}

// slabsPay reports whether another slab is worth taking, given the number of values in the last one, and how many
// of those the caller skipped.
func (s *source[E]) slabsPay(values, skipped int) bool {
	b := &s.slabs
	read := values - skipped
	// A slab costs a step for each of its values, and a visit of every list. For each value that was read,
	// the heap would have cost moveCost steps, and at most one move of each list in the slab.
	return len(b.rest) > 0 && read >= values/moveCost && read >= len(b.rest)/max(len(b.slab), 1)
}

// takeSlab returns the union of the next slab. The lists must have a key left.
func (s *source[E]) takeSlab() []E {
	b := &s.slabs
	limit := min(b.limit, b.memory.expect)
	b.used = max(b.used, limit)
	b.limit = limit + limit/2
	return uniteNextSlab(&b.slabs, b.buffer[:0], s.lists, limit)
}

// skipInSlabs moves every list to its first key that is not less than key.
func (s *source[E]) skipInSlabs(key E) {
	left := s.slabs.rest[:0]
	for _, rest := range s.slabs.rest {
		if keys := s.lists[rest.list]; keys[rest.from] < key {
			rest.from = search.Gallop(keys, key, rest.from+1)
		}
		if rest.len() > 0 {
			left = append(left, rest)
		}
	}
	s.slabs.rest = left
}
