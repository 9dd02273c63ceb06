package measure_test

import (
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hybridsearch/hybridsearch/internal/keyset"
	m "github.com/hybridsearch/hybridsearch/internal/measure"
)

// newJob returns a job that has drawn, and whose loop is the caller's.
func newJob(t *testing.T, keys []int64, work m.Work, loop m.Loop[int64]) m.Job {
	s := m.NewSet("test", m.Keys[int64]{Sorted: keys})
	m.AddLoops(s, func(m.Input[int64]) m.Loop[int64] { return loop })
	j, err := s.Job(work)
	require.NoError(t, err)
	j.Draw()
	return j
}

func TestCheckCatchesWrongAnswers(t *testing.T) {
	s := []int64{1, 2, 2, 5}
	for step, f := range []m.Func{m.SearchLoop, m.UpperBoundBatch} {
		for _, off := range []int{-9, -1, 0, 1, 9} {
			j := newJob(t, s, m.Work{Func: f, Keys: 50}, func(pos []int, keys []int64) {
				for j, key := range keys {
					pos[j], _ = slices.BinarySearch(s, key+int64(step))
				}
				pos[49] += off
			})
			j.Run(50)
			require.Equal(t, off == 0, j.Check(50) == nil)
			require.Error(t, j.Check(50), "answers must not be left over for the next run")
		}
	}
}

func TestDraws(t *testing.T) {
	drawn := func(l m.Load) (sought []int64) {
		newJob(t, []int64{1, 2, 2, 4, 5, 9}, m.Work{Func: m.SearchLoop, Load: l, Keys: 500}, func(_ []int, keys []int64) { sought = keys }).Run(500)
		return sought
	}
	distinct := func(s []int64) []int64 { return slices.Compact(slices.Sorted(slices.Values(s))) }
	assert.Equal(t, []int64{1, 2, 4, 5, 9}, distinct(drawn(m.Random)))
	assert.Equal(t, []int64{3, 6, 7, 8}, distinct(drawn(m.Absent)))
	assert.True(t, slices.IsSorted(drawn(m.Sorted)))
	assert.Len(t, distinct(drawn(m.Creeping)[16:32]), 1)
	assert.Len(t, distinct(drawn(m.Repeated)), 1)

	full := m.NewSet("full", m.Keys[int64]{Sorted: []int64{1, 2, 3}})
	_, err := full.Job(m.Work{Func: m.Search, Load: m.Absent})
	assert.ErrorIs(t, err, m.ErrNoRoom)
	_, err = full.Job(m.Work{Func: "Unknown"})
	assert.ErrorContains(t, err, "no loop")
}

func TestRaceShortensSlowWork(t *testing.T) {
	keys := keyset.Generate[float64](keyset.Uniform, 100_000)
	keys[len(keys)-1] = 1e30
	results, err := m.Race{Rounds: 3, Limit: time.Millisecond}.Run(m.NewSet("outlier", m.Keys[float64]{Sorted: keys}), m.Work{Func: m.Slices}, m.Work{Func: m.Interpolation})
	require.NoError(t, err)
	assert.InDelta(t, 1, results[0].Ratio, 0)
	assert.True(t, results[1].Short)
	assert.Positive(t, results[1].Worst)
}
