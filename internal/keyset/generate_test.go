package keyset_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/hybridsearch/hybridsearch/internal/keyset"
)

func TestGeneratedKeysAreSortedAndRepeatable(t *testing.T) {
	for _, shape := range slices.Concat(keyset.Paper, keyset.Hostile) {
		assert.Empty(t, keyset.Generate[int](shape, 0), shape.Name)
		assert.True(t, slices.IsSorted(keyset.Generate[int8](shape, 5000)), shape.Name)
		assert.True(t, slices.IsSorted(keyset.Generate[uint64](shape, 5000)), shape.Name)
		assert.Equal(t, keyset.Generate[float32](shape, 100), keyset.Generate[float32](shape, 100), shape.Name)
	}
}

func TestUpperQuartiles(t *testing.T) {
	for _, c := range []struct {
		shape keyset.Shape
		want  float64
	}{{keyset.Uniform, 0.75}, {keyset.Normal, 0.6745}, {keyset.Exponential, 1.3863}, {keyset.Lognormal, 3.8535}} {
		assert.InEpsilon(t, c.want, keyset.Generate[float64](c.shape, 100_000)[75_000], 0.03, c.shape.Name)
	}
}
