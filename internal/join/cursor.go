package join

import (
	"slices"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
	"github.com/hybridsearch/hybridsearch/internal/search"
)

// A Cursor computes a union as it is read. It has three methods.
//
// At first, and after a skip, it keeps the lists in a heap by their next keys. That does almost no
// work ahead of the caller, but costs O(log k) for a value. Once the caller has read many values in a
// row, it unites a whole slab into a buffer, as Union does, which costs far less for each. And while
// each skip moves many of the lists, it looks at every list in turn, and keeps no heap.
//
// The field credit counts the keys that the caller has read since the last slab or skip. The next slab
// may hold up to 2*credit keys, so the work done ahead is bounded by what the caller has taken.
//
// Invariant: Ready[Taken:] ascends without repeats, and comes before all the values that are left.
type Cursor[E order.Key] struct {
	Ready []E // a stretch of one list, or the buffer
	Taken int

	// A copy of a Cursor would share its memory, so Self is the only address at which it may be used.
	Self *Cursor[E]

	lists  [][]E // what is left of each, with no NaN
	given  int   // how many lists there were at the start
	slabs  slabs[E]
	buffer []E
	united bool // whether there has been a slab since the start

	heap    []listHead[E] // nil before the first use; empty if it is out of date
	last    E             // the last value that came straight from a list
	hasLast bool          // whether the lists may still start with last

	credit  int
	worth   int // the keys of the lists that Ready came from; reading all of Ready adds this to credit
	skipped int // how many of Ready the caller has skipped
}

// A listHead is a list that is not empty, and its first key.
type listHead[E order.Key] struct {
	head E
	list int
}

// Start sets c, which has no lists, to the union of lists.
func Start[S ~[]E, E order.Key](c *Cursor[E], lists []S) {
	if len(lists) > cap(c.lists) {
		c.lists = make([][]E, len(lists))
	}
	c.Self, c.lists, c.given = c, c.lists[:len(lists)], len(lists)
	for i, list := range lists {
		if c.lists[i] = list; len(list) > 0 && order.IsNaN(list[0]) {
			c.Ready, c.lists[i] = list[:1], list[search.CountNaNs(arch.ViewOf(list)):]
		}
	}
}

// Reset is Start for any Cursor. It keeps c's memory, but nothing in that memory that refers to the old lists.
func (c *Cursor[E]) Reset(lists [][]E) {
	if c.Self != c {
		*c = Cursor[E]{}
	}
	clear(c.lists[:c.given])
	if kind.IsString[E]() {
		if clear(c.heap[:min(c.given, cap(c.heap))]); c.united {
			clear(c.buffer)
			clear(c.slabs.memory.keys)
		}
	}
	*c = Cursor[E]{lists: c.lists, slabs: c.slabs, buffer: c.buffer, heap: c.heap[:0]}
	if Start(c, lists); c.heap == nil || cap(c.heap) < len(lists) {
		c.claim()
	}
}

// claim prepares c for its first change. It panics if c is a copy, unless neither c nor the original has
// changed yet.
func (c *Cursor[E]) claim() {
	if c.Self != c && c.Self != nil {
		if c.heap != nil || c.Self.heap != nil {
			panic("hybridsearch: use of a copied Cursor; share a pointer to it instead")
		}
		c.lists = slices.Clone(c.lists)
	}
	c.Self, c.heap = c, make([]listHead[E], 0, len(c.lists))
}

// mostKeys returns the most keys that a slab may have.
func (c *Cursor[E]) mostKeys() int {
	return cursorBytes/max(kind.SizeOf[E](), 4) + cursorKeysPerList*min(c.given, mostSlabKeys)
}

