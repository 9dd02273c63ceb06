package bench

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"sort"

	hs "github.com/hybridsearch/hybridsearch"
)

const pageBytes = 4096

// A Cost is what a lookup in a file of keys takes, on average.
type Cost struct {
	Reads float64
	Pages float64 // distinct pages of 4 KiB
}

func (s *set[E]) Reads(lookups int) (external, bisection Cost, err error) {
	rng := rand.New(rand.NewPCG(3, 0))
	share, pages := 1/float64(lookups), map[int]bool{}
	read := func(cost *Cost, i int) E {
		cost.Reads += share
		if page := i / (pageBytes / s.keyBytes()); !pages[page] {
			pages[page] = true
			cost.Pages += share
		}
		return s.keys[i]
	}
	for range lookups {
		key := s.keys[rng.IntN(len(s.keys))]
		clear(pages)
		want := sort.Search(len(s.keys), func(i int) bool { return !cmp.Less(read(&bisection, i), key) })
		clear(pages)
		got, found, err := hs.SearchExternal(len(s.keys), key, func(i int) (E, error) { return read(&external, i), nil })
		if err != nil {
			return Cost{}, Cost{}, err
		}
		if got != want || !found {
			return Cost{}, Cost{}, fmt.Errorf("SearchExternal: got %d, %t for key %v; want %d, true", got, found, key, want)
		}
	}
	return external, bisection, nil
}
