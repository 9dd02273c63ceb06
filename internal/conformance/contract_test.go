package conformance

import (
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	hs "github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
	"github.com/hybridsearch/hybridsearch/internal/testkit"
)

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
	key, keys, sortedKeys, dst := s[777], keyset.Pick(s, 300), s[:300], make([]int, 0, 300)
	u := newSubject(t, s)
	x, err := hs.NewIndex(s)
	require.NoError(t, err)
	read := func(i int) (float64, error) { return s[i], nil }
	rng, out := rand.New(rand.NewPCG(1, 2)), make([]float64, 0, len(s))
	every := [][]float64{keyset.Sample(rng, s, 0.5), keyset.Sample(rng, s, 0.01)}
	hashes := keyset.Records(keyset.Hashes, 100)
	words, ids, many, manyKeys := keyset.Words(300), make([][32]byte, 100), make([]int, 20_000), keyset.Pick(s, 20_000)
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
			hs.IntersectAll(out, [][]float64{s, every[0], every[1]})
			hs.Intersects(every[1][1:], s)
			for range hs.Matches(s, every[0]) {
				continue
			}
		},
		"bytes": func() {
			hs.SearchBytes(hashes, 20, hashes[:20])
			hs.SearchBytesHint(hashes, 20, hashes[400:404], 3)
			hs.UpperBoundBytes(hashes, 20, hashes[:40])
			hs.SearchBytesBatch(dst, hashes, 20, someHashes)
		},
		"a batch that builds a tree": func() { hs.SearchBatch(many[:0], s, manyKeys) },
		"strings": func() {
			hs.Search(words, words[7])
			hs.UpperBoundHint(words, words[7], 100)
			hs.PrefixRange(words, words[7][:1])
			hs.FindBatch(dst, words, words)
			hs.IntersectCount(words, words[1:])
		},
		"fields of bytes": func() {
			hs.SearchBytesField(someHashes, hashes[:20], func(b *[]byte) *[]byte { return b })
			hs.UpperBoundBytesField(ids, [32]byte{1}, func(id *[32]byte) *[32]byte { return id })
			hs.SearchFieldHint(u.records, key, recordKey, 3)
			hs.SearchFieldHint(u.pointers, key, pointerKey, 3)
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
			hs.IntersectAll(pos[:0], [][]int{local[:], local[:]})
			for range hs.IntersectSeq(local[:], local[:]) {
				continue
			}
			var words, some [20]string
			hs.Search(words[:], "a")
			hs.SearchBatch(pos[:0], words[:], words[:])
			hs.Intersect(some[:0], words[:], words[:])
			var data [100]byte
			hs.SearchBytes(data[:], 20, data[:20])
			hs.SearchBytesHint(data[:], 20, data[:20], 2)
			hs.PrefixRange(words[:], "a")
		},
	} {
		assert.Zero(t, testkit.Allocations(call), name)
	}
}

// With -race, this shows that searches share nothing that they write.
func TestConcurrentUse(t *testing.T) {
	s := keyset.Generate[int64](keyset.Lognormal, 50_000)
	keys := keyset.Pick(s, 1000)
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
