package measure

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hybridsearch/hybridsearch/internal/keyset"
)

func newJob(t *testing.T, keys []int, work Work) *job[int] {
	j, err := newSet("test", keys).Job(work)
	require.NoError(t, err)
	j.Draw()
	return j.(*job[int])
}

func TestCheckCatchesWrongAnswers(t *testing.T) {
	for _, f := range []Func{Search, UpperBound} {
		j := newJob(t, []int{1, 2, 2, 5}, Work{Func: f, Keys: 50})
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
	keys := []int{1, 2, 2, 4, 5, 9}
	drawn := func(l Load) []int { return newJob(t, keys, Work{Func: Search, Load: l, Keys: 500}).sought }
	distinct := func(s []int) []int { return slices.Compact(slices.Sorted(slices.Values(s))) }
	assert.Equal(t, []int{1, 2, 4, 5, 9}, distinct(drawn(Random)))
	assert.Equal(t, []int{3, 6, 7, 8}, distinct(drawn(Absent)))
	assert.True(t, slices.IsSorted(drawn(Sorted)))
	assert.Len(t, distinct(drawn(Creeping)[16:32]), 1)
	assert.Len(t, distinct(drawn(Repeated)), 1)

	_, err := newSet("full", []int{1, 2, 3}).Job(Work{Func: Search, Load: Absent})
	assert.ErrorContains(t, err, "no room")
}

func TestRaceShortensSlowWork(t *testing.T) {
	keys := keyset.Generate[float64](keyset.Uniform, 100_000)
	keys[len(keys)-1] = 1e30
	results, err := Race{Rounds: 3, Limit: time.Millisecond}.Run(newSet("outlier", keys), Work{Func: Slices}, Work{Func: Interpolation})
	require.NoError(t, err)
	assert.InDelta(t, 1, results[0].Ratio, 0)
	assert.True(t, results[1].Short)
	assert.Positive(t, results[1].Worst)
}

func TestLoadDirTellsTypesApart(t *testing.T) {
	dir := t.TempDir()
	_, err := LoadDir(dir, nil)
	require.ErrorContains(t, err, "no file's name ends in a key type")

	for _, name := range []string{"a_int8", "b_uint8", "notes.txt"} {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte{2, 0, 0, 0, 0, 0, 0, 0, 1, 255}, 0o600))
	}
	var notes []string
	sets, err := LoadDir(dir, func(note string) { notes = append(notes, note) })
	require.NoError(t, err)
	require.Len(t, sets, 2)
	assert.Equal(t, "2 int8 keys from -1 to 1", sets[0].String())
	assert.Equal(t, "2 uint8 keys from 1 to 255", sets[1].String())
	assert.Equal(t, []string{"a_int8: the keys were not in ascending order; sorted them"}, notes)
}
