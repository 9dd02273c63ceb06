package measure

import (
	"slices"

	hs "github.com/hybridsearch/hybridsearch"
)

// This file has the loops of the loads that do more than store each answer.

// Chain returns which key comes at step j, after the answer i. Masking the answer to
// zero would not do: a search that branches lets the processor guess past it.
func Chain(j, i int) int { return (j + 40503*i) & (RoundKeys - 1) }

func rowLoop[E hs.Number](in Input[E], rows []parallelRow) Loop[E] {
	switch s, x := in.Sorted, in.Index; in.Func {
	case Slices:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				i, _ := slices.BinarySearch(s, key)
				pos[j] = rows[i].read()
			}
		}
	case Search:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				i, _ := hs.Search(s, key)
				pos[j] = rows[i].read()
			}
		}
	case IndexSearch:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				i, _ := x.Search(key)
				pos[j] = rows[i].read()
			}
		}
	}
	return nil
}

func chainedLoop[E hs.Number](in Input[E]) Loop[E] {
	switch s, x, keys := in.Sorted, in.Index, (*[RoundKeys]E)(in.Sought); in.Func {
	case Slices:
		return func(pos []int, _ []E) {
			for j, i := 0, 0; j < len(pos); j++ {
				i, _ = slices.BinarySearch(s, keys[Chain(j, i)])
				pos[j] = i
			}
		}
	case Search:
		return func(pos []int, _ []E) {
			for j, i := 0, 0; j < len(pos); j++ {
				i, _ = hs.Search(s, keys[Chain(j, i)])
				pos[j] = i
			}
		}
	case IndexSearch:
		return func(pos []int, _ []E) {
			for j, i := 0, 0; j < len(pos); j++ {
				i, _ = x.Search(keys[Chain(j, i)])
				pos[j] = i
			}
		}
	}
	return nil
}

// A parallelRow holds its own position, shared between its two ends.
type parallelRow [8]int64

func (r *parallelRow) read() int { return int(r[0] + r[7]) }

// parallelRows returns a row for each of the positions from 0 to n.
func parallelRows(n int) []parallelRow {
	rows := make([]parallelRow, n+1)
	for i := range rows {
		rows[i] = parallelRow{0: int64(i - 1), 7: 1}
	}
	return rows
}
