package hybridsearch

import (
	"iter"

	"golang.org/x/exp/constraints"

	"github.com/hybridsearch/hybridsearch/internal/join"
)

// A Cursor yields the values that [Union] would append, on demand, and can skip ahead. It suits a
// query that stops early, or that puts its own AND or NOT on top of an OR. With one list it is a
// seeking iterator that passes over repeats.
//
// With k lists, it takes O(log k) steps and a galloping search for each list that has a value, or that a
// skip moves, amortized. Lists that are empty or used up cost nothing after the start. A Cursor works ahead
// of its caller only in proportion to the work that it has already done. It holds at most 25 KiB, and
// 2 KiB more for each list, however long the lists are.
//
// If a list is unsorted, a Cursor yields no more values than the lists have, in an unspecified order.
// Read by Next or All, it still yields every value of each list that is sorted.
//
// A Cursor is for one goroutine, and should not be copied, which go vet reports. Copies share their state:
// once one has been read or reset, each of the others either goes on from where it was, or panics. Reset
// makes any copy usable again. The zero Cursor has no values.
type Cursor[E constraints.Ordered] struct {
	cursor join.Cursor[E]
}

// NewCursor returns a Cursor at the start of the union of lists, in O(k) steps. Each list must
// ascend, may have repeats, and must not change while the Cursor is in use. The Cursor changes neither
// the lists nor the slice that holds them, and the caller may reuse that slice.
func NewCursor[S ~[]E, E constraints.Ordered](lists ...S) *Cursor[E] {
	c := new(Cursor[E])
	join.Reset(&c.cursor, lists)
	return c
}

// Reset makes c what [NewCursor] would return, but keeps c's scratch memory. So a Cursor that is kept or
// pooled allocates nothing for lists like those that it had before. It keeps no reference to the old
// lists: before you pool a Cursor, call Reset with none. Its time depends on the old lists and the new, and
// not on any before those. It works on the zero Cursor.
func (c *Cursor[E]) Reset(lists ...[]E) { join.Reset(&c.cursor, lists) }

// Next returns the next value. After the last, it always returns zero and false.
func (c *Cursor[E]) Next() (value E, ok bool) {
	value, ok = c.cursor.TakeReady()
	if ok {
		return value, true
	}
	return c.cursor.Refill()
}

// Advance drops the values that are less than key, and then does what [Cursor.Next] does. So it
// always moves, and never back: a caller that may already be at key checks that first.
func (c *Cursor[E]) Advance(key E) (value E, ok bool) { return c.cursor.Advance(key) }

// All yields the values that are left. After a break, [Cursor.Next] goes on from the first
// value that the loop did not see.
func (c *Cursor[E]) All() iter.Seq[E] {
	return func(yield func(E) bool) {
		for {
			value, ok := c.cursor.TakeReady() // as in Next, which is too long to inline
			if !ok {
				value, ok = c.cursor.Refill()
			}
			if !ok || !yield(value) {
				return
			}
		}
	}
}
