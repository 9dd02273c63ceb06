package bench

import (
	"slices"

	hs "github.com/hybridsearch/hybridsearch"
	m "github.com/hybridsearch/hybridsearch/internal/measure"
)

// This file has the loops of the loads on slices that are not in cache.

func coldLoop[E hs.Number](in m.Input[E]) m.Loop[E] {
	parts, indexes, part := in.Parts, partIndexes(in), in.Part
	switch in.Func {
	case m.Slices:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j], _ = slices.BinarySearch(parts[part[j]], key)
			}
		}
	case m.Search:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j], _ = hs.Search(parts[part[j]], key)
			}
		}
	case m.IndexSearch:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j], _ = indexes[part[j]].Search(key)
			}
		}
	}
	return nil
}

func coldChainedLoop[E hs.Number](in m.Input[E]) m.Loop[E] {
	parts, indexes, part, keys := in.Parts, partIndexes(in), in.Part, (*[m.RoundKeys]E)(in.Sought)
	switch in.Func {
	case m.Slices:
		return func(pos []int, _ []E) {
			for j, i := 0, 0; j < len(pos); j++ {
				q := m.Chain(j, i)
				i, _ = slices.BinarySearch(parts[part[q]], keys[q])
				pos[j] = i
			}
		}
	case m.Search:
		return func(pos []int, _ []E) {
			for j, i := 0, 0; j < len(pos); j++ {
				q := m.Chain(j, i)
				i, _ = hs.Search(parts[part[q]], keys[q])
				pos[j] = i
			}
		}
	case m.IndexSearch:
		return func(pos []int, _ []E) {
			for j, i := 0, 0; j < len(pos); j++ {
				q := m.Chain(j, i)
				i, _ = indexes[part[q]].Search(keys[q])
				pos[j] = i
			}
		}
	}
	return nil
}

// partIndexes returns an Index for each slice, if the work uses them.
func partIndexes[E hs.Number](in m.Input[E]) (indexes []*hs.Index[E]) {
	if in.Func == m.IndexSearch {
		for _, keys := range in.Parts {
			indexes = append(indexes, newIndex(keys))
		}
	}
	return indexes
}

func newIndex[E hs.Number](keys []E) *hs.Index[E] {
	x, err := hs.NewIndex(keys)
	if err != nil {
		panic(err) // newSet requires sorted keys
	}
	return x
}
