package bench

import (
	"slices"

	hs "github.com/hybridsearch/hybridsearch"
)

// This file has the loops of the loads that do more than store each answer.

// chain returns which key comes at step j, after the answer i. Masking the answer to
// zero would not do: a search that branches lets the processor guess past it.
func chain(j, i int) int { return (j + 40503*i) & (RoundKeys - 1) }

//go:noinline
func rowLoop[E hs.Number](f Func, s []E, x *hs.Index[E], rows []parallelRow) loop[E] {
	switch f {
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

//go:noinline
func chainedLoop[E hs.Number](f Func, s []E, x *hs.Index[E]) loop[E] {
	switch f {
	case Slices:
		return func(pos []int, drawn []E) {
			keys := wholeRound(drawn)
			for j, i := 0, 0; j < len(pos); j++ {
				i, _ = slices.BinarySearch(s, keys[chain(j, i)])
				pos[j] = i
			}
		}
	case Search:
		return func(pos []int, drawn []E) {
			keys := wholeRound(drawn)
			for j, i := 0, 0; j < len(pos); j++ {
				i, _ = hs.Search(s, keys[chain(j, i)])
				pos[j] = i
			}
		}
	case IndexSearch:
		return func(pos []int, drawn []E) {
			keys := wholeRound(drawn)
			for j, i := 0, 0; j < len(pos); j++ {
				i, _ = x.Search(keys[chain(j, i)])
				pos[j] = i
			}
		}
	}
	return nil
}

// A parallelRow is 64 bytes of payload. Its first and last words add up to its position, so a loop must read
// both.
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

// wholeRound returns all the keys of the round that starts with drawn, since any may come next in a chain.
func wholeRound[E hs.Number](drawn []E) *[RoundKeys]E { return (*[RoundKeys]E)(drawn[:RoundKeys]) }
