package bench

import (
	"cmp"

	hs "github.com/hybridsearch/hybridsearch"
)

// Ways to read a union through an interface, as a query engine does. Each reads the first Work.Step
// values or all. With the load InStep it reads them by Advance alone. With Walk it intersects the union
// of all the lists but the first with the first.
const (
	Cursor     Func = "Cursor"
	HeapCursor Func = "heap-of-iterators"
)

// An iterator is a query engine's own interface to a sorted list. *hybridsearch.Cursor is one.
type iterator[E cmp.Ordered] interface {
	Next() (E, bool)
	Advance(key E) (E, bool)
}

type listIterator[E cmp.Ordered] struct{ rest []E }

func (l *listIterator[E]) Next() (value E, ok bool) {
	if len(l.rest) == 0 {
		return value, false
	}
	value = l.rest[0]
	l.rest = l.rest[1:]
	return value, true
}

func (l *listIterator[E]) Advance(key E) (E, bool) {
	l.rest = l.rest[gallop(l.rest, key, 0):]
	return l.Next()
}

// A heapIterator keeps iterators in a binary heap, by the values that they are at.
type heapIterator[E cmp.Ordered] struct {
	heap    []heapItem[E]
	last    E
	started bool
}

type heapItem[E cmp.Ordered] struct {
	at E
	it iterator[E]
}

func newHeapIterator[E cmp.Ordered](lists [][]E) iterator[E] {
	h := &heapIterator[E]{heap: make([]heapItem[E], 0, len(lists))}
	its := make([]listIterator[E], len(lists))
	for i, list := range lists {
		its[i].rest = list
		if at, ok := its[i].Next(); ok {
			h.heap = append(h.heap, heapItem[E]{at, &its[i]})
		}
	}
	for i := len(h.heap)/2 - 1; i >= 0; i-- {
		h.siftDown(i)
	}
	return h
}

func (h *heapIterator[E]) siftDown(i int) {
	for child := 2*i + 1; child < len(h.heap); child = 2*i + 1 {
		if child+1 < len(h.heap) && h.heap[child+1].at < h.heap[child].at {
			child++
		}
		if h.heap[i].at <= h.heap[child].at {
			return
		}
		h.heap[i], h.heap[child] = h.heap[child], h.heap[i]
		i = child
	}
}

// moved restores the heap after the top iterator has moved. At and ok are what that iterator returned.
func (h *heapIterator[E]) moved(at E, ok bool) {
	h.heap[0].at = at
	if !ok {
		h.heap[0] = h.heap[len(h.heap)-1]
		h.heap = h.heap[:len(h.heap)-1]
	}
	h.siftDown(0)
}

func (h *heapIterator[E]) Next() (value E, ok bool) {
	for h.started && len(h.heap) > 0 && h.heap[0].at == h.last {
		h.moved(h.heap[0].it.Next())
	}
	if len(h.heap) == 0 {
		return value, false
	}
	h.last = h.heap[0].at
	h.started = true
	return h.last, true
}

func (h *heapIterator[E]) Advance(key E) (E, bool) {
	for len(h.heap) > 0 && h.heap[0].at < key {
		h.moved(h.heap[0].it.Advance(key))
	}
	return h.Next()
}

// advanceUpTo is readUpTo by Advance alone, to step past each value. It is for numbers.
//
//go:noinline
func advanceUpTo[E cmp.Ordered](dst []E, it iterator[E], n int) []E {
	for value, ok := it.Advance(*new(E)); ok; value, ok = it.Advance(value + E('\x01')) {
		dst = append(dst, value)
		if len(dst) == n {
			break
		}
	}
	return dst
}

// readUpTo appends the first n values of it, or all of them if n is 0.
//
//go:noinline
func readUpTo[E cmp.Ordered](dst []E, it iterator[E], n int) []E {
	for value, ok := it.Next(); ok; value, ok = it.Next() {
		dst = append(dst, value)
		if len(dst) == n {
			break
		}
	}
	return dst
}

// readCommon appends the values that both iterators have.
//
//go:noinline
func readCommon[E cmp.Ordered](dst []E, a, b iterator[E]) []E {
	x, moreA := a.Next()
	y, moreB := b.Next()
	for moreA && moreB {
		switch {
		case x < y:
			x, moreA = a.Advance(y)
		case y < x:
			y, moreB = b.Advance(x)
		default:
			dst = append(dst, x)
			x, moreA = a.Next()
		}
	}
	return dst
}

func (c Calls[E]) cursorJob(work Work) Job {
	read := func(dst []E, lists [][]E, open func([][]E) iterator[E]) []E {
		switch work.Load {
		case Walk:
			return readCommon(dst, open(lists[1:]), &listIterator[E]{lists[0]})
		case InStep:
			return advanceUpTo(dst, open(lists), work.Step)
		}
		return readUpTo(dst, open(lists), work.Step)
	}
	open := newHeapIterator[E]
	if work.Func == Cursor {
		open = func(lists [][]E) iterator[E] { return hs.NewCursor(lists...) }
	}
	oracle := func(lists [][]E) []E { return read(nil, lists, newHeapIterator[E]) }
	return c.listJob(oracle, func(dst []E, lists [][]E) []E { return read(dst, lists, open) })
}
