package bench

import (
	"fmt"
	"math/rand/v2"
	"sort"

	hs "github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
	m "github.com/hybridsearch/hybridsearch/internal/measure"
)

type object struct {
	_   uint64
	key int64
	_   [4]uint64
}

type objects []*object

// Pointers returns sources of pointers to structs that were allocated in random order.
func Pointers(sizes ...int) (sources []Source) {
	for _, n := range sizes {
		sources = append(sources, Source{"scattered", "*struct", n, func() m.Subject {
			s, keys := make(objects, n), keyset.LognormalGaps(n)
			for _, i := range rand.New(rand.NewPCG(1, 2)).Perm(n) {
				s[i] = &object{key: keys[i]}
			}
			return s
		}})
	}
	return sources
}

func (s objects) Job(work m.Work) (m.Job, error) {
	rng, places, pos, keys := m.NewRand(), make([]int, m.RoundKeys), make([]int, m.RoundKeys), make([]int64, m.RoundKeys)
	field := func(o **object) *int64 { return &(*o).key }
	run := map[m.Func]func(n int){
		m.SortSearch: func(n int) {
			for j, key := range keys[:n] {
				pos[j] = sort.Search(len(s), func(i int) bool { return s[i].key >= key })
			}
		},
		m.SearchField: func(n int) {
			for j, key := range keys[:n] {
				pos[j], _ = hs.SearchField(s, key, field)
			}
		},
		m.SearchFieldBatch: func(n int) { hs.SearchFieldBatch(pos[:0], s, keys[:n], field) },
	}[work.Func]
	if run == nil {
		return nil, fmt.Errorf("%s does not search through pointers", work.Func)
	}
	return job{run: run, check: samePlace(pos, places), draw: func() int {
		for j := range keys {
			places[j] = rng.IntN(len(s))
			keys[j] = s[places[j]].key
		}
		return len(keys)
	}}, nil
}
