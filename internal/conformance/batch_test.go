package conformance

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	hs "github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
	"github.com/hybridsearch/hybridsearch/internal/order"
	"github.com/hybridsearch/hybridsearch/internal/testkit"
)

func TestBatches(t *testing.T) { forEachType(t, typeSuite.batches) }

func (suite[E]) batches(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	s := extremeValues[E]()
	for range 1500 {
		s = append(s, fromBits[E](rng.Uint64()))
	}
	mixed := append(extremeValues[E](), keyset.Pick(s, 300)...)
	slices.Sort(s)

	// Lengths around the shortest batch, a vector's lanes, and whole chunks.
	for _, n := range []int{0, 1, 5, 6, 7, 8, 9, 11, 12, 15, 16, 17, 63, 64, 65, 256, 257} {
		checkSorted(t, s, mixed[:n])
		checkSorted(t, slices.Sorted(slices.Values(mixed[:30])), mixed[:n])
	}

	// So many that a batch builds a tree, after some that ascend.
	newSubject(t, s).checkBatches(append(slices.Clone(s[:200]), slices.Repeat(mixed, 55)...))

	// Ascending keys, from dense enough to merge to sparse.
	for _, keys := range [][]E{s[:300], s[600:900], s[len(s)-256:], keyset.Around(s[700:900]), keyset.Pick(s, 400), keyset.Pick(s, 130)} {
		keys = slices.Sorted(slices.Values(keys))
		checkSorted(t, s, keys)
		checkSorted(t, s[750:800], keys)
		checkSorted(t, nil, keys[:128])
	}

	// The greatest value has no successor, which a merge of integers seeks for an upper bound.
	withGreatest := append(slices.Clone(s), slices.Repeat(s[len(s)-1:], 40)...)
	newSubject(t, withGreatest).checkBatches(withGreatest[len(s)-200:])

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

// evens returns a subject of the first n even numbers.
func evens(t *testing.T, n int) *subject[int] {
	s := make([]int, n)
	for i := range s {
		s[i] = 2 * i
	}
	u := newSubject(t, s)
	var err error
	u.index, err = hs.NewIndex(s)
	require.NoError(t, err)
	return u
}

func TestBatchesAppend(t *testing.T) {
	for _, b := range evens(t, 300).batches() {
		assert.Nil(t, b.call(nil, nil), b.name)
		for _, n := range []int{1, 20, 1000} {
			keys := slices.Repeat([]int{10}, n)
			want := append([]int{-9}, slices.Repeat([]int{5 + order.OneIf(b.kind == upperBatch)}, n)...)
			assert.Equal(t, want, b.call([]int{-9}, keys), "%s without room", b.name)

			room := slices.Repeat([]int{-9}, n+2)
			assert.Equal(t, want, b.call(room[:1], keys), b.name)
			assert.Equal(t, append(want, -9), room, "%s must fill its room, and no more", b.name)

			assert.Zero(t, testkit.Allocations(func() { b.call(room[:0], keys) }), b.name)
			assert.Equal(t, 1, testkit.Allocations(func() { b.call(nil, keys) }), "%s must grow dst once", b.name)
		}
	}
}

func TestAnswersMayReplaceTheKeys(t *testing.T) {
	for _, n := range []int{7, 8, 200} {
		keys := slices.Repeat([]int{25}, n)
		assert.Equal(t, slices.Repeat([]int{2}, n), hs.SearchBatch(keys[:0], []int{10, 20, 30}, keys))
	}
	for _, size := range []int{3, 40, 3000} {
		u := evens(t, size)
		arch.OnEachBackend(func() {
			for _, b := range u.batches() {
				for _, n := range []int{1, 7, 8, 17, 200, 2500} {
					random := keyset.Around(keyset.Pick(u.s, n))[:n]
					for _, keys := range [][]int{slices.Sorted(slices.Values(random)), random} {
						want := b.call(nil, keys)
						require.Equal(u.t, want, b.call(keys[:0], keys), "%s of %d in %d", b.name, n, size)
					}
				}
			}
		})
	}
}
