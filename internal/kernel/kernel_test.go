package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The public package's tests hold every search against an oracle. These reach
// what those cannot: each loop on its own, the thresholds, and whether the
// heuristics do their job.

func onEachBackend(t *testing.T, test func(*testing.T)) {
	OnEachBackend(func() { t.Run(Backend(), test) })
}

// curve fills s with random keys that follow f, which must rise on [0, 1].
func curve[E Number](s []E, f func(u float64) float64) []E {
	rng := rand.New(rand.NewPCG(1, 2))
	u := 0.0
	for i := range s {
		u += rng.ExpFloat64() / float64(len(s)) / 1.1
		s[i] = E(f(min(u, 1)))
	}
	return s
}

func line(u float64) float64     { return 2e9 * u }
func parabola(u float64) float64 { return 1e9 * (u + u*u) }

// probes returns the keys at both ends of s and some between, and their neighbours.
func probes[E Number](s []E) (keys []E) {
	ends := min(len(s), 40)
	for _, key := range slices.Concat(s[:ends], s[len(s)-ends:]) {
		keys = append(keys, key-1, key, key+1)
	}
	for i := 0; i < len(s); i += len(s)/300 + 1 {
		keys = append(keys, s[i], s[i]+1)
	}
	return keys
}

// wantLower fails unless got is the number of keys in s that are less than key.
func wantLower[E Number](t *testing.T, name string, s []E, key E, got int) {
	if want, _ := slices.BinarySearch(s, key); want != got {
		require.Equal(t, want, got, "%s for %v in %d %T keys", name, key, len(s), key)
	}
}

func checkSearch[E Number](t *testing.T, s []E) {
	for _, key := range probes(s) {
		i, found := Search(s, Whole, key, Lower)
		wantLower(t, "Search", s, key, i)
		if found != (i < len(s) && s[i] == key) {
			t.Fatalf("Search for %v in %d keys: found is %t", key, len(s), found)
		}
	}
}

func TestBothSidesOfEachThreshold(t *testing.T) {
	onEachBackend(t, func(t *testing.T) {
		checkThresholds[uint32](t)
		checkThresholds[int64](t)
		checkThresholds[float64](t)
	})
}

func checkThresholds[E Number](t *testing.T) {
	const skewedFrom = 2048 // in bisect_amd64.s
	size := SizeOf[E]()
	for _, f := range []func(float64) float64{line, parabola} {
		for _, n := range []int{countKeys, minTableKeys, skewedFrom, largeBytes / size, farBytes / size, blockBytes / size} {
			s := curve(make([]E, n+1), f)
			for _, s := range [][]E{s[:n-1], s[:n], s} {
				checkSearch(t, s)
			}
		}
	}
}

func TestBothSidesOfEachBatchThreshold(t *testing.T) {
	onEachBackend(t, func(t *testing.T) {
		checkBatchThresholds[uint32](t)
		checkBatchThresholds[float64](t)
	})
}

// A chunk of keys from one end of a window to the other is merged, gathered or
// narrowed, by the window's width.
func checkBatchThresholds[E Number](t *testing.T) {
	s := make([]E, farBytes/SizeOf[E]()+10)
	for i := range s {
		s[i] = E(2 * i)
	}
	for _, width := range []int{mergeWidth, mergeWidth + 1, farBytes/SizeOf[E]() - 1, farBytes / SizeOf[E]()} {
		keys, pos := make([]E, chunkKeys), make([]int, chunkKeys)
		for j := range keys {
			keys[j] = s[5+j*width/(chunkKeys-1)] - E(j%2)
		}
		SearchBatch(pos, s, keys)
		for j, key := range keys {
			wantLower(t, "SearchBatch", s, key, pos[j])
		}
	}
}

// Records this large pass every threshold in bytes with largeKeys of them.
func TestLargeRecords(t *testing.T) {
	type record struct {
		_   [blockBytes / largeKeys]byte
		key int64
	}
	records := make([]record, largeKeys+1)
	place, ok := FieldPlace(&records[0], &records[0].key)
	require.True(t, ok)
	for _, f := range []func(float64) float64{line, parabola, func(u float64) float64 { return math.Floor(9 * u) }} {
		s := curve(make([]int64, len(records)), f)
		for i, key := range s {
			records[i].key = key
		}
		for n := largeKeys - 1; n <= largeKeys+1; n++ {
			for _, key := range probes(s[:n]) {
				i, _ := Search(records[:n], place, key, Lower)
				wantLower(t, "Search", s[:n], key, i)
			}
		}
	}
}

