package join

import (
	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
	"github.com/hybridsearch/hybridsearch/internal/search"
)

// A heap merges lists that have no NaN, by keeping them in a binary heap of their next keys. A list that is used
// up leaves the heap. The methods take the lists as an argument, and never change them.
type heap[E order.Key] struct {
	entries []entry[E]

	// A value that has been returned stays at the top, so that a skip can pass it and later keys in one search.
	// Returned says whether the key at the top is such a value.
	returned bool

	// Credit is how much work slabs would have saved lately, in keys of a slab. Each move of a list adds
	// moveCost, and each key that the move passes takes one away.
	credit int
}

// An entry is a list's place in a heap. Its next key is lists[list][at], and head is a copy of that key.
type entry[E order.Key] struct {
	head     E
	list, at int
}

// build puts the entries in order, in O(k) steps.
func (h *heap[E]) build() {
	for i := len(h.entries)/2 - 1; i >= 0; i-- {
		siftDown(h.entries, i, h.entries[i])
	}
	h.returned = false
	h.credit = 0
}

// siftDown puts e in place of entries[i], or as far below it as the order of the heap needs.
func siftDown[E order.Key](entries []entry[E], i int, e entry[E]) {
	for child := 2*i + 1; child < len(entries); child = 2*i + 1 {
		if child+1 < len(entries) {
			child += order.OneIf(entries[child+1].head < entries[child].head)
		}
		if !(entries[child].head < e.head) {
			break
		}
		entries[i] = entries[child]
		i = child
	}
	entries[i] = e
}

// moveTop moves the top list, whose keys are given, on to position at.
func (h *heap[E]) moveTop(keys []E, at int) {
	e := h.entries[0]
	h.credit = min(max(h.credit+moveCost-(at-e.at), 0), mostSlabKeys)
	if at < len(keys) {
		e.head = keys[at]
		e.at = at
	} else {
		last := len(h.entries) - 1
		e = h.entries[last]
		h.entries = h.entries[:last]
	}
	if len(h.entries) > 0 {
		siftDown(h.entries, 0, e)
	}
}

// passReturned moves every list past the value that was last returned.
func (h *heap[E]) passReturned(lists [][]E) {
	h.returned = false
	value := h.entries[0].head
	for {
		keys := lists[h.entries[0].list]
		at := h.entries[0].at + 1
		if at < len(keys) && kind.Same(keys[at], value) {
			at = passRepeats(keys, at)
		}
		h.moveTop(keys, at)
		if len(h.entries) == 0 || !kind.Same(h.entries[0].head, value) {
			return
		}
	}
}

// skip moves every list to its first key that is not less than key. It reports whether any has moved.
func (h *heap[E]) skip(lists [][]E, key E) (moved bool) {
	for len(h.entries) > 0 && h.entries[0].head < key {
		keys := lists[h.entries[0].list]
		at := h.entries[0].at + 1
		if !kind.IsString[E]() && arch.EndsWithinFour(keys, at, key) {
			at = arch.PassThree(keys, at, key)
		} else if at < len(keys) {
			at = search.Gallop(keys, key, at)
		}
		h.moveTop(keys, at)
		h.returned = false
		moved = true
	}
	return moved
}

// takeRun returns up to limit keys of the top list, and at least one. They come before the next key of any other
// list, and have no repeat. The heap must not be empty, and its top key must not have been returned.
func (h *heap[E]) takeRun(lists [][]E, limit int) []E {
	top := &h.entries[0]
	keys := lists[top.list][top.at:]
	keys = keys[:min(len(keys), limit)]
	n := 1
	if len(h.entries) == 1 {
		for n < len(keys) && !kind.Same(keys[n-1], keys[n]) {
			n++
		}
	} else if len(keys) > 1 {
		bound := h.entries[1].head
		if len(h.entries) > 2 && h.entries[2].head < bound {
			bound = h.entries[2].head
		}
		for n < len(keys) && keys[n] < bound && !kind.Same(keys[n-1], keys[n]) {
			n++
		}
	}
	if n > 1 {
		top.head = keys[n-1]
		top.at += n - 1
	}
	h.returned = true
	return keys[:n]
}
