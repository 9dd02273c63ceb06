package bench

import (
	"cmp"
	"slices"

	hs "github.com/hybridsearch/hybridsearch"
)

// coldJob cuts s into slices, and looks each key up in a random one. If s is long, that slice is not in cache.
func coldJob[E hs.Number](work Work, s []E) (Job, error) {
	pieces := slices.Collect(slices.Chunk(s[:len(s)-len(s)%work.Slice], work.Slice))
	piece := make([]int, RoundKeys) // the slice in which each key is sought
	var indexes []*hs.Index[E]
	for i := 0; i < len(pieces) && work.Func == IndexSearch; i++ {
		x, err := hs.NewIndex(pieces[i])
		if err != nil {
			return Job{}, err
		}
		indexes = append(indexes, x)
	}
	l := lookups[E]{
		choices: len(pieces) * work.Slice,
		take: func(k, i int) E {
			piece[k] = i / work.Slice
			return s[i]
		},
		length:  work.Slice,
		compare: func(k, i int, key E) int { return cmp.Compare(pieces[piece[k]][i], key) },
		loop:    coldLoop(work.Func, pieces, indexes, piece),
	}
	if work.Load == ColdChained {
		l.loop = coldChainedLoop(work.Func, pieces, indexes, piece)
	}
	return l.job(work)
}

//go:noinline
func coldLoop[E hs.Number](f Func, pieces [][]E, indexes []*hs.Index[E], piece []int) loop[E] {
	switch f {
	case Slices:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j], _ = slices.BinarySearch(pieces[piece[j]], key)
			}
		}
	case Search:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j], _ = hs.Search(pieces[piece[j]], key)
			}
		}
	case IndexSearch:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j], _ = indexes[piece[j]].Search(key)
			}
		}
	}
	return nil
}

//go:noinline
func coldChainedLoop[E hs.Number](f Func, pieces [][]E, indexes []*hs.Index[E], piece []int) loop[E] {
	switch f {
	case Slices:
		return func(pos []int, drawn []E) {
			keys := wholeRound(drawn)
			for j, i := 0, 0; j < len(pos); j++ {
				q := chain(j, i)
				i, _ = slices.BinarySearch(pieces[piece[q]], keys[q])
				pos[j] = i
			}
		}
	case Search:
		return func(pos []int, drawn []E) {
			keys := wholeRound(drawn)
			for j, i := 0, 0; j < len(pos); j++ {
				q := chain(j, i)
				i, _ = hs.Search(pieces[piece[q]], keys[q])
				pos[j] = i
			}
		}
	case IndexSearch:
		return func(pos []int, drawn []E) {
			keys := wholeRound(drawn)
			for j, i := 0, 0; j < len(pos); j++ {
				q := chain(j, i)
				i, _ = indexes[piece[q]].Search(keys[q])
				pos[j] = i
			}
		}
	}
	return nil
}
