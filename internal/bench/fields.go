package bench

import (
	"cmp"
	"math/rand/v2"
	"sort"

	hs "github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
)

// A record takes 8 bytes more than its padding on 64-bit ports, if its key is a number.
type record[K, Padding any] struct {
	key K
	_   Padding
}

// fieldLoops copies the keys into structs, and returns a function that gives the loop for some work on those.
//
//go:noinline
func fieldLoops[E cmp.Ordered, Padding any](sorted []E) func(Work) loop[E] {
	s := make([]record[E, Padding], len(sorted))
	for i, key := range sorted {
		s[i].key = key
	}
	field := func(r *record[E, Padding]) *E { return &r.key }
	loops := map[Func]loop[E]{
		SortSearch: func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j] = sort.Search(len(s), func(i int) bool { return s[i].key >= key })
			}
		},
		SearchField: func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j], _ = hs.SearchField(s, key, field)
			}
		},
		TwoPointers: func(pos []int, keys []E) { // for ascending keys only
			i := 0
			for j, key := range keys {
				for i < len(s) && s[i].key <= key {
					i++
				}
				pos[j] = i
			}
		},
		SearchFieldHint: func(pos []int, keys []E) {
			i := 0
			for j, key := range keys {
				i, _ = hs.SearchFieldHint(s, key, field, i)
				pos[j] = i
			}
		},
		// This is gallop written out, since a call for each key read would slow the baseline.
		Galloping: func(pos []int, keys []E) {
			lo, last := 0, keys[0]
			for j, key := range keys {
				if key < last {
					lo = 0
				}
				hi := lo
				for step := 1; hi < len(s) && s[hi].key < key; step *= 2 {
					lo = hi + 1
					hi += step
				}
				hi = min(hi, len(s))
				for lo < hi {
					mid := int(uint(lo+hi) >> 1)
					if s[mid].key < key {
						lo = mid + 1
					} else {
						hi = mid
					}
				}
				pos[j] = lo
				last = key
			}
		},
	}
	return func(work Work) loop[E] {
		switch work.Func {
		case SearchFieldBatch:
			return inBatches(work.Batch, func(dst []int, keys []E) []int {
				return hs.SearchFieldBatch(dst, s, keys, field)
			})
		case UpperFieldBatch:
			return inBatches(work.Batch, func(dst []int, keys []E) []int {
				return hs.UpperBoundFieldBatch(dst, s, keys, field)
			})
		}
		return loops[work.Func]
	}
}

type object[E hs.Number] struct {
	_   uint64
	key E
	_   [4]uint64
}

type objects[E hs.Number] []*object[E]

// Pointers returns sources of pointers to structs that were allocated in random order.
func Pointers[E hs.Number](sizes ...int) (sources []Source) {
	for _, n := range sizes {
		sources = append(sources, Source{"scattered", "*struct", n, func() Subject {
			s := make(objects[E], n)
			keys := keyset.LognormalGaps(n)
			for _, i := range rand.New(rand.NewPCG(1, 2)).Perm(n) {
				s[i] = &object[E]{key: E(keys[i])}
			}
			return s
		}})
	}
	return sources
}

func (s objects[E]) Job(work Work) (Job, error) {
	field := func(o **object[E]) *E { return &(*o).key }
	l := lookups[E]{
		choices: len(s),
		take:    func(_, i int) E { return s[i].key },
		length:  len(s),
		compare: func(_, i int, key E) int { return cmp.Compare(s[i].key, key) },
		loop: map[Func]loop[E]{
			SortSearch: func(pos []int, keys []E) {
				for j, key := range keys {
					pos[j] = sort.Search(len(s), func(i int) bool { return s[i].key >= key })
				}
			},
			SearchField: func(pos []int, keys []E) {
				for j, key := range keys {
					pos[j], _ = hs.SearchField(s, key, field)
				}
			},
			SearchFieldBatch: inBatches(work.Batch, func(dst []int, keys []E) []int {
				return hs.SearchFieldBatch(dst, s, keys, field)
			}),
		}[work.Func],
	}
	return l.job(work)
}
