package measure

import (
	"cmp"
	"slices"
	"strings"

	hs "github.com/hybridsearch/hybridsearch"
)

// A loop stores in pos the answer for each key. Each function has a loop of its own,
// so that the call being timed is a direct one.
type loop[E hs.Number] func(pos []int, keys []E)

// chooseLoop returns nil if the job's function does not take its load.
func (j *job[E]) chooseLoop() loop[E] {
	switch {
	case j.Load == Row:
		return j.rowLoop()
	case j.Load == Chained:
		return j.chainedLoop()
	case j.Load == Cold:
		return j.coldLoop()
	case j.Load == ColdChained:
		return j.coldChainedLoop()
	case j.Row > 0:
		return j.fields(j.Row)(j.Func)
	}
	for _, choose := range []func() loop[E]{j.sliceLoop, j.indexLoop, j.walkLoop, j.batchLoop} {
		if l := choose(); l != nil {
			return l
		}
	}
	return nil
}

func (j *job[E]) sliceLoop() loop[E] {
	switch s := j.keys; j.Func {
	case Slices:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j], _ = slices.BinarySearch(s, key)
			}
		}
	case Hybrid:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j], _ = hs.HybridSearch(s, key)
			}
		}
	case Binary:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j], _ = hs.BinarySearch(s, key)
			}
		}
	case Interpolation:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j], _ = hs.InterpolationSearch(s, key)
			}
		}
	case Adaptive:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j], _ = hs.AdaptiveSearch(s, key)
			}
		}
	case Search:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j], _ = hs.Search(s, key)
			}
		}
	case Nearest:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j], _ = hs.Nearest(s, key)
			}
		}
	case UpperBound:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j] = hs.UpperBound(s, key)
			}
		}
	case EqualRange:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				_, pos[j] = hs.EqualRange(s, key)
			}
		}
	case Floor:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				i, _ := hs.Floor(s, key)
				pos[j] = i + 1
			}
		}
	}
	return nil
}

func (j *job[E]) indexLoop() loop[E] {
	switch x := j.indexIfUsed(); j.Func {
	case IndexSearch:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j], _ = x.Search(key)
			}
		}
	case IndexNearest:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j], _ = x.Nearest(key)
			}
		}
	case IndexUpperBound:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j] = x.UpperBound(key)
			}
		}
	case IndexEqualRange:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				_, pos[j] = x.EqualRange(key)
			}
		}
	case IndexFloor:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				i, _ := x.Floor(key)
				pos[j] = i + 1
			}
		}
	}
	return nil
}

func (j *job[E]) indexIfUsed() *hs.Index[E] {
	if strings.HasPrefix(string(j.Func), "Index.") {
		return j.index()
	}
	return nil
}

// walkLoop serves the functions that go on from the last answer. They start again
// from 0 where the keys sought fall.
func (j *job[E]) walkLoop() loop[E] {
	switch s := j.keys; j.Func {
	case Galloping:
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
	case SearchHint:
		return func(pos []int, keys []E) {
			i, last := 0, keys[0]
			for j, key := range keys {
				if key < last {
					i = 0
				}
				i, _ = hs.SearchHint(s, key, i)
				pos[j], last = i, key
			}
		}
	case UpperBoundHint:
		return func(pos []int, keys []E) {
			i, last := 0, keys[0]
			for j, key := range keys {
				if key < last {
					i = 0
				}
				i = hs.UpperBoundHint(s, key, i)
				pos[j], last = i, key
			}
		}
	case TwoPointers: // for ascending keys only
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
func gallop[E hs.Number](s []E, key E, lo int) int {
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

func (j *job[E]) batchLoop() loop[E] {
	s, x := j.keys, j.indexIfUsed()
	batch := map[Func]func(dst []int, keys []E) []int{
		SearchBatch:          func(dst []int, keys []E) []int { return hs.SearchBatch(dst, s, keys) },
		UpperBoundBatch:      func(dst []int, keys []E) []int { return hs.UpperBoundBatch(dst, s, keys) },
		FindBatch:            func(dst []int, keys []E) []int { return hs.FindBatch(dst, s, keys) },
		IndexBatch:           func(dst []int, keys []E) []int { return x.SearchBatch(dst, keys) },
		IndexUpperBoundBatch: func(dst []int, keys []E) []int { return x.UpperBoundBatch(dst, keys) },
		IndexFindBatch:       func(dst []int, keys []E) []int { return x.FindBatch(dst, keys) },
		SearchLoop: func(dst []int, keys []E) []int {
			for _, key := range keys {
				i, _ := hs.Search(s, key)
				dst = append(dst, i)
			}
			return dst
		},
	}[j.Func]
	if batch == nil {
		return nil
	}
	n := cmp.Or(j.Batch, len(j.sought))
	return func(pos []int, keys []E) {
		for j := 0; j < len(keys); j += n {
			batch(pos[:j], keys[j:min(j+n, len(keys))])
		}
	}
}
