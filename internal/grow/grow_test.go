package grow

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAppendOnBothSidesOfAPart(t *testing.T) {
	all := make([]int32, 3*chunkElements)
	for i := range all {
		all[i] = int32(i)
	}
	lengths := []int{0, 1, chunkElements, chunkElements + 1, len(all)}
	for _, had := range lengths {
		for _, n := range lengths {
			assert.True(t, slices.Equal(slices.Concat(all[:had], all[:n]), Append(all[:had:had], all[:n])), "%d after %d", n, had)
		}
	}

	// In place, as when a join filters a list.
	s := slices.Clone(all)
	got := Append(s[:1], s[2:])
	assert.True(t, slices.Equal(slices.Concat(all[:1], all[2:]), got))
	assert.Same(t, &s[0], &got[0])
}

func TestACopyTakesOnePartAtATime(t *testing.T) {
	assert.Equal(t, chunkElements, copyChunk(make([]byte, 3*chunkElements), make([]byte, 3*chunkElements)))

	// One copy would move the first part up intact. Copies in parts repeat it.
	s := make([]int, 3*chunkElements)
	s[0] = 1
	copyInChunks(s[chunkElements:], s[:2*chunkElements])
	assert.Equal(t, 1, s[2*chunkElements])
}

func TestMoveUp(t *testing.T) {
	for _, n := range []int{0, 1, 2, chunkElements - 1, chunkElements, chunkElements + 1, 2*chunkElements + 1} {
		s := make([]int, n+2)
		for i := range s {
			s[i] = i
		}
		want := slices.Concat(s[:2], s[:n])
		MoveUp(s[2:], s[:n])
		assert.Equal(t, want, s)
	}
}