// Refill returns the next value, once all of Ready is taken, or if c is not c.Self.
func (c *Cursor[E]) Refill() (value E, ok bool) {
	if c.Self != c || c.heap == nil {
		if c.claim(); c.Taken < len(c.Ready) { // a NaN
			c.Taken++
			return c.Ready[0], true
		}
	}
	if c.skipped == 0 {
		c.credit += c.worth
	} else {
		c.credit += int(uint64(c.worth) * uint64(len(c.Ready)-c.skipped) / uint64(len(c.Ready)))
	}
	c.Ready, c.Taken, c.worth, c.skipped = nil, 0, 0, 0
	// One list alone needs a slab only if repeats cut its runs short.
	wantsSlab := c.hasLast || len(c.lists) > 1 && len(c.heap) != 1
	if c.hasLast {
		c.passLast()
	}
	// Cutting a slab visits every list, so with more lists, credit must be higher before that pays.
	if wantsSlab && c.credit >= slabCredit+len(c.lists)/2 {
		c.takeSlab()
	} else {
		c.takeRun()
	}
	if len(c.Ready) == 0 {
		return value, false
	}
	c.Taken = 1
	return c.Ready[0], true
}

// Advance drops the values that are less than key, and takes the next.
func (c *Cursor[E]) Advance(key E) (value E, ok bool) {
	if c.Self != c || c.heap == nil {
		c.claim()
	}
	if ready := c.Ready[c.Taken:]; len(ready) > 0 {
		if !order.Less(ready[0], key) {
			c.Taken++
			return ready[0], true
		}
		if !order.Less(ready[len(ready)-1], key) {
			n := min(search.Gallop(ready, key, 1), len(ready)-1) // unsorted lists may leave it in any order
			c.Taken, c.skipped = c.Taken+n+1, c.skipped+n
			return ready[n], true
		}
		c.Taken, c.credit, c.worth = len(c.Ready), 0, 0
	}
	if c.hasLast && !(key > c.last) {
		return c.Refill()
	}
	var skips bool
	if len(c.heap) == 0 {
		value, ok, skips = c.skipInEach(key)
	} else {
		value, ok, skips = c.skipInHeap(key)
	}
	if c.hasLast = false; !skips {
		return c.Refill()
	}
	// The value stays in its list, since the next skip is likely to pass it anyway.
	c.last, c.hasLast, c.credit, c.worth = value, ok, 0, 0
	return value, ok
}

// skipInHeap drops the keys that are less than key, and returns the least that is left. It also reports
// whether it has dropped a value that the caller has not seen.
func (c *Cursor[E]) skipInHeap(key E) (least E, ok, skips bool) {
	for moved := 0; len(c.heap) > 0; moved++ {
		if least = c.heap[0].head; !(least < key) {
			if moved > fewMoves+len(c.heap)/movedShare {
				c.heap = c.heap[:0]
			}
			return least, true, skips
		}
		keys, n := c.top(), 0
		if !kind.IsString[E]() && arch.EndsWithinFour(keys, 1, key) {
			n = arch.PassThree(keys, 1, key)
		} else {
			n = search.Gallop(keys, key, 1)
		}
		if c.credit++; !c.hasLast || keys[n-1] != c.last {
			skips = true
		}
		c.passTop(n)
	}
	return *new(E), false, true
}

// skipInEach is skipInHeap while the heap is out of date. It builds the heap if few of the lists move.
// Both have their own copy of the step that finds n. With a shared function, which is too long to inline, a
// Cursor whose lists all move ran at 0.78 of its speed (BenchmarkCursor).
func (c *Cursor[E]) skipInEach(key E) (least E, ok, skips bool) {
	moved := 0
	for i, keys := range c.lists {
		if len(keys) > 0 && keys[0] < key {
			n := 0
			if !kind.IsString[E]() && arch.EndsWithinFour(keys, 1, key) {
				n = arch.PassThree(keys, 1, key)
			} else {
				n = search.Gallop(keys, key, 1)
			}
			if moved++; !skips {
				skips = !c.hasLast || keys[n-1] != c.last
			}
			keys = keys[n:]
			c.lists[i] = keys
		}
		if len(keys) > 0 && (!ok || keys[0] < least) {
			least, ok = keys[0], true
		}
	}
	if skips && moved <= fewMoves+len(c.lists)/movedShare {
		c.buildHeap()
	}
	return least, ok, skips
}

