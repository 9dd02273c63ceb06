package search

import (
	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// This file finishes the lookups whose cell, in an Index's table, has more keys than its window. One rule serves
// every cause of that: bisect the rest of the cell, which never takes more steps than a search without the table.

// PastWindow returns the lower bound of key in s, and whether key is there. Key leads to the given cell of t, and
// its answer is beyond the window of that cell.
func PastWindow[E Key](t *arch.Table, s []E, key E, cell int) (i int, found bool) {
	from := arch.StartOf(t, cell) + arch.WindowKeys
	i, found = Bound(restOfCell(t, s, key, cell, from), key, order.Lower)
	return from + i, found
}

// restOfCell returns the keys of s from position from to the end of the next cell's window, which is
// past the end of the given cell. Rounding can lead a float to an earlier cell than its equals among the
// sorted keys. In that case restOfCell returns all the rest of s.
func restOfCell[E Key](t *arch.Table, s []E, key E, cell, from int) []E {
	if end := arch.StartOf(t, cell+1) + arch.WindowKeys; end > from && !(s[end-1] < key) {
		return s[from:end]
	}
	return s[from:]
}

// pastWindows answers the lanes that arch.LookupLanes has left negative.
func (b *batch[E]) pastWindows(t *arch.Table) {
	l := b.lanes
	s := b.sorted.Slice()
	var far [arch.MaxLanes]uint8 // the lanes whose answer is not in the next window either
	count := 0
	for j, i := range l.At[:l.N] {
		if i >= 0 {
			continue
		}
		if next := s[^i:]; len(next) >= arch.WindowKeys && !(next[arch.WindowKeys-1] < l.Keys[j]) {
			less, _ := arch.InFew(arch.ViewOf(next[:arch.WindowKeys]), l.Keys[j])
			l.At[j] = ^i + less
		} else {
			far[count] = uint8(j)
			count++
		}
	}
	if count >= minBatch {
		bisectInLanes(t, s, l, far[:count])
		return
	}
	for _, j := range far[:count] {
		key := l.Keys[j]
		from := ^l.At[j]
		less, _ := Bound(restOfCell(t, s, key, arch.CellOf(t, key), from), key, order.Lower)
		l.At[j] = from + less
	}
}

// bisectInLanes answers the far lanes of l together, by bisecting from the first of their cells to the last.
func bisectInLanes[E Key](t *arch.Table, s []E, l *arch.Lanes[E], far []uint8) {
	lanes := arch.Lanes[E]{N: len(far)}
	from := len(s)
	greatest := l.Keys[far[0]]
	for k, j := range far {
		lanes.Keys[k] = l.Keys[j]
		from = min(from, ^l.At[j])
		if l.Keys[j] > greatest {
			greatest = l.Keys[j]
		}
	}
	if cells := restOfCell(t, s, greatest, arch.CellOf(t, greatest), from); len(cells) > 0 {
		b := batch[E]{sorted: arch.StridedOf(cells), lanes: &lanes}
		b.bisect(lanes.At[:], uint(len(cells))+1, uint(len(cells))>>cachedShift)
	}
	for k, j := range far {
		l.At[j] = from + lanes.At[k]
	}
}
