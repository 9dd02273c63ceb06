package index

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

func structure[E order.Number](shape keyset.Shape, n int) string {
	switch x := New(keyset.Generate[E](shape, n)); {
	case x.bytes == 0:
		return "none"
	case x.Table.Cells != nil:
		return "table"
	}
	return "tree"
}

func TestChoiceOfStructure(t *testing.T) {
	assert.Equal(t, "none", structure[int64](keyset.Uniform, minKeys-1))
	assert.Equal(t, "table", structure[int64](keyset.Uniform, minKeys))
	assert.Equal(t, "table", structure[float32](keyset.Uniform, 100_000))
	assert.Equal(t, "tree", structure[float64](keyset.Lognormal, 100_000))
	assert.Equal(t, "tree", structure[int64](keyset.FourValues, 100_000))
	assert.Equal(t, "tree", structure[uint16](keyset.Uniform, 1000))
}

// A tree's shape depends on its number of leaves, and on where the keys start in a
// cache line. These lengths surround those at which it gains a level.
func TestTreeAtEveryAlignment(t *testing.T) {
	checkTrees(t, keyset.Generate[int64](keyset.Lognormal, 80_000))
	checkTrees(t, keyset.Generate[uint32](keyset.Lognormal, 80_000))
}

func checkTrees[E order.Number](t *testing.T, all []E) {
	for _, full := range []int{16 * 17, 16 * 17 * 17, 16 * 17 * 17 * 17} {
		for start := range 17 {
			for _, n := range []int{full - 16, full - start, full - start + 1} {
				s := all[start:][:n]
				x := New(s)
				arch.OnEachBackend(func() {
					for i := 0; i < n; i += 1 + min(i, n-i)/40 {
						want, _ := slices.BinarySearch(s, s[i]+1)
						if got, _ := x.Floor(s[i]); got+1 != want {
							t.Fatalf("with %s, key %d of %d from %d gave %d; want %d", arch.Backend(), i, n, start, got, want)
						}
					}
				})
			}
		}
	}
}
