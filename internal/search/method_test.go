package search

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

func count(n int) []int64 {
	s := make([]int64, n)
	for i := range s {
		s[i] = int64(i)
	}
	return s
}

func methodOf[E Number](s []E) Method { return methodFor(arch.ViewOf(s)) }

func TestOnlyLargeEvenKeysInterpolate(t *testing.T) {
	const n = largeBytes / 8
	assert.Equal(t, Interpolating, methodOf(count(n)))
	assert.Equal(t, Interpolating, methodOf(keyset.Generate[uint32](keyset.Uniform, 2*n)))
	floats := keyset.Generate[float64](keyset.Uniform, n)
	assert.Equal(t, Interpolating, methodOf(floats))

	assert.Equal(t, Bisecting, methodOf(count(n-1)))
	assert.Equal(t, Bisecting, methodOf(keyset.Generate[int64](keyset.Exponential, n)))
	assert.Equal(t, Bisecting, methodOf(keyset.Generate[float64](keyset.Exponential, n)))
	assert.Equal(t, Bisecting, methodOf(append(floats, math.Inf(1))))
	assert.Equal(t, Bisecting, methodOf(make([]int64, n)))
	runs := count(n)
	for i := range runs {
		runs[i] /= 64
	}
	assert.Equal(t, Bisecting, methodOf(runs))
}

func TestOnlyManyEvenRecordsInterpolate(t *testing.T) {
	method := func(shape keyset.RecordShape, n int) Method {
		return methodForWords(arch.WordsOf(keyset.Records(shape, n), shape.Bytes, arch.WordBytes))
	}
	assert.Equal(t, Interpolating, method(keyset.Hashes, manyWords))
	assert.Equal(t, Bisecting, method(keyset.Hashes, manyWords-1))
	assert.Equal(t, Bisecting, method(keyset.PaddedWords, manyWords))
}

// Keys that only bisection would read are put out of order.
func TestOneInterpolates(t *testing.T) {
	const key = 90_000
	s := count(largeBytes / 8)
	for i := 1; i < len(s)-1; i++ {
		if min(max(i-key, key-i), max(i-len(s)/2, len(s)/2-i)) > 1000 {
			s[i] = math.MaxInt64
		}
	}
	arch.OnEachBackend(func() {
		i, _ := One(arch.ViewOf(s), key, order.Lower)
		assert.Equal(t, key, i, arch.Backend())
		assert.NotEqual(t, key, arch.Bisect(arch.ViewOf(s), key), arch.Backend())
	})
}

func TestBatchMethods(t *testing.T) {
	s := count(100_000)
	every := func(gap int64) []int64 {
		keys := count(arch.MaxLanes)
		for j := range keys {
			keys[j] *= gap
		}
		return keys
	}
	descending := every(1)
	slices.Reverse(descending)
	arch.OnEachBackend(func() {
		few := arch.TallyLimit[int64]()
		for _, c := range []struct {
			want    Method
			s, keys []int64
			widest  int
		}{
			{Tallying, s[:few], descending, few},
			{Bisecting, s[:few+1], descending, few},
			{Merging, s, every(mergeGap), len(s)},
			{Bracketing, s, every(mergeGap + 1), len(s)},
			{Bisecting, s, every(1000), 5000},
			{Bisecting, s, every(1)[:arch.GroupKeys-1], len(s)},
		} {
			b := Batch[int64, int64]{Sorted: arch.ViewOf(c.s)}
			got, _, _ := b.choose(c.keys, c.widest)
			assert.Equal(t, c.want, got, arch.Backend())
			assert.Equal(t, c.want != Bisecting, b.Shortcut(make([]int, len(c.keys)), c.keys, c.widest) > 0, arch.Backend())
		}
	})
}

func TestOnlyLargeBatchesPrefetch(t *testing.T) {
	assert.False(t, prefetches(arch.ViewOf(count(cachedBytes/8))))
	assert.True(t, prefetches(arch.ViewOf(count(cachedBytes/8+1))))
}