func TestWideScan(t *testing.T) {
	s := make([]uint8, wideKeys)
	for i := range 255 {
		s[len(s)-255+i] = uint8(i + 1)
	}
	// A guess 25 places off is within the wide scan, and not the narrow one.
	for n, want := range map[int]bool{wideKeys - 1: false, wideKeys: true} {
		s := s[len(s)-n:]
		i, ok := interpolate(viewOf(s), 100, n-256+125, 0, false)
		require.Equal(t, want, ok)
		if ok {
			wantLower(t, "interpolate", s, 100, i)
		}
	}
}

func TestFieldPlace(t *testing.T) {
	type pair struct{ a, b int32 }
	var s [3]pair
	for field, want := range map[*int32]bool{&s[0].b: false, &s[1].a: true, &s[1].b: true, &s[2].a: false, nil: false} {
		_, ok := FieldPlace(&s[1], field)
		assert.Equal(t, want, ok)
	}
	_, ok := FieldPlace(&struct{}{}, &s[0].a)
	assert.False(t, ok, "an element of no size")
	_, ok = FieldPlace((*[4]byte)(unsafe.Add(unsafe.Pointer(&s), 2)), &s[0].b)
	assert.False(t, ok, "the field starts inside the element, and ends outside")
	_, ok = FieldPlace((*[6]byte)(unsafe.Pointer(&s)), &s[0].a)
	assert.False(t, ok, "the field would be misaligned in the next element")
}

// A heuristic that always gave up would still get every answer right.
func TestInterpolationSucceedsOnEvenKeys(t *testing.T) {
	onEachBackend(t, func(t *testing.T) {
		s := curve(make([]float64, 1<<20), line)
		mid, slope := len(s)/2, float64(len(s)-1)/(s[len(s)-1]-s[0])
		require.True(t, centred(s[0], s[mid], mid, slope))
		require.True(t, dense(s[mid], s[mid+nearKeys], slope))

		successes := 0
		for i := 500; i < len(s); i += len(s) / 1000 {
			if got, ok := interpolate(viewOf(s), s[i], mid+int((s[i]-s[mid])*slope), slope, true); ok {
				require.Equal(t, i, got)
				successes++
			}
		}
		assert.Greater(t, successes, 980)
	})
}

func TestTheLookRefusesUnevenKeys(t *testing.T) {
	assert.False(t, centred(0, 490_000, 500_000, 1))
	assert.False(t, centred(math.NaN(), 5, 5, 1))
	assert.False(t, centred(math.Inf(-1), 5, 5, 0))
	assert.False(t, dense(7, 7, 1), "a run")
	assert.False(t, dense(0, 10*nearKeys, 1), "a gap")
}

func TestTableSpreadsSkewedKeys(t *testing.T) {
	for name, f := range map[string]func(u float64) float64{
		"even":        line,
		"heavy tail":  func(u float64) float64 { return 1e3 / (1.0001 - u) },
		"around zero": func(u float64) float64 { return math.Pow(u-0.5, 5) },
		"clusters":    func(u float64) float64 { return math.Floor(50*u)*1e6 + u },
		"long runs":   func(u float64) float64 { return math.Floor(100 * u * u) },
	} {
		s := curve(make([]float64, 100_000), f)
		s[len(s)-1] = math.Inf(1)
		table := NewTable(s)
		assert.LessOrEqual(t, table.width, 2*scanKeys, name)

		crowded := 0
		for _, key := range s {
			c := table.root.child(rank(key))
			for range table.depth {
				c = table.nodes[c].child(rank(key))
			}
			if i, _ := slices.BinarySearch(s, key); i >= int(table.cells[c])+table.width {
				crowded++
			}
		}
		assert.Less(t, crowded, len(s)/10, name)
	}
}
