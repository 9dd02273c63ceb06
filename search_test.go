package hybridsearch_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	hs "github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
)

// figure2 is the paper's Figure 2.
var figure2 = []struct {
	key        float64
	probes     [][2]int // Inter and Mid in each iteration; -1 for none
	finalCheck int      // the position checked, or -1
}{
	{6.983, [][2]int{{0, -1}}, -1},
	{8.954, [][2]int{{4, 2}, {1, -1}}, -1},
	{11.74, [][2]int{{11, 6}, {4, 2}, {2, -1}}, -1},
	{11.774, [][2]int{{11, 6}, {4, 2}, {3, -1}}, -1},
	{12.192, [][2]int{{12, 6}, {4, -1}}, -1},
	{12.316, [][2]int{{12, 6}, {5, -1}}, -1},
	{12.682, [][2]int{{13, 7}, {6, -1}}, -1},
	{12.752, [][2]int{{13, 7}, {7, -1}}, -1},
	{12.939, [][2]int{{14, 7}, {7, 10}, {8, -1}}, -1},
	{12.962, [][2]int{{14, 7}, {8, 10}, {9, -1}}, -1},
	{13.42, [][2]int{{15, 8}, {9, 11}, {10, -1}}, -1},
	{13.435, [][2]int{{15, 8}, {9, 11}, {11, -1}}, -1},
	{13.99, [][2]int{{16, 8}, {12, -1}}, -1},
	{13.994, [][2]int{{16, 8}, {12, 13}}, 13},
	{14.446, [][2]int{{17, 9}, {15, 12}, {14, -1}}, -1},
	{14.616, [][2]int{{18, 9}, {16, 13}, {15, -1}}, -1},
	{14.634, [][2]int{{18, 9}, {16, -1}}, -1},
	{14.779, [][2]int{{18, 9}, {17, -1}}, -1},
	{14.961, [][2]int{{18, -1}}, -1},
	{15.1, [][2]int{{19, -1}}, -1},
	{15.101, [][2]int{{19, 26}, {20, -1}}, -1},
	{15.151, [][2]int{{19, 26}, {20, 23}, {21, -1}}, -1},
	{15.602, [][2]int{{20, 27}, {22, -1}}, -1},
	{16.115, [][2]int{{21, 27}, {23, -1}}, -1},
	{16.131, [][2]int{{21, 27}, {23, 25}, {24, -1}}, -1},
	{16.388, [][2]int{{22, 28}, {24, 26}, {25, -1}}, -1},
	{17.053, [][2]int{{23, 28}, {27, 26}}, 26},
	{17.235, [][2]int{{24, 29}, {28, 27}}, 27},
	{17.35, [][2]int{{24, 29}, {28, -1}}, -1},
	{17.418, [][2]int{{24, 29}, {29, -1}}, -1},
	{17.575, [][2]int{{25, 29}, {30, -1}}, -1},
	{18.063, [][2]int{{26, 30}, {31, -1}}, -1},
	{18.925, [][2]int{{28, 31}, {32, -1}}, -1},
	{19.207, [][2]int{{28, 31}, {32, 33}}, 33},
	{21.374, [][2]int{{34, -1}}, -1},
}

func figure2Keys() (keys []float64) {
	for _, row := range figure2 {
		keys = append(keys, row.key)
	}
	return keys
}

func TestFigure2(t *testing.T) {
	keys := figure2Keys()
	require.Len(t, keys, 35)
	var hybrid, binary hs.Counter
	for i, row := range figure2 {
		t.Run(fmt.Sprint(row.key), func(t *testing.T) {
			var probes [][2]int
			finalCheck := -1
			got := answerOf(hs.Trace(hs.Hybrid, keys, row.key, func(step hs.Step) {
				if step.Kind == hs.FinalCheck {
					assert.Equal(t, step.Left, step.Right)
					finalCheck = step.Left
				} else {
					probes = append(probes, [2]int{step.Inter, step.Mid})
				}
			}))
			assert.Equal(t, answer{i, true}, got)
			assert.Equal(t, row.probes, probes)
			assert.Equal(t, row.finalCheck, finalCheck)
		})
		hs.Trace(hs.Hybrid, keys, row.key, hybrid.Observe)
		hs.Trace(hs.Binary, keys, row.key, binary.Observe)
	}
	assert.Equal(t, 81, hybrid.Iterations)
	assert.Equal(t, 153, binary.Iterations)

	// The paper's loop, which has no guard, reads a negative index for this key.
	checkSorted(t, keys, []float64{13.191})
}

