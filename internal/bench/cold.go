package bench

import (
	"cmp"
	"slices"

	hs "github.com/hybridsearch/hybridsearch"
)

// coldJob cuts s into slices, and looks each key up in a random one. If s is long, that slice is not in cache.
func coldJob[E hs.Number](work Work, s []E) (Job, error) {
	parts := slices.Collect(slices.Chunk(s[:len(s)-len(s)%work.Slice], work.Slice))
	part := make([]int, RoundKeys)
	var indexes []*hs.Index[E]
	for i := 0; i < len(parts) && work.Func == IndexSearch; i++ {
		x, err := hs.NewIndex(parts[i])
		if err != nil {
			return Job{}, err
		}
		indexes = append(indexes, x)
	}
	l := lookups[E]{
		choices: len(parts) * work.Slice, take: func(k, i int) E { part[k] = i / work.Slice; return s[i] },
		length: work.Slice, compare: func(k, i int, key E) int { return cmp.Compare(parts[part[k]][i], key) },
		loop: coldLoop(work.Func, parts, indexes, part),
	}
	if work.Load == ColdChained {
		l.loop = coldChainedLoop(work.Func, parts, indexes, part)
	}
	return l.job(work)
}

//go:noinline
func coldLoop[E hs.Number](f Func, parts [][]E, indexes []*hs.Index[E], part []int) loop[E] {
	switch f {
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

//go:noinline
func coldChainedLoop[E hs.Number](f Func, parts [][]E, indexes []*hs.Index[E], part []int) loop[E] {
	switch f {
	case Slices:
		return func(pos []int, drawn []E) {
			keys := wholeRound(drawn)
			for j, i := 0, 0; j < len(pos); j++ {
				q := chain(j, i)
				i, _ = slices.BinarySearch(parts[part[q]], keys[q])
				pos[j] = i
			}
		}
	case Search:
		return func(pos []int, drawn []E) {
			keys := wholeRound(drawn)
			for j, i := 0, 0; j < len(pos); j++ {
				q := chain(j, i)
				i, _ = hs.Search(parts[part[q]], keys[q])
				pos[j] = i
			}
		}
	case IndexSearch:
		return func(pos []int, drawn []E) {
			keys := wholeRound(drawn)
			for j, i := 0, 0; j < len(pos); j++ {
				q := chain(j, i)
				i, _ = indexes[part[q]].Search(keys[q])
				pos[j] = i
			}
		}
	}
	return nil
}
