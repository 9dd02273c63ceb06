package measure

import (
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hybridsearch/hybridsearch/internal/keyset"
)

func newJob(t *testing.T, keys []int64, work Work) *job[int64] {
	upperBounds := func(Input[int64]) Loop[int64] {
		return func(pos []int, sought []int64) {
			for j, key := range sought {
				pos[j], _ = slices.BinarySearch(keys, key+1)
			}
		}
	}
	j, err := NewSet("test", Keys[int64]{Sorted: keys, MoreLoops: upperBounds}).Job(work)
	require.NoError(t, err)
	j.Draw()
	return j.(*job[int64])
}

func TestCheckCatchesWrongAnswers(t *testing.T) {
	for _, f := range []Func{Search, UpperBound} {
		j := newJob(t, []int64{1, 2, 2, 5}, Work{Func: f, Keys: 50})
		for _, off := range []int{-9, -1, 1, 9} {
			j.Run(50)
			j.pos[49] += off
			require.Error(t, j.Check(50))
		}
		j.Run(50)
		require.NoError(t, j.Check(50))
		require.Error(t, j.Check(50), "answers must not be left over for the next run")
	}
}

func TestDraws(t *testing.T) {
	keys := []int64{1, 2, 2, 4, 5, 9}
	drawn := func(l Load) []int64 { return newJob(t, keys, Work{Func: Search, Load: l, Keys: 500}).Sought }
	distinct := func(s []int64) []int64 { return slices.Compact(slices.Sorted(slices.Values(s))) }
	assert.Equal(t, []int64{1, 2, 4, 5, 9}, distinct(drawn(Random)))
	assert.Equal(t, []int64{3, 6, 7, 8}, distinct(drawn(Absent)))
	assert.True(t, slices.IsSorted(drawn(Sorted)))
	assert.Len(t, distinct(drawn(Creeping)[16:32]), 1)
	assert.Len(t, distinct(drawn(Repeated)), 1)

	_, err := NewSet("full", Keys[int64]{Sorted: []int64{1, 2, 3}}).Job(Work{Func: Search, Load: Absent})
	assert.ErrorContains(t, err, "no room")
}

func TestRaceShortensSlowWork(t *testing.T) {
	keys := keyset.Generate[float64](keyset.Uniform, 100_000)
	keys[len(keys)-1] = 1e30
	results, err := Race{Rounds: 3, Limit: time.Millisecond}.Run(NewSet("outlier", Keys[float64]{Sorted: keys}), Work{Func: Slices}, Work{Func: Interpolation})
	require.NoError(t, err)
	assert.InDelta(t, 1, results[0].Ratio, 0)
	assert.True(t, results[1].Short)
	assert.Positive(t, results[1].Worst)
}
