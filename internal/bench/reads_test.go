package bench_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hybridsearch/hybridsearch/internal/bench"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
)

func TestExternalSavesReads(t *testing.T) {
	prices := keyset.Generate[float64](keyset.Uniform, 1_000_000)
	for i, v := range prices {
		prices[i] = math.Floor(5000*v) / 100 // runs of some 200
	}
	runs := keyset.Generate[uint32](keyset.Uniform, 1_000_000)
	for i := range runs {
		runs[i] >>= 16 // of some 60
	}
	for _, c := range []struct {
		set  bench.Set
		most float64 // bisection takes 20
	}{
		{bench.Generate("float64", keyset.Uniform, 1_000_000), 7.5},
		{bench.Generate("int64", keyset.Lognormal, 1_000_000), 9.5},
		{bench.NewSet("runs", runs), 11},
		{bench.NewSet("prices", prices), 15.5},
	} {
		reads, err := c.set.Reads(2000)
		require.NoError(t, err)
		assert.LessOrEqual(t, reads, c.most, "%s, %s", c.set.Name(), c.set)
	}
}

func TestFileSavesReads(t *testing.T) {
	uniform := bench.Generate("uint64", keyset.Uniform, 1_000_000)
	for _, c := range []struct {
		set  bench.Set
		work bench.FileWork
		most float64
	}{
		{uniform, bench.FileWork{Files: 300, Lookups: 1}, 3}, // bisection takes 12
		{uniform, bench.FileWork{Files: 1, Lookups: 1000}, 1.05},
		{bench.Generate("float64", keyset.Lognormal, 1_000_000), bench.FileWork{Files: 300, Lookups: 1}, 6.2},
		{bench.Generate("float64", keyset.FourValues, 1_000_000), bench.FileWork{Files: 300, Lookups: 1}, 12},
	} {
		reads, bisection, err := c.set.FileReads(c.work)
		require.NoError(t, err)
		assert.Less(t, reads, min(c.most, bisection), c.set.Name())
	}
}
