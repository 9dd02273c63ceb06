package index

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
	"github.com/hybridsearch/hybridsearch/internal/search"
)

func structureOf[E order.Number](keys []E) string {
	switch x := New(keys); {
	case x.structure == none:
		return "none"
	case x.structure == tree:
		return "tree"
	case x.guide.Table.Depth > 1:
		return "levels of segments"
	case x.guide.Table.Depth == 1:
		return "segments"
	}
	return "table"
}

func isPastWindow[E order.Number](x *Index[E], key E) bool {
	t := &x.guide.Table
	return x.numbers[arch.StartOf(t, arch.CellOf(t, key))+arch.WindowKeys-1] < key
}

func choice[E order.Number](shape keyset.Shape, n int) string {
	return structureOf(keyset.Generate[E](shape, n))
}

func TestChoiceOfStructure(t *testing.T) {
	assert.Equal(t, "none", choice[int64](keyset.Uniform, minKeys-1))
	assert.Equal(t, "table", choice[int64](keyset.Uniform, minKeys))
	assert.Equal(t, "table", choice[float32](keyset.Uniform, 100_000))
	assert.Equal(t, "tree", choice[float64](keyset.Lognormal, 100_000))
	assert.Equal(t, "tree", choice[int64](keyset.FourValues, 100_000))
	assert.Equal(t, "tree", choice[uint16](keyset.Uniform, 1000))

	assert.Equal(t, "tree", choice[int64](keyset.Skewed[2], skewedKeys-1))
	assert.Equal(t, "segments", choice[int64](keyset.Skewed[2], skewedKeys))
	assert.Equal(t, "tree", choice[int64](keyset.Bursts(200), deepKeys-1))
	assert.Equal(t, "levels of segments", choice[int64](keyset.Bursts(200), deepKeys))
	assert.Equal(t, "tree", choice[int64](keyset.Bursts(20_000), deepKeys))
}

// Subnormals all have the ordinal of zero, so segments cannot tell them apart.
func TestManySubnormalsGetTheTree(t *testing.T) {
	tiny := make([]float32, deepKeys)
	subnormal := make([]float64, deepKeys)
	for i := range tiny {
		tiny[i] = float32(math.Exp(-103 * (1 - float64(i)/deepKeys)))
		subnormal[i] = math.Float64frombits(uint64(i) << 20)
	}
	assert.Equal(t, "tree", structureOf(tiny))
	assert.Equal(t, "tree", structureOf(subnormal))
}

func TestASentinelDoesNotCrowdTheNewestKeys(t *testing.T) {
	s := keyset.Generate[int64](keyset.Uniform, 2*skewedKeys)
	for i := range s {
		s[i] >>= 20
	}
	s[len(s)-1] = math.MaxInt64
	x := New(s)
	newest := s[len(s)-len(s)/500:]
	crowded := 0
	for _, key := range newest {
		crowded += order.OneIf(isPastWindow(&x, key))
	}
	assert.Less(t, crowded, len(newest)/10)
}

// A twentieth of the keys are in two cells. Any number of lanes may go there.
func TestCrowdedCells(t *testing.T) {
	s := keyset.Generate[int64](keyset.Uniform, 40_000)
	for i := range 1000 {
		s[9000+i] = s[9000] + int64(i/3)
		s[len(s)-1-i] = s[len(s)-1] - int64(2*i)
	}
	x := New(s)
	require.Equal(t, table, x.structure)
	for far := range arch.MaxLanes + 1 {
		for _, last := range []int{9999, len(s) - 1} {
			keys := keyset.Pick(s, arch.MaxLanes)
			for j := range far {
				keys[j*37%len(keys)] = s[[]int{9000 + 15*j, last - j}[j%2]] + int64(j%3-1)
			}
			arch.OnEachBackend(func() {
				for j, got := range x.Many(nil, keys, search.LowerBound) {
					want, there := slices.BinarySearch(s, keys[j])
					i, found := x.Lower(keys[j])
					require.Equal(t, [2]int{want, want}, [2]int{got, i})
					require.Equal(t, there, found)
				}
			})
		}
	}
}

// Each kind of key has its own ordinals and its own routine. The keys lie on both sides of the middle of
// their type, between its extremes, and start at each alignment.
func TestSegments(t *testing.T) {
	checkSegments[int32](t, 0, math.MinInt32, math.MaxInt32)
	checkSegments[uint32](t, 1<<31, 0, math.MaxUint32)
	checkSegments[int64](t, 0, math.MinInt64, math.MaxInt64)
	checkSegments[uint64](t, 1<<63, 0, math.MaxUint64)
	checkSegments(t, 0, float32(math.Inf(-1)), float32(math.Inf(1)))
	checkSegments(t, 0, math.Inf(-1), math.Inf(1))
}

func checkSegments[E order.Number](t *testing.T, middle, least, greatest E) {
	for deep, shape := range []keyset.Shape{keyset.Normal, keyset.Uniform} {
		values := keyset.Generate[float64](shape, []int{skewedKeys, deepKeys}[deep]+8)
		all, scale := make([]E, len(values)), 1e9/(values[len(values)-1]-values[0])
		for i, v := range values {
			v = (v - values[len(values)/2]) * scale
			if deep == 1 { // some keys form a cluster that is far narrower than a part of the root
				cluster := min(max(v, -3e7), 3e7)
				v += cluster/10_000 - cluster
			}
			if v < 0 {
				all[i] = middle - E(-v)
			} else {
				all[i] = middle + E(v)
			}
		}
		s := all[kind.SizeOf[E]()-1-deep:]
		s[0], s[len(s)-1] = least, greatest
		x := New(s)
		require.Equal(t, deep == 1, x.guide.Table.Depth > 1, "%T has %d levels", middle, x.guide.Table.Depth)
		require.Positive(t, x.guide.Table.Depth)
		require.LessOrEqual(t, x.SizeBytes(), len(s)*kind.SizeOf[E]()/8+16<<10)

		// Keys that are there, keys from anywhere in the range, and a NaN if there is one.
		keys := slices.Concat(keyset.Around(keyset.Pick(s, 5000)), keyset.Around(s[:9]), keyset.Around(s[len(s)-9:]), []E{middle, greatest - greatest})
		for i := range 2000 {
			keys = append(keys, middle+E(i*500_000), middle-E(i*500_000))
		}
		arch.OnEachBackend(func() {
			batch := x.Many(nil, keys, search.LowerBound)
			for j, key := range keys {
				want, there := slices.BinarySearch(s, key)
				if got, found := x.Lower(key); got != want || found != there || batch[j] != want {
					t.Fatalf("with %s, %T %v gave %d, %t, and %d in a batch; want %d", arch.Backend(), key, key, got, found, batch[j], want)
				}
			}
		})
		crowded := 0
		for _, key := range keyset.Pick(s, 5000) {
			crowded += order.OneIf(isPastWindow(&x, key))
		}
		assert.Less(t, float64(crowded)/5000, 1.5*mostCrowding, "%T", middle)
	}
}

func TestFirstDescent(t *testing.T) {
	for n := range 14 {
		assert.Equal(t, n, FirstDescent(make([]int, n)))
		for at := 1; at < n; at++ {
			s := make([]float64, n)
			s[0], s[at] = math.NaN(), math.NaN()
			assert.Equal(t, []int{n, at}[min(at-1, 1)], FirstDescent(s))
			s[0], s[at] = 0, -1
			assert.Equal(t, at, FirstDescent(s))
		}
	}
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
