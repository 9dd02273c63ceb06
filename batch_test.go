package hybridsearch_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	hs "github.com/hybridsearch/hybridsearch"
)

func TestBatches(t *testing.T) { forEachType(t, typeSuite.batches) }

func (suite[E]) batches(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	s := extremeValues[E]()
	for range 1500 {
		s = append(s, fromBits[E](rng.Uint64()))
	}
	mixed := append(extremeValues[E](), sample(s, 300)...)
	slices.Sort(s)

	// Lengths around the shortest batch, a vector's lanes, and whole chunks.
	for _, n := range []int{0, 1, 7, 8, 9, 15, 16, 17, 127, 128, 129, 256, 257} {
		checkSorted(t, s, mixed[:n])
	}

	// Ascending keys, from dense enough to merge to sparse.
	for _, keys := range [][]E{s[:300], s[600:900], s[len(s)-256:], around(s[700:900]), sample(s, 400), sample(s, 130)} {
		keys = slices.Sorted(slices.Values(keys))
		checkSorted(t, s, keys)
		checkSorted(t, s[750:800], keys)
		checkSorted(t, nil, keys[:128])
	}

	// One key that is out of order, or is a NaN, changes no other's answer.
	for _, at := range []int{0, 1, 64, 126, 127} {
		for _, stray := range []E{s[0], s[len(s)-1]} {
			keys := slices.Clone(s[600:728])
			keys[at] = stray
			checkSorted(t, s, keys)
		}
	}

	ascending := slices.Clone(s[500:756])
	rng.Shuffle(len(s)-2, func(i, j int) { s[i+1], s[j+1] = s[j+1], s[i+1] })
	checkUnsorted(t, s, ascending)
}

func TestBatchesAppend(t *testing.T) {
	s := make([]int, 100)
	for i := range s {
		s[i] = 2 * i
	}
	x, err := hs.NewIndex(s)
	require.NoError(t, err)
	for name, batch := range map[string]func(dst, keys []int) []int{
		"SearchBatch":       func(dst, keys []int) []int { return hs.SearchBatch(dst, s, keys) },
		"UpperBoundBatch":   func(dst, keys []int) []int { return hs.UpperBoundBatch(dst, s, keys) },
		"Index.SearchBatch": x.SearchBatch,
	} {
		assert.Nil(t, batch(nil, nil), name)
		for _, n := range []int{1, 20, 128} {
			keys, want := slices.Repeat([]int{9}, n), append([]int{-1}, slices.Repeat([]int{5}, n)...)
			assert.Equal(t, want, batch([]int{-1}, keys), "%s without room", name)

			room := slices.Repeat([]int{-1}, n+2)
			assert.Equal(t, want, batch(room[:1], keys), name)
			assert.Equal(t, append(want, -1), room, "%s must fill its room, and no more", name)
		}
	}
}
