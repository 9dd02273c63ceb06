//go:build amd64 || arm64

package conformance

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	hs "github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
	"github.com/hybridsearch/hybridsearch/internal/testkit"
	"github.com/hybridsearch/hybridsearch/internal/testkit/floatmode"
)

var leastFloat = math.SmallestNonzeroFloat64

func TestFlushedSubnormals(t *testing.T) {
	floatmode.With(floatmode.Flush, func() {
		require.True(t, leastFloat == 0, "the mode is not set")
		s := []float64{-1, 0, 0, 1}
		assert.Equal(t, 3, hs.UpperBound(s, 0))
		assert.Equal(t, []float64{-1, 0, 1, 2}, hs.Union(nil, s, []float64{0, 2}))
		assert.Equal(t, answer{1, true}, answerOf(hs.Nearest([]float64{3e-308, 4.5e-308}, 4e-308)), "both distances are subnormal")
		checkFlushed[float32](t, 0x1p-126)
		checkFlushed[float64](t, 0x1p-1022)
		checkFlushedSegments[float32](t)
		checkFlushedSegments[float64](t)
	})
}

// checkFlushed puts runs of zeros, and then of subnormals, among small keys. In this mode the standard
// library takes all of those for zero.
func checkFlushed[E float32 | float64](t *testing.T, leastNormal E) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{2, 30, 700, 9000} {
		for _, unit := range []E{1, leastNormal} {
			for _, subnormals := range []bool{false, true} {
				s := []E{-leastNormal, leastNormal}
				for i := range n {
					if s = append(s, unit*E(1+i)*E(i%2*2-1)); i%10 == 0 {
						s = append(s, 0, E(negativeZero))
					}
					if subnormals && i%20 == 0 {
						s = append(s, fromBits[E](uint64(1+rng.IntN(1<<23-1))), -fromBits[E](uint64(1+rng.IntN(1<<23-1))))
					}
				}
				floatmode.Set(floatmode.Nearest)
				slices.Sort(s)
				keys := slices.Concat(slices.Repeat([]E{0, -leastNormal}, 9), keyset.Pick(s, 60), extremeValues[E]())
				builtBefore := newSubject(t, s).indexed()
				floatmode.Set(floatmode.Flush)

				builtBefore.checkInMemory(keys)
				builtWhile := newSubject(t, s).indexed()
				builtWhile.checkInMemory(keys)
				builtWhile.checkBatches(s)
				checkJoin(t, s, keyset.Sample(rng, s, 0.5))
				checkUnion(t, s, keyset.Sample(rng, s, 0.5), keyset.Sample(rng, s, 0.1))
				if !subnormals { // the goroutines of a File's batch are in other threads, and so in the other mode
					checkFile(t, s, keys[:40], true)
				}

				floatmode.Set(floatmode.Nearest)
				builtWhile.checkBatches(s)
				floatmode.Set(floatmode.Flush)
			}
		}
	}
}

// checkFlushedSegments builds an Index with segments in each mode, and searches it in the other.
func checkFlushedSegments[E float32 | float64](t *testing.T) {
	floatmode.Set(floatmode.Nearest)
	s := keyset.Generate[E](keyset.Normal, 1<<18)
	for i := range uint64(100) {
		s = append(s, fromBits[E](i<<16), -fromBits[E](i<<16))
	}
	keys := slices.Clone(s[1<<18-100:])
	slices.Sort(s)
	for _, mode := range []floatmode.Mode{floatmode.Flush, floatmode.Nearest} {
		floatmode.Set(mode)
		u := newSubject(t, s).indexed()
		floatmode.Set(mode ^ floatmode.Flush)
		u.checkInMemory(keys)
	}
}

// A goroutine that waits for a read often goes on in another thread.
func TestFlushingStartsDuringASearch(t *testing.T) {
	s := []float64{-1, 0, 0, 1}
	read := func(i int) float64 { floatmode.Set(floatmode.Flush); return s[i] }
	floatmode.With(floatmode.Flush, func() {
		floatmode.Set(floatmode.Nearest)
		i, err := hs.UpperBoundExternal(len(s), 0, func(i int) (float64, error) { return read(i), nil })
		assert.Equal(t, answer{3, true}, answer{i, err == nil})

		floatmode.Set(floatmode.Nearest)
		f, _ := testkit.OpenFile(t, len(s), read, hs.FileConfig{})
		i, err = f.UpperBound(ctx, 0)
		assert.Equal(t, answer{3, true}, answer{i, err == nil})
	})
}

// The keys are evenly spread over a range so short that a table without a limit to its scale would tell
// the subnormals among them apart in one mode, and not in the other.
func TestTinyFloatsInAnIndexThatWasBuiltWhileFlushing(t *testing.T) {
	checkTinyFloats[float32](t, 1<<23)
	checkTinyFloats[float64](t, 1<<52)
}

