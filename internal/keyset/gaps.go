package keyset

import (
	"math"
	"math/rand/v2"

	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// LognormalGaps returns n ascending keys whose gaps are lognormal, around a thousand.
func LognormalGaps(n int) []int64 {
	rng := rand.New(rand.NewPCG(1, uint64(n)))
	keys := make([]int64, n)
	key := int64(0)
	for i := range keys {
		key += 1 + int64(1000*math.Exp(2*rng.NormFloat64()))
		keys[i] = key
	}
	return keys
}

// Gaps returns the positions in s that have room for another key after them.
func Gaps[E order.Number](s []E) (positions []int) {
	for i := 1; i < len(s); i++ {
		if next := successor(s[i-1]); s[i-1] < next && next < s[i] {
			positions = append(positions, i-1)
		}
	}
	return positions
}

// Between returns a random value strictly between lo and hi. There must be one.
func Between[E order.Number](rng *rand.Rand, lo, hi E) E {
	if v := lo + E(rng.Float64()*order.Distance(lo, hi)); lo < v && v < hi {
		return v
	}
	return successor(lo)
}

// successor returns the next number after key. Unlike kind.Target, it has an answer for a float zero.
func successor[E order.Number](key E) E {
	switch {
	case !kind.IsFloat[E]():
		return key + 1
	case kind.SizeOf[E]() == 4:
		return E(math.Nextafter32(float32(key), math.MaxFloat32))
	}
	return E(math.Nextafter(float64(key), math.MaxFloat64))
}
