package bench

import (
	"cmp"
	"slices"

	hs "github.com/hybridsearch/hybridsearch"
	m "github.com/hybridsearch/hybridsearch/internal/measure"
)

// loop returns the loop for work that package measure has none for, or nil.
func (s *set[E]) loop(in m.Input[E]) m.Loop[E] {
	switch {
	case in.Load == m.Cold:
		return coldLoop(in)
	case in.Load == m.ColdChained:
		return coldChainedLoop(in)
	case in.Load == m.Row || in.Load == m.Chained:
		return nil
	case in.Row > 0:
		return s.fields(in.Row)(in.Func)
	}
	if l := walkLoop(in); l != nil {
		return l
	}
	return batchLoop(in)
}

// walkLoop serves the functions that go on from the last answer. They start again
// from 0 where the keys sought fall.
func walkLoop[E hs.Number](in m.Input[E]) m.Loop[E] {
	switch s := in.Sorted; in.Func {
	case m.Galloping:
		return func(pos []int, keys []E) {
			i, last := 0, keys[0]
			for j, key := range keys {
				if key < last {
					i = 0
				}
				i, last = gallop(s, key, i), key
				pos[j] = i
			}
		}
	case m.TwoPointers: // for ascending keys only
		return func(pos []int, keys []E) {
			i := 0
			for j, key := range keys {
				for i < len(s) && s[i] <= key {
					i++
				}
				pos[j] = i
			}
		}
	}
	return nil
}

// gallop returns the lower bound of key, which must not be before lo.
func gallop[E cmp.Ordered](s []E, key E, lo int) int {
	hi := lo
	for step := 1; hi < len(s) && s[hi] < key; step *= 2 {
		lo, hi = hi+1, hi+step
	}
	for hi = min(hi, len(s)); lo < hi; {
		if mid := int(uint(lo+hi) >> 1); s[mid] < key {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo
}

func batchLoop[E hs.Number](in m.Input[E]) m.Loop[E] {
	s := in.Sorted
	batch := map[m.Func]func(dst []int, keys []E) []int{
		m.UpperBoundBatch: func(dst []int, keys []E) []int { return hs.UpperBoundBatch(dst, s, keys) },
		m.FindBatch:       func(dst []int, keys []E) []int { return hs.FindBatch(dst, s, keys) },
		m.SlicesLoop: func(dst []int, keys []E) []int {
			for _, key := range keys {
				i, found := slices.BinarySearch(s, key)
				if !found {
					i = -1
				}
				dst = append(dst, i)
			}
			return dst
		},
		m.SearchLoop: func(dst []int, keys []E) []int {
			for _, key := range keys {
				i, _ := hs.Search(s, key)
				dst = append(dst, i)
			}
			return dst
		},
	}[in.Func]
	if batch == nil {
		return nil
	}
	return m.InBatches(in.Batch, batch)
}
