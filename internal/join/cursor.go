package join

import (
	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/order"
	"github.com/hybridsearch/hybridsearch/internal/search"
)

// A Cursor computes a union as it is read. It hands out the values in ready one by one, and asks its source
// (source.go) for more.
//
// Copies of a Cursor share the source. Each may read what is ready, but once one of them has changed the source, the
// others are stale. So a Cursor and its source both count those changes, and a Cursor whose count is behind panics.
//
// Invariant: ready[taken:] ascends without repeats, and comes before all the values that the source has left.
type Cursor[E order.Key] struct {
	_ noCopy

	ready   []E // a run of one list, or a slab
	taken   int
	skipped int // how many values of ready Advance has passed over

	source  *source[E] // nil in the zero Cursor
	changes uint64
}

// A noCopy makes go vet report a copy of the struct that holds it, as of a mutex.
type noCopy struct{}

func (*noCopy) Lock()   {}
func (*noCopy) Unlock() {}

// Reset sets c to the start of the union of lists. It keeps c's memory, unless c is a copy of the Cursor that
// allocated that memory, which may still need it.
func Reset[S ~[]E, E order.Key](c *Cursor[E], lists []S) {
	if c.source == nil || c.source.owner != c {
		c.source = &source[E]{owner: c}
	}
	s := c.source
	s.changes++
	c.changes = s.changes
	c.ready = nil
	c.taken = 0
	c.skipped = 0

	s.empty(len(lists))
	live := s.lists[:len(lists)]
	entries := s.heap.entries[:len(lists)]
	n := 0
	for _, list := range lists {
		if startsWithNaN(list) {
			c.ready = list[:1]
			list = list[search.CountNaNs(arch.ViewOf(list)):]
		}
		if len(list) > 0 {
			live[n] = list
			entries[n] = entry[E]{head: list[0], list: n}
			n++
		}
	}
	s.lists = s.lists[:n]
	s.heap.entries = s.heap.entries[:n]
	s.heap.build()
}

// TakeReady takes the next value, if that is ready. It is small enough to inline.
func (c *Cursor[E]) TakeReady() (value E, ok bool) {
	if i := c.taken; uint(i) < uint(len(c.ready)) && c.changes == c.source.changes {
		value = c.ready[i]
		c.taken = i + 1
		return value, true
	}
	return value, false
}

// Refill takes the next value where TakeReady has none.
func (c *Cursor[E]) Refill() (value E, ok bool) {
	if c.source == nil {
		return value, false
	}
	return c.refill(c.change())
}

// Advance drops the values that are less than key, and takes the next.
func (c *Cursor[E]) Advance(key E) (value E, ok bool) {
	if c.source == nil {
		return value, false
	}
	if rest := c.ready[c.taken:]; len(rest) > 0 && c.changes == c.source.changes {
		n := 0
		if order.Less(rest[0], key) {
			n = search.Gallop(rest, key, 1)
		}
		c.skipped += n
		if n < len(rest) {
			c.taken += n + 1
			return rest[n], true
		}
	}
	s := c.change()
	if s.mode == inSlabs {
		s.skipInSlabs(key)
		if s.slabsPay(len(c.ready), c.skipped) {
			return c.refill(s)
		}
		s.changeToHeap()
	}
	c.ready = c.ready[:0]
	c.taken = 0
	if !s.heap.skip(s.lists, key) || len(s.heap.entries) == 0 || s.wantsSlabs() {
		return c.refill(s)
	}
	s.heap.returned = true
	return s.heap.entries[0].head, true
}

// change returns the source, for a change that makes every copy of c stale. It panics if c is stale itself.
func (c *Cursor[E]) change() *source[E] {
	if c.changes != c.source.changes {
		panic("hybridsearch: use of a stale copy of a Cursor; share a pointer to it instead")
	}
	c.changes++
	c.source.changes++
	return c.source
}

// refill fills c.ready with the next values of s, and takes the first. Any values that c.ready still had are
// dropped. The source may change its mode here.
func (c *Cursor[E]) refill(s *source[E]) (value E, ok bool) {
	if s.mode == inSlabs && !s.slabsPay(len(c.ready), c.skipped) {
		s.changeToHeap()
	}
	if s.mode == inHeap {
		if s.heap.returned {
			s.heap.passReturned(s.lists)
		}
		if s.wantsSlabs() {
			s.changeToSlabs()
		}
	}
	switch {
	case s.mode == inSlabs:
		c.ready = s.takeSlab()
	case len(s.heap.entries) > 0:
		// A run may be twice as long as the last, which bounds the work that is done ahead of the caller.
		c.ready = s.heap.takeRun(s.lists, 2*len(c.ready)+1)
	default:
		c.ready = c.ready[:0]
		c.taken = 0
		return value, false
	}
	c.taken = 1
	c.skipped = 0
	return c.ready[0], true
}
