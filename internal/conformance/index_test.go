package conformance

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	hs "github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
	"github.com/hybridsearch/hybridsearch/internal/testkit"
)

func TestNewIndexNamesTheFirstKeyOutOfOrder(t *testing.T) {
	for position, s := range map[int][]float64{
		1: {2, 1, 0},
		2: {nan, 1, nan},
		3: {1, 1, 2, -inf, 0},
	} {
		x, err := hs.NewIndex(s)
		assert.Nil(t, x)
		require.ErrorIs(t, err, hs.ErrUnsorted)
		assert.ErrorContains(t, err, fmt.Sprintf("position %d ", position))
	}
	_, err := hs.NewIndex([]float64{nan, nan, 0, negativeZero, 0})
	assert.NoError(t, err)
}

func TestZeroIndex(t *testing.T) {
	var x hs.Index[float64]
	assert.Equal(t, answer{0, false}, answerOf(x.Search(1)))
	assert.Zero(t, x.UpperBound(nan))
	assert.Equal(t, make([]int, 128), x.SearchBatch(nil, make([]float64, 128)))
	assert.Less(t, x.SizeBytes(), 1000)
}

func TestIndexOnSkewedKeys(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for name, draw := range map[string]func() float64{
		"around zero":    func() float64 { return rng.NormFloat64() * math.Exp(30*rng.NormFloat64()) },
		"every exponent": func() float64 { return math.Float64frombits(rng.Uint64()) },
		"mostly NaN":     func() float64 { return math.Sqrt(rng.Float64() - 0.99) },
		"long runs":      func() float64 { return math.Floor(1 / rng.Float64()) },
		"nested clusters": func() (v float64) {
			for range 10 {
				v = 30*v + float64(rng.IntN(2))
			}
			return v + rng.Float64()
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := make([]float64, 20_000)
			for i := range s {
				s[i] = draw()
			}
			slices.Sort(s)
			checkLarge(t, s)

			x, err := hs.NewIndex(s)
			require.NoError(t, err)
			u := subject[float64]{t: t, s: s}
			for _, key := range s {
				u.expect("Index.Search", key, answerOf(slices.BinarySearch(s, key)), answerOf(x.Search(key)))
			}
		})
	}
}

func TestSizeBytesIsWhatTheHeapHolds(t *testing.T) {
	s := keyset.Generate[int64](keyset.Lognormal, 200_000)
	indexes := make([]*hs.Index[int64], 10)
	testkit.Heap() // twice, to empty the pools
	before := testkit.Heap()
	for i := range indexes {
		var err error
		indexes[i], err = hs.NewIndex(s)
		require.NoError(t, err)
	}
	assert.InEpsilon(t, (testkit.Heap()-before)/len(indexes), indexes[0].SizeBytes(), 0.03)
	runtime.KeepAlive(indexes)
}

func TestIndexesOfEqualKeysAreDeeplyEqual(t *testing.T) {
	sevens := make([]uint32, 256)
	for i := range sevens {
		sevens[i] = 7 * uint32(i)
	}
	skewed := keyset.Generate[uint32](keyset.Lognormal, 300_000)
	for _, s := range [][]uint32{sevens[:9], sevens, skewed[:5000], skewed} { // no structure, a table, a tree and segments
		index := func(s []uint32) *hs.Index[uint32] {
			x, err := hs.NewIndex(s)
			require.NoError(t, err)
			return x
		}
		other := slices.Clone(s)
		assert.True(t, reflect.DeepEqual(index(s), index(other)), "%d keys", len(s))
		assert.True(t, reflect.DeepEqual(index(s[1:]), index(s[1:])), "%d keys", len(s))
		other[len(s)-1]++
		assert.False(t, reflect.DeepEqual(index(s), index(other)), "%d keys", len(s))
	}
}
