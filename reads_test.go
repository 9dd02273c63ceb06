//go:build !quick

package hybridsearch_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hybridsearch/hybridsearch/internal/keyset"
	"github.com/hybridsearch/hybridsearch/internal/measure"
)

func TestExternalSavesReads(t *testing.T) {
	prices := keyset.Generate[float64](keyset.Uniform, 1_000_000)
	for i, v := range prices {
		prices[i] = math.Floor(5000*v) / 100 // runs of some 200
	}
	priceSet, err := measure.Loader{Stdin: strings.NewReader(fmt.Sprint(prices))}.Load("-")
	require.NoError(t, err)
	for _, c := range []struct {
		set  measure.Set
		most float64 // bisection takes 20
	}{
		{measure.Generate("float64", keyset.Uniform, 1_000_000), 7.5},
		{measure.Generate("int64", keyset.Lognormal, 1_000_000), 9.5},
		{measure.Generate("uint16", keyset.Uniform, 1_000_000), 11},
		{priceSet, 15.5},
	} {
		cost, _, err := c.set.Reads(2000)
		require.NoError(t, err)
		assert.LessOrEqual(t, cost.Reads, c.most, "%s, %s", c.set.Name(), c.set)
	}
}

func TestFileSavesReads(t *testing.T) {
	uniform := measure.Generate("uint64", keyset.Uniform, 1_000_000)
	for _, c := range []struct {
		set  measure.Set
		work measure.FileWork
		most float64
	}{
		{uniform, measure.FileWork{Files: 300, Lookups: 1}, 3}, // bisection takes 12
		{uniform, measure.FileWork{Files: 1, Lookups: 1000}, 1.05},
		{measure.Generate("float64", keyset.Lognormal, 1_000_000), measure.FileWork{Files: 300, Lookups: 1}, 6.2},
		{measure.Generate("float64", keyset.FourValues, 1_000_000), measure.FileWork{Files: 300, Lookups: 1}, 12},
	} {
		reads, bisection, err := c.set.FileReads(c.work)
		require.NoError(t, err)
		assert.Less(t, reads, min(c.most, bisection), c.set.Name())
	}
}
