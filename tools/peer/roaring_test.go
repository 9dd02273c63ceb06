package main

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hybridsearch/hybridsearch/internal/keyset"
)

func TestBothLibrariesAgree(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	ids := make([]uint32, 5000)
	for i := range ids {
		ids[i] = uint32(i)
	}
	var lists [][]uint32
	for range 17 {
		lists = append(lists, keyset.Sample(rng, ids, 0.2))
	}
	c := newCollection(lists)
	assert.InDelta(t, 2, c.memory(), 0.1, "Roaring keeps a sparse id in two bytes")
	for _, op := range operations {
		_, err := c.race(op)
		require.NoError(t, err)
	}

	c.lists[0] = nil
	_, err := c.race(operations[0])
	assert.ErrorContains(t, err, "where Roaring has")
}