func checkTinyFloats[E float32 | float64](t *testing.T, leastNormalBits uint64) {
	var s []E
	for i := range uint64(40) {
		tiny := fromBits[E](leastNormalBits / 41 * (i + 1))
		s = append(s, tiny, -tiny)
	}
	for i := range 3000 {
		normal := fromBits[E](leastNormalBits) * (1 + E(i)/10)
		s = append(s, normal, -normal)
	}
	slices.Sort(s)
	floatmode.With(floatmode.Flush, func() {
		u := newSubject(t, s).indexed()
		floatmode.Set(floatmode.Nearest)
		u.checkInMemory(s[2900:3200])
	})
}

var directions = []floatmode.Mode{floatmode.Nearest, floatmode.Down, floatmode.Up, floatmode.TowardZero}

var one, tiny = 1.0, 0x1p-60

func TestEachDirectionOfRoundingIsSet(t *testing.T) {
	var got [][3]bool
	for _, mode := range directions {
		floatmode.With(mode, func() { got = append(got, [3]bool{one+tiny > 1, one-tiny < 1, tiny-one > -1}) })
	}
	assert.Equal(t, [][3]bool{{}, {false, true, false}, {true, false, true}, {false, true, true}}, got)
}

// Keys at even steps lie on the borders of a table's parts, where rounding decides.
func TestAnIndexInEachDirectionOfRounding(t *testing.T) {
	for n := 256; n < 1000; n += 3 {
		checkRoundedIndex(t, steps[float64](n, 100), 0)
		checkRoundedIndex(t, steps[float32](n, 4), 0)
	}
	// The outlier calls for segments.
	for n := 1 << 18; n < 1<<18+12; n++ {
		checkRoundedIndex(t, append(steps[float64](n, 100), 1e30), 1<<10)
	}
	// Each key comes so often that the first of its run is not in the next cell's window either.
	var runs []float64
	for _, key := range steps[float64](889, 100) {
		runs = append(runs, key)
		if int(key*100+0.5)%120 == 12 {
			for range 40 {
				key = math.Nextafter(key, 100)
				runs = append(runs, key)
			}
		}
	}
	for n := range 48 {
		checkRoundedIndex(t, runs[:len(runs)-n], 0)
	}
}

func steps[E float32 | float64](n int, perUnit E) []E {
	s := make([]E, n)
	for i := range s {
		s[i] = E(i) / perUnit
	}
	return s
}

// checkRoundedIndex builds an Index of distinct keys in each direction, and looks up the keys in each. If part is
// not 0, it takes only the keys near the borders of a root with parts of about that many keys.
func checkRoundedIndex[E float32 | float64](t *testing.T, s []E, part int) {
	var want []int
	for i := range s {
		if part == 0 || (i+8)%(part-8) < 16 {
			want = append(want, i)
		}
	}
	keys := make([]E, len(want))
	for j, i := range want {
		keys[j] = s[i]
	}
	slices.Reverse(keys) // so that a batch uses the table
	slices.Reverse(want)
	for _, building := range directions {
		floatmode.With(building, func() {
			x, err := hs.NewIndex(s)
			require.NoError(t, err)
			for _, searching := range directions {
				floatmode.Set(searching)
				for j, got := range x.SearchBatch(nil, keys) {
					if i, found := x.Search(keys[j]); got != want[j] || i != want[j] || !found {
						t.Fatalf("%d keys, modes %d and %d: %d and %d, %t for %d", len(s), building, searching, got, i, found, want[j])
					}
				}
			}
		})
	}
}

// Interpolation, the paper's probes, a File's guesses and Nearest all compute with floats.
func TestEverySearchInEachDirectionOfRounding(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	sets := [][]float64{steps[float64](7, 10), steps[float64](889, 100), steps[float64](140_000, 3), extremeValues[float64]()}
	for _, s := range sets {
		slices.Sort(s)
		keys := keyset.Around(keyset.Pick(s, 100))
		for _, mode := range directions[1:] {
			floatmode.With(mode, func() { checkSorted(t, s, keys) })
		}
	}
	// The two distances are equal or nearly so, and the keys have such different sizes that neither is exact.
	for range 20_000 {
		random := func() float64 {
			return math.Ldexp(float64(rng.IntN(7)-3), rng.IntN(3)*rng.IntN(70)-60) + float64(rng.IntN(2))*rng.Float64()
		}
		key, below := random(), random()
		s := slices.Sorted(slices.Values([]float64{below, math.Nextafter(2*key-below, []float64{-inf, 2*key - below, inf}[rng.IntN(3)])}))
		want := answerOf(hs.Nearest(s, key))
		for _, mode := range directions[1:] {
			floatmode.With(mode, func() { require.Equal(t, want, answerOf(hs.Nearest(s, key)), "%v, %v in mode %d", s, key, mode) })
		}
	}
}
