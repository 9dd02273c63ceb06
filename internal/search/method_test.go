package search

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/hybridsearch/hybridsearch/internal/arch"
)

func count(n int) []int64 {
	s := make([]int64, n)
	for i := range s {
		s[i] = int64(i)
	}
	return s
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
		few := tallyLimit[int64]()
		long := bisecting
		if arch.HasLaneRoutines() {
			long = building
		}
		for _, c := range []struct {
			want    method
			s, keys []int64
			guide   *Guide
			left    int
		}{
			{tallying, s[:few], descending, nil, 0},
			{bisecting, s[:few+1], descending, nil, 0},
			{merging, s, every(mergeGap), nil, 0},
			{bracketing, s, every(mergeGap + 1), nil, 0},
			{bracketing, s, every(1000), nil, 1e6},
			{bisecting, s, every(1000), new(Guide), 0},
			{bisecting, s, every(1)[:arch.GroupKeys-1], nil, 0},
			{bisecting, s, descending, nil, treeBatch - 1},
			{long, s, descending, nil, treeBatch},
			{bisecting, s, descending, new(Guide), 1e6},
		} {
			b := batch[int64]{sorted: arch.StridedOf(c.s), step: 1}
			got, _, _ := b.choose(c.keys, c.guide, c.left)
			assert.Equal(t, c.want, got, arch.Backend())
		}
	})
}

func TestOnlyLargeBatchesPrefetch(t *testing.T) {
	assert.False(t, prefetches(arch.StridedOf(count(cachedBytes/8))))
	assert.True(t, prefetches(arch.StridedOf(count(cachedBytes/8+1))))
}
