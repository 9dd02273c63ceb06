package measure

import (
	"slices"

	hs "github.com/hybridsearch/hybridsearch"
)

// This file has the loops of the loads that do more than store each answer.

// chain returns which key comes at step j, after the answer i. Masking the answer to
// zero would not do: a search that branches lets the processor guess past it.
func chain(j, i int) int { return (j + 40503*i) & (RoundKeys - 1) }

func (j *job[E]) rowLoop() loop[E] {
	s, x, rows := j.keys, j.indexIfUsed(), j.rows()
	switch j.Func {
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

func (j *job[E]) chainedLoop() loop[E] {
	s, x, keys := j.keys, j.indexIfUsed(), (*[RoundKeys]E)(j.sought)
	switch j.Func {
	case Slices:
		return func(pos []int, _ []E) {
			for j, i := 0, 0; j < len(pos); j++ {
				i, _ = slices.BinarySearch(s, keys[chain(j, i)])
				pos[j] = i
			}
		}
	case Search:
		return func(pos []int, _ []E) {
			for j, i := 0, 0; j < len(pos); j++ {
				i, _ = hs.Search(s, keys[chain(j, i)])
				pos[j] = i
			}
		}
	case IndexSearch:
		return func(pos []int, _ []E) {
			for j, i := 0, 0; j < len(pos); j++ {
				i, _ = x.Search(keys[chain(j, i)])
				pos[j] = i
			}
		}
	}
	return nil
}

func (j *job[E]) coldLoop() loop[E] {
	parts, indexes, part := j.parts, j.partIndexes(), j.part
	switch j.Func {
	case Slices:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j], _ = slices.BinarySearch(parts[part[j]], key)
			}
		}
	case Search:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j], _ = hs.Search(parts[part[j]], key)
			}
		}
	case IndexSearch:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j], _ = indexes[part[j]].Search(key)
			}
		}
	}
	return nil
}

func (j *job[E]) coldChainedLoop() loop[E] {
	parts, indexes, part, keys := j.parts, j.partIndexes(), j.part, (*[RoundKeys]E)(j.sought)
	switch j.Func {
	case Slices:
		return func(pos []int, _ []E) {
			for j, i := 0, 0; j < len(pos); j++ {
				q := chain(j, i)
				i, _ = slices.BinarySearch(parts[part[q]], keys[q])
				pos[j] = i
			}
		}
	case Search:
		return func(pos []int, _ []E) {
			for j, i := 0, 0; j < len(pos); j++ {
				q := chain(j, i)
				i, _ = hs.Search(parts[part[q]], keys[q])
				pos[j] = i
			}
		}
	case IndexSearch:
		return func(pos []int, _ []E) {
			for j, i := 0, 0; j < len(pos); j++ {
				q := chain(j, i)
				i, _ = indexes[part[q]].Search(keys[q])
				pos[j] = i
			}
		}
	}
	return nil
}

// partIndexes returns an Index for each slice of a cold load, if the job uses them.
func (j *job[E]) partIndexes() (indexes []*hs.Index[E]) {
	if j.Func == IndexSearch {
		for _, keys := range j.parts {
			indexes = append(indexes, newIndex(keys))
		}
	}
	return indexes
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