func TestHybridTakesUnderHalfOfBinarysIterations(t *testing.T) {
	for _, shape := range keyset.Paper {
		s := keyset.Generate[float64](shape, 1_000_000)
		var hybrid, binary int
		for _, key := range sample(s, 5000) {
			hybrid += iterations(hs.Hybrid, s, key)
			binary += iterations(hs.Binary, s, key)
		}
		assert.Less(t, 2*hybrid, binary, shape.Name)
	}
}

// sample returns n keys from s, the same on every run.
func sample[E hs.Number](s []E, n int) []E {
	rng := rand.New(rand.NewPCG(1, 2))
	keys := make([]E, n)
	for j := range keys {
		keys[j] = s[rng.IntN(len(s))]
	}
	return keys
}

func allShapes() []keyset.Shape {
	return slices.Concat(keyset.Paper, []keyset.Shape{keyset.Lognormal}, keyset.Hostile)
}

// These sizes reach interpolation and prefetching, both as plain keys and as
// records. TestSizes takes each threshold from both sides.
func TestLargeInputs(t *testing.T) {
	for _, shape := range allShapes() {
		t.Run(shape.Name, func(t *testing.T) {
			checkLarge(t, keyset.Generate[float64](shape, 300_000))
			checkLarge(t, keyset.Generate[uint32](shape, 300_000))
		})
	}
	checkLarge(t, keyset.Generate[int64](keyset.Exponential, 1_100_000))
	checkLarge(t, append(slices.Repeat([]float64{nan}, 400_000), keyset.Generate[float64](keyset.Uniform, 200_000)...))
	checkLarge(t, keyset.Generate[int16](keyset.Uniform, 600_000))
}

func checkLarge[E hs.Number](t *testing.T, s []E) {
	keys := slices.Concat(around(sample(s, 100)), s[:20], s[len(s)-20:], extremeValues[E]())
	checkSorted(t, s, keys)
}

// Each block stays in order, so the keys still pass the looks that lead to
// interpolation.
func TestLargeUnsortedInputs(t *testing.T) {
	s := keyset.Generate[float64](keyset.Uniform, 300_000)
	keys := append(sample(s, 300), extremeValues[float64]()...)
	slices.Reverse(s[1000:140_000])
	copy(s[200_000:], slices.Repeat(extremeValues[float64](), 5000))
	checkUnsorted(t, s, keys)
}

// A named slice type gives each function the type of slices.BinarySearch.
func TestNamedSliceType(t *testing.T) {
	type ids []uint32
	check := func(search func(ids, uint32) (int, bool)) {
		assert.Equal(t, answer{2, true}, answerOf(search(ids{3, 5, 8, 13}, 8)))
	}
	check(slices.BinarySearch)
	check(hs.HybridSearch)
	check(hs.BinarySearch)
	check(hs.InterpolationSearch)
	check(hs.AdaptiveSearch)
	check(hs.Search)
}

