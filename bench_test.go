package hybridsearch_test

import (
	"cmp"
	"flag"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	hs "github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
)

// TestMain shortens the default of -benchtime, so that the whole comparison takes seconds.
func TestMain(m *testing.M) {
	if err := flag.Set("test.benchtime", "50ms"); err != nil {
		log.Fatal(err)
	}
	os.Exit(m.Run())
}

// BenchmarkSearch is the paper's comparison: it looks up random keys that are present, in float64
// keys of the paper's three distributions. Besides the time of one lookup, a row has:
//
//	Speedup  the time of slices.BinarySearch over this row's, measured by turns
//	iters    the mean number of iterations, for the paper's four algorithms
//
// HYBRIDSEARCH_KEYS=folder adds each key file in that folder; docs/compare.md has the format.
// "benchstat -col /impl" puts the searches side by side. The rest of the library has its
// benchmarks in internal/bench.
func BenchmarkSearch(b *testing.B) {
	for _, shape := range keyset.Paper {
		name := strings.Replace(shape.Name, "exponential", "exp", 1) // to keep the rows narrow
		for _, power := range []int{3, 5, 7} {
			b.Run(fmt.Sprintf("%s-1e%d", name, power), func(b *testing.B) {
				compare(b, keyset.Generate[float64](shape, int(math.Pow10(power))))
			})
		}
	}
	paths, err := keyset.KeyFiles(os.Getenv("HYBRIDSEARCH_KEYS"))
	require.NoError(b, err)
	for _, path := range paths {
		compareFile := map[string]func(*testing.B, string){
			"uint32": compareFile[uint32], "uint64": compareFile[uint64], "int64": compareFile[int64], "float64": compareFile[float64],
		}[keyset.TypeOfFile(path)]
		b.Run(strings.TrimSuffix(filepath.Base(path), "_"+keyset.TypeOfFile(path)), func(b *testing.B) { compareFile(b, path) })
	}
}

func compareFile[E hs.Number](b *testing.B, path string) {
	s, err := keyset.ReadKeys[E](path)
	require.NoError(b, err)
	compare(b, s)
}

// lookUp is what is timed. It stores in pos the position in s of each of keys.
// Each search has a loop of its own, so that it is called directly, as in a program.
func lookUp[E hs.Number](impl string, pos []int, s, keys []E) {
	switch impl {
	case "slices":
		for j, key := range keys {
			pos[j], _ = slices.BinarySearch(s, key)
		}
	case "Hybrid":
		for j, key := range keys {
			pos[j], _ = hs.HybridSearch(s, key)
		}
	case "Binary":
		for j, key := range keys {
			pos[j], _ = hs.BinarySearch(s, key)
		}
	case "Interpolation":
		for j, key := range keys {
			pos[j], _ = hs.InterpolationSearch(s, key)
		}
	case "Adaptive":
		for j, key := range keys {
			pos[j], _ = hs.AdaptiveSearch(s, key)
		}
	case "Search":
		for j, key := range keys {
			pos[j], _ = hs.Search(s, key)
		}
	}
}

// compare runs one row for each search of s.
func compare[E hs.Number](b *testing.B, s []E) {
	// Fewer keys in a round would fit in the branch predictor and the cache, and measure those.
	const roundKeys = 1 << 16
	rng, keys, pos := rand.New(rand.NewPCG(1, 2)), make([]E, roundKeys), make([]int, roundKeys)
	draw := func(n int) []E {
		for j := range n {
			keys[j], pos[j] = s[rng.IntN(len(s))], -1
		}
		return keys[:n]
	}
	for _, impl := range []string{"slices", "Hybrid", "Binary", "Interpolation", "Adaptive", "Search"} {
		b.Run("impl="+impl, func(b *testing.B) {
			b.StopTimer()
			var baseline time.Duration
			for left := b.N; left > 0; left -= roundKeys {
				sought := draw(min(left, roundKeys))
				start := time.Now()
				lookUp("slices", pos, s, sought)
				baseline += time.Since(start)

				sought = draw(len(sought))
				b.StartTimer()
				lookUp(impl, pos, s, sought)
				b.StopTimer()
				checkPositions(b, pos, s, sought)
			}
			b.ReportMetric(float64(baseline)/float64(max(b.Elapsed(), 1)), "Speedup")
			for _, alg := range algorithms {
				if alg.String() == impl {
					b.ReportMetric(meanIterations(alg, s, draw(min(b.N, 4096))), "iters")
				}
			}
		})
	}
}

func checkPositions[E hs.Number](b *testing.B, pos []int, s, keys []E) {
	for j, key := range keys {
		if i := pos[j]; i < 0 || i >= len(s) || cmp.Compare(s[i], key) != 0 || i > 0 && !cmp.Less(s[i-1], key) {
			b.Fatalf("wrong position %d for key %v", i, key)
		}
	}
}

func meanIterations[E hs.Number](alg hs.Algorithm, s, keys []E) float64 {
	var counter hs.Counter
	for _, key := range keys {
		hs.Trace(alg, s, key, counter.Observe)
	}
	return float64(counter.Iterations) / float64(len(keys))
}
