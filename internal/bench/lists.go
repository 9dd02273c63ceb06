package bench

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"

	hs "github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
)

// ListFiles returns a source for each zip file of lists in dir, or none if dir is "".
func ListFiles[E ~uint32](dir string) (sources []Source, err error) {
	if dir == "" {
		return nil, nil
	}
	return readEach(dir, ".zip", func(name, path string) (Source, error) {
		all, err := keyset.ReadLists[E](path)
		return Source{name, typeName[E](), len(slices.Concat(all...)), func() Subject { return lists[E](all) }}, err
	})
}

// Shares lists the percentages of some keys that two samples have, from nearly equal to very unequal.
var Shares = [][2]float64{{99, 99}, {50, 50}, {10, 10}, {10, 90}, {1, 90}, {0.1, 90}}

// Samples returns a source of two random samples of each of sets, for each pair of percentages. Samples of strings
// share no memory.
func Samples[E cmp.Ordered](sets []Source, percentages ...[2]float64) (sources []Source) {
	for _, s := range sets {
		for _, kept := range percentages {
			name := fmt.Sprintf("%s-%g%%-and-%g%%", s.Name, kept[0], kept[1])
			sources = append(sources, Source{name, s.Type, s.N, func() Subject {
				rng := rand.New(rand.NewPCG(1, 2))
				sample := func(i int) []E { return keyset.Sample(rng, slices.Compact(keysOf[E](s)), kept[i]/100) }
				return lists[E]{sample(0), sample(1)}
			}})
		}
	}
	return sources
}

// Containers returns sources of random lists of ids below 65,536, of about each length. There are
// too many for the branch predictor to learn.
func Containers[E Number](lengths ...int) (sources []Source) {
	for _, n := range lengths {
		sources = append(sources, Source{"containers", typeName[E](), n, func() Subject {
			return randomLists[E](1<<18/n, 1<<16, func(int) float64 { return float64(n) / (1 << 16) })
		}})
	}
	return sources
}

// Words returns a source of posting lists: for each of some words, the ids of those among n documents that
// have it. The words' frequencies follow Zipf's law, and the lists interleave from start to end.
func Words[E Number](n int) Source {
	return Source{"words", typeName[E](), n, func() Subject {
		ranks := rand.New(rand.NewPCG(1, 2)).Perm(100)
		return randomLists[E](len(ranks), n, func(i int) float64 { return 0.5 / float64(ranks[i]+1) })
	}}
}

// randomLists returns count lists, each with a share of the numbers below limit.
func randomLists[E hs.Number](count, limit int, share func(list int) float64) lists[E] {
	rng := rand.New(rand.NewPCG(3, 4))
	all := make(lists[E], count)
	for i := range all {
		gap := func() int { return 1 + int(rng.ExpFloat64()*(1/share(i)-0.5)) }
		for id := gap() - 1; id < limit; id += gap() {
			all[i] = append(all[i], E(id))
		}
	}
	return all
}