func TestNoAllocations(t *testing.T) {
	s := keyset.Generate[float64](keyset.Uniform, 200_000)
	key, keys, sortedKeys, dst := s[777], sample(s, 300), s[:300], make([]int, 0, 300)
	u := newSubject(t, s)
	x, err := hs.NewIndex(s)
	require.NoError(t, err)
	read := func(i int) (float64, error) { return s[i], nil }
	rng, out := rand.New(rand.NewPCG(1, 2)), make([]float64, 0, len(s))
	every := [][]float64{keyset.Sample(rng, s, 0.5), keyset.Sample(rng, s, 0.01)}
	hashes := keyset.Records(keyset.Hashes, 100)
	words, ids, many, manyKeys := keyset.Words(300), make([][32]byte, 100), make([]int, 20_000), sample(s, 20_000)
	someHashes := slices.Collect(slices.Chunk(hashes, 20))

	for name, call := range map[string]func(){
		"the paper's": func() {
			hs.HybridSearch(s, key)
			hs.BinarySearch(s, key)
			hs.InterpolationSearch(s, key)
			hs.AdaptiveSearch(s, key)
		},
		"Trace":  func() { hs.Trace(hs.Hybrid, s, key, new(hs.Counter).Observe) },
		"Search": func() { hs.Search(s, key) },
		"bounds": func() { hs.UpperBound(s, key); hs.EqualRange(s, key); hs.Floor(s, key) },
		"others": func() { hs.Nearest(s, key); hs.SearchHint(s, key, 5); hs.UpperBoundHint(s, key, 5) },
		"fields": func() { hs.SearchField(u.records, key, recordKey); hs.UpperBoundField(u.pointers, key, pointerKey) },
		"external": func() {
			_, _, _ = hs.SearchExternal(len(s), key, read)
			_, _ = hs.UpperBoundExternal(len(s), key, read)
		},
		"batches": func() { hs.SearchBatch(dst, s, keys); hs.UpperBoundBatch(dst, s, sortedKeys) },
		"Index":   func() { x.Search(key); x.UpperBound(key); x.EqualRange(key); x.Floor(key); x.Nearest(key) },
		"joins": func() {
			hs.Intersect(out, s, every[0])
			hs.Difference(out, every[0], s)
			hs.Intersect(out, every[1], s)
			hs.Union(out, every[0], every[1])
			hs.IntersectCount(s, every[0])
			hs.Intersects(every[1][1:], s)
			for range hs.Matches(s, every[0]) {
				continue
			}
		},
		"bytes": func() {
			hs.SearchBytes(hashes, 20, hashes[:20])
			hs.UpperBoundBytes(hashes, 20, hashes[:40])
			hs.SearchBytesBatch(dst, hashes, 20, someHashes)
		},
		"a batch that builds a tree": func() { hs.SearchBatch(many[:0], s, manyKeys) },
		"strings": func() {
			hs.Search(words, words[7])
			hs.UpperBoundHint(words, words[7], 100)
			hs.FindBatch(dst, words, words)
			hs.IntersectCount(words, words[1:])
		},
		"fields of bytes": func() {
			hs.SearchBytesField(someHashes, hashes[:20], func(b *[]byte) *[]byte { return b })
			hs.UpperBoundBytesField(ids, [32]byte{1}, func(id *[32]byte) *[32]byte { return id })
			hs.SearchFieldBatch(dst, u.pointers, keys, pointerKey)
		},
		"keys on the stack": func() {
			var local [20]int
			var pos [20]int
			hs.Search(local[:], 1)
			hs.HybridSearch(local[:], 1)
			hs.SearchHint(local[:], 1, 1)
			hs.SearchBatch(pos[:0], local[:], local[:])
			hs.FindBatch(pos[:0], local[:], local[:])
			hs.Intersect(pos[:0], local[:], local[:])
			hs.Union(pos[:0], local[:], local[:])
			hs.Union(pos[:0], local[:])
			hs.Union(pos[:0], local[:], nil, local[:])
			hs.IntersectCount(local[:], local[:])
			var words, some [20]string
			hs.Search(words[:], "a")
			hs.SearchBatch(pos[:0], words[:], words[:])
			hs.Intersect(some[:0], words[:], words[:])
			var data [100]byte
			hs.SearchBytes(data[:], 20, data[:20])
		},
	} {
		assert.Zero(t, allocations(call), name)
	}
}

// With -race, this shows that searches share nothing that they write.
func TestConcurrentUse(t *testing.T) {
	s := keyset.Generate[int64](keyset.Lognormal, 50_000)
	keys := sample(s, 1000)
	x, err := hs.NewIndex(s)
	require.NoError(t, err)
	want := hs.SearchBatch(nil, s, keys)
	var wg sync.WaitGroup
	for range 4 {
		wg.Add(1)
		go func() {
			defer wg.Done()
			assert.Equal(t, want, x.SearchBatch(nil, keys))
			assert.Equal(t, want, hs.SearchBatch(nil, s, keys))
			for j, key := range keys {
				assert.Equal(t, answer{want[j], true}, answerOf(x.Search(key)))
				assert.Equal(t, answer{want[j], true}, answerOf(hs.Search(s, key)))
				assert.Equal(t, answer{want[j], true}, answerOf(hs.HybridSearch(s, key)))
			}
		}()
	}
	wg.Wait()
}