// takeSlab fills the buffer.
func (c *Cursor[E]) takeSlab() {
	s, most := &c.slabs, c.mostKeys()
	limit := 2 * min(c.credit, most/2)
	s.rest = appendParts(slices.Grow(s.rest[:0], len(c.lists)), c.lists)
	if limit > len(c.buffer) {
		left := 0 // the keys that the lists still have, counted up to most
		for _, p := range s.rest {
			left += min(p.len(), most-left)
		}
		if left > len(c.buffer) { // the buffer grows in few steps, so that soon nothing more is allocated
			c.buffer = make([]E, min(max(limit, 4*len(c.buffer)), left))
			s.memory.expect = len(c.buffer)
		}
	}
	c.Ready, c.worth = uniteNextSlab(s, c.buffer[:0], c.lists, limit)

	// The slab may have fewer keys than limit. Credit keeps what the slab did not use, but a slab counts as using at
	// least the credit that Refill requires for one.
	c.credit = (limit - max(c.worth, slabCredit+len(c.lists)/2)) / 2
	for i, p := range s.rest {
		c.lists[i] = keysOf(c.lists, p)
	}
	c.lists, c.heap, c.united = c.lists[:len(s.rest)], c.heap[:0], true
}

// takeRun makes ready the keys of the top list that come before the head of any other, and before a repeat.
func (c *Cursor[E]) takeRun() {
	if len(c.heap) == 0 {
		if c.buildHeap(); len(c.heap) == 0 {
			return
		}
	}
	keys, n := c.top(), 1
	keys = keys[:min(len(keys), leastRun+c.credit)]
	if len(c.heap) == 1 {
		for n < len(keys) && keys[n-1] < keys[n] {
			n++
		}
	} else {
		bound := c.heap[1].head
		if len(c.heap) > 2 && c.heap[2].head < bound {
			bound = c.heap[2].head
		}
		for n < len(keys) && keys[n] < bound && keys[n-1] < keys[n] {
			n++
		}
	}
	c.Ready, c.worth, c.last = keys[:n], n, keys[n-1]
	c.credit = min(c.credit, mostSlabKeys) // so that it cannot overflow
	c.passTop(n)
	c.hasLast = len(c.heap) > 0 && c.heap[0].head == c.last
}

// passLast drops the value last from the start of every list.
func (c *Cursor[E]) passLast() {
	if len(c.heap) == 0 {
		c.buildHeap()
	}
	for len(c.heap) > 0 && order.Equal(c.heap[0].head, c.last) {
		c.passTop(passValue(c.top()))
		c.credit++
	}
	c.hasLast = false
}

func (c *Cursor[E]) top() []E { return c.lists[c.heap[0].list] }

// passTop drops n keys from the list at the top of the heap.
func (c *Cursor[E]) passTop(n int) {
	entry := c.heap[0]
	rest := c.lists[entry.list][n:]
	if c.lists[entry.list] = rest; len(rest) > 0 {
		entry.head = rest[0]
	} else if entry, c.heap = c.heap[len(c.heap)-1], c.heap[:len(c.heap)-1]; len(c.heap) == 0 {
		c.lists = c.lists[:0]
		return
	}
	siftDown(c.heap, 0, entry)
}

// buildHeap builds the heap, which must be out of date, in O(k).
func (c *Cursor[E]) buildHeap() {
	heap := c.heap
	for i, list := range c.lists {
		if len(list) > 0 {
			heap = append(heap, listHead[E]{list[0], i})
		}
	}
	for i := len(heap)/2 - 1; i >= 0; i-- {
		siftDown(heap, i, heap[i])
	}
	if c.heap = heap; len(heap) == 0 {
		c.lists = c.lists[:0]
	}
}

// siftDown puts entry in place of heap[i], or as far below it as the order of the heap needs.
func siftDown[E order.Key](heap []listHead[E], i int, entry listHead[E]) {
	for child := 2*i + 1; child < len(heap); i, child = child, 2*child+1 {
		if child+1 < len(heap) {
			child += order.OneIf(heap[child+1].head < heap[child].head)
		}
		if !(heap[child].head < entry.head) {
			break
		}
		heap[i] = heap[child]
	}
	heap[i] = entry
}

func appendParts[S ~[]E, E order.Key](parts []sublist, lists []S) []sublist {
	for i, list := range lists {
		if len(list) > 0 {
			parts = append(parts, sublist{i, 0, len(list)})
		}
	}
	return parts
}
