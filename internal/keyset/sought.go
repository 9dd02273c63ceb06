package keyset

import (
	"math/rand/v2"
	"slices"

	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// Pick returns n random elements of s, the same on every run.
func Pick[E order.Key](s []E, n int) []E {
	rng := rand.New(rand.NewPCG(1, 2))
	keys := make([]E, n)
	for j := range keys {
		keys[j] = s[rng.IntN(len(s))]
	}
	return keys
}

// Around returns keys, each with the values one below and one above it.
func Around[E order.Number](keys []E) (all []E) {
	for _, key := range keys {
		all = append(all, key-1, key, key+1)
	}
	return all
}

// Even returns n uniform keys, from all of E if it is an integer type.
func Even[E order.Number](rng *rand.Rand, n int) []E {
	s := make([]E, n)
	for i := range s {
		s[i] = E(rng.Uint64())
		if kind.IsFloat[E]() {
			s[i] = E(2*rng.Float64() - 1)
		}
	}
	slices.Sort(s)
	return s
}
