package search

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// Package conformance holds the answers to an oracle. These go where those would
// be too slow, and check that a primitive which may give up seldom does.

// The steps of a bisection depend on the length and the type, so this takes every length at
// first, and then lengths that are 1% apart.
func TestBisectAtManyLengths(t *testing.T) {
	checkLengths[uint8](t)
	checkLengths[int16](t)
	checkLengths[uint32](t)
	checkLengths[float32](t)
	checkLengths[int64](t)
	checkLengths[float64](t)
}

func checkLengths[E order.Number](t *testing.T) {
	const most = 2_400_000
	type row struct{ key, _ E }
	// All keys before position most are less, so a window's start sets its answer.
	s, rows := make([]E, 2*most), make([]row, 2*most)
	for i := most; i < len(s); i++ {
		s[i], rows[i].key = 1, 1
	}
	arch.OnEachBackend(func() {
		for n := 1; n < most; n += 1 + n/5000*n/100 {
			for _, want := range []int{0, 1, n / 2, rand.New(rand.NewPCG(1, uint64(n))).IntN(n), max(n-70, 0), n - 1, n} {
				a, _ := Bound(s[most-want:][:n], 1, order.Lower)
				b, _ := Field(rows[most-want:][:n], 1, func(r *row) *E { return &r.key }, order.Lower)
				if a != want || b != want {
					t.Fatalf("with %s, %d keys of %T gave %d, and as rows %d; want %d", arch.Backend(), n, s[0], a, b, want)
				}
			}
		}
	})
}

func TestSmoothKeysInterpolate(t *testing.T) {
	const n = 1_000_000
	rng, hashes := rand.New(rand.NewPCG(1, 2)), make([]int64, n)
	for i := range hashes {
		hashes[i] = int64(rng.Uint64())
	}
	slices.Sort(hashes)
	arch.OnEachBackend(func() {
		for name, share := range map[string]float64{
			"hashes":         interpolated(hashes),
			"uint32":         interpolated(keyset.Generate[uint32](keyset.Uniform, n)),
			"int32":          interpolated(keyset.Generate[int32](keyset.Normal, n)),
			"uint64":         interpolated(keyset.Generate[uint64](keyset.Exponential, n)),
			"float32":        interpolated(keyset.Generate[float32](keyset.Uniform, n)),
			"signed float64": interpolated(keyset.Generate[float64](keyset.Normal, n)),
		} {
			assert.Greater(t, share, 0.6, "with %s, %s", arch.Backend(), name)
		}
		assert.Less(t, interpolated(hashes[:1<<17-1]), 0.2, "with %s, few keys", arch.Backend())
	})
}

// interpolated returns the share of lookups that skip the last steps of bisection. A
// stretch of keys just before the answer is made too great, which misleads only those steps.
func interpolated[E order.Number](s []E) float64 {
	const lookups, near, far = 300, 40, 300
	right := 0
	for j := range lookups {
		i := far + j*(len(s)-2*far)/lookups
		want, _ := slices.BinarySearch(s, s[i])
		stretch := s[want-far : want-near]
		saved := slices.Clone(stretch)
		for k := range stretch {
			stretch[k] = s[i]
		}
		got, _ := Bound(s, s[i], order.Lower)
		right += order.OneIf(got == want)
		copy(stretch, saved)
	}
	return float64(right) / lookups
}
