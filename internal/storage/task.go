package storage

import (
	"context"
	"math/bits"
	"slices"
	"sort"

	"github.com/hybridsearch/hybridsearch/internal/order"
)

// A query is a key to find, and later its answer.
type query[K order.Key] struct {
	key      K
	found    bool
	position int
	index    int // among the keys of a batch
}

// A task is a set of ascending queries whose answers lie after block lo, and no later than the start
// of block hi. It reads only blocks between lo and hi. So when a task is split, its two halves never
// read the same block.
type task[K order.Key] struct {
	queries []query[K]
	side    order.Side
	lo, hi  span[K] // the blocks are -1 and File.blocks until one is known
	old     span[K] // the last lo or hi that was replaced; block -1 if none

	// The task chooses its reads for one query, the pivot, until that query has its answer.
	pivot int
	fresh bool // whether no step has been taken for the pivot
	reads int  // how many more reads the pivot may take

	// If report is not nil, it receives the hits, and returns false once the batch has ended. In that
	// case hiRecord holds the first record of block hi, if a query seeks that record's key.
	report   func(hit) (goOn bool)
	hiRecord []byte
}

// newTask returns the task of finding queries in the whole file.
func (f *File[K]) newTask(queries []query[K], side order.Side) task[K] {
	t := task[K]{
		queries: queries,
		side:    side,
		lo:      span[K]{block: -1},
		hi:      span[K]{block: f.blocks},
		old:     span[K]{block: -1},
		pivot:   -1,
	}
	f.ready(&t)
	return t
}

func (t *task[K]) width() uint { return uint(t.hi.block) - uint(t.lo.block) }

// ready prepares t for its next step: it chooses a pivot if t has none, and limits the pivot's reads. If no
// block is left to read, it answers the queries of t instead, and removes them.
func (f *File[K]) ready(t *task[K]) {
	if t.width() == 1 {
		f.answerBetween(t)
		t.queries = nil
		return
	}
	// Keep one of the spare reads for the final read in Search.
	reads := bits.Len(t.width()-1) + spareReads - 1
	if t.pivot < 0 || t.pivot >= len(t.queries) {
		t.pivot = len(t.queries) / 2
		t.fresh = true
		t.reads = reads
	}
	t.reads = min(t.reads, reads)
}

// answerBetween answers the queries of a task whose two ends are neighbours: each lies at the start of block hi.
func (f *File[K]) answerBetween(t *task[K]) {
	for i := range t.queries {
		q := &t.queries[i]
		q.position = f.startOf(t.hi.block)
		q.found = t.hi.block < f.blocks && order.Equal(t.hi.first, q.key)
		if q.found && t.report != nil && !t.report(hit{q.index, t.hiRecord}) {
			return
		}
	}
}

// halves are the tasks that are left after a step. If only one has queries, that one comes first.
type halves[K order.Key] [2]task[K]

// step splits t at one block, or finishes t with all of its blocks. It makes at most one read.
func (f *File[K]) step(ctx context.Context, t task[K]) (halves[K], error) {
	if err := ctx.Err(); err != nil {
		return halves[K]{}, err
	}
	if f.needsMost(&t) {
		return f.readAll(ctx, t)
	}
	if t.fresh {
		f.closeIn(&t)
		t.fresh = false
	}
	s, known, err := f.recall(&t)
	if err != nil {
		return halves[K]{}, err
	}
	if known {
		return f.split(ctx, t, s, nil)
	}
	index := t.lo.block + project(f.guess(&t), t.width(), t.reads)
	t.reads--
	return f.splitAt(ctx, t, index)
}

// splitAt fetches a block, and splits t there.
func (f *File[K]) splitAt(ctx context.Context, t task[K], index int) (halves[K], error) {
	b, err := f.fetch(ctx, index)
	if err != nil {
		return halves[K]{}, err
	}
	return f.split(ctx, t, b.span, b)
}

// split answers the queries of t that fall inside the span s, and returns the tasks for those on each
// side. B is the block of s, or nil if split must fetch it when it needs to.
func (f *File[K]) split(ctx context.Context, t task[K], s span[K], b *block[K]) (_ halves[K], err error) {
	if err := f.agreeInRow(t.lo, s, t.hi); err != nil {
		return halves[K]{}, f.refuse(err)
	}
	q := t.queries
	from := sort.Search(len(q), func(i int) bool { return order.Precedes(s.first, q[i].key, t.side) })
	to := from + sort.Search(len(q)-from, func(i int) bool { return order.Precedes(s.last, q[from+i].key, t.side) })
	// The first key of the block may have earlier copies in the block before. No later step reads this
	// block again, so keep the record until that is known.
	wantsFirst := t.report != nil && from > 0 && order.Equal(s.first, q[from-1].key)
	if b == nil && (from < to || wantsFirst) {
		b, err = f.fetch(ctx, s.block)
		if err != nil {
			return halves[K]{}, err
		}
		if err := f.agree(s, b.span); err != nil {
			return halves[K]{}, f.refuse(err)
		}
	}
	for i := range q[from:to] {
		if i%checkEvery == checkEvery-1 && ctx.Err() != nil {
			return halves[K]{}, ctx.Err()
		}
		if err := f.answer(&q[from+i], b, &t); err != nil {
			return halves[K]{}, f.refuse(err)
		}
	}

	left := t
	left.queries = q[:from]
	left.hi = s
	left.hiRecord = nil
	if wantsFirst {
		left.hiRecord = slices.Clone(f.record(b.data, 0))
	}
	if t.hi.block < f.blocks {
		left.old = t.hi
	}

	right := t
	right.queries = q[to:]
	right.pivot = t.pivot - to
	right.lo = s
	if t.lo.block >= 0 {
		right.old = t.lo
	}

	f.ready(&left)
	f.ready(&right)
	if len(left.queries) == 0 {
		return halves[K]{right}, nil
	}
	return halves[K]{left, right}, nil
}

// recall returns a remembered span that lies between t.lo and t.hi and is next to the key of t's pivot, if
// there is one. Splitting t at that span narrows t without a read.
func (f *File[K]) recall(t *task[K]) (s span[K], ok bool, err error) {
	key := t.queries[t.pivot].key
	f.mu.Lock()
	defer f.mu.Unlock()
	below, next := f.memory.around(func(s *span[K]) bool { return !order.Precedes(s.last, key, t.side) })
	if t.lo.block < next.block && next.block < t.hi.block {
		return next, true, f.unsorted
	}
	return below, t.lo.block < below.block && below.block < t.hi.block, f.unsorted
}

// answer finds q in a block, and reports its hit if t asks for that. It returns an error if the keys that
// it sees are out of order.
func (f *File[K]) answer(q *query[K], b *block[K], t *task[K]) error {
	// Invariant: low is the key at lo, and precedes the answer. High is the key at hi, and does not.
	start := b.block * f.BlockRecords
	lo := 0
	low := b.first
	hi := len(b.data)/f.RecordBytes - 1
	high := b.last
	for hi-lo > 1 {
		mid := lo + (hi-lo)/2
		key := f.Key(f.record(b.data, mid))
		switch {
		case order.Less(key, low):
			return outOfOrder(start+lo, start+mid)
		case order.Less(high, key):
			return outOfOrder(start+mid, start+hi)
		case order.Precedes(key, q.key, t.side):
			lo, low = mid, key
		default:
			hi, high = mid, key
		}
	}
	q.position = start + hi
	q.found = order.Equal(high, q.key)
	if q.found && t.report != nil {
		t.report(hit{q.index, f.record(b.data, hi)})
	}
	return nil
}
