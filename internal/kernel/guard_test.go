//go:build linux || darwin

package kernel

import (
	"math"
	"math/rand/v2"
	"os"
	"runtime/debug"
	"slices"
	"syscall"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"
)

// A fence is memory between two pages that fault when touched.
type fence []byte

func newFence(t *testing.T, size int) fence {
	page := os.Getpagesize()
	size = (size + page - 1) / page * page
	all, err := syscall.Mmap(-1, 0, size+2*page, syscall.PROT_NONE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, syscall.Munmap(all)) })
	inside := all[page : page+size]
	require.NoError(t, syscall.Mprotect(inside, syscall.PROT_READ|syscall.PROT_WRITE))
	return inside
}

// against returns a copy of s that touches the first guard page, or the last.
func against[E Number](f fence, s []E, last bool) []E {
	all := unsafe.Slice((*E)(unsafe.Pointer(&f[0])), len(f)/SizeOf[E]())
	if last {
		all = all[len(all)-len(s):]
	}
	return all[:copy(all, s):len(s)]
}

func TestGuardPagesFault(t *testing.T) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	f := newFence(t, 1)
	for last, stray := range map[bool]int{false: -1, true: 1} {
		v := viewOf(against(f, []int{1}, last))
		require.Panics(t, func() { t.Log(v.at(stray)) })
	}
}

func TestAgainstGuardPages(t *testing.T) {
	onEachBackend(t, func(t *testing.T) {
		for _, last := range []bool{false, true} {
			checkFenced[uint64](t, last)
			checkFenced[int64](t, last)
			checkFenced[float64](t, last)
			checkFenced[uint32](t, last)
			checkFenced[int32](t, last)
			checkFenced[float32](t, last)
			checkFenced[uint16](t, last)
		}
	})
}

// checkFenced runs every loop with its keys, the keys sought and its positions each
// against a guard page: first sorted, then shuffled.
func checkFenced[E Number](t *testing.T, last bool) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	sortedFence, keyFence, posFence := newFence(t, blockBytes), newFence(t, 1<<14), newFence(t, 1<<14)
	rng := rand.New(rand.NewPCG(1, 2))

	run := func(s []E, sorted bool) {
		s = against(sortedFence, s, last)
		table, keys := NewTable(s), probes(s)
		keys = slices.Concat(s[:min(len(s), chunkKeys)], keys, s[max(len(s)-chunkKeys, 0):])
		if !sorted { // all but the keys that the looks read
			for i := 1; i < len(s)-1; i += 1 + len(s)/5000 {
				if j := 1 + rng.IntN(len(s)-2); len(s) < largeKeys || min(i, j) > len(s)/2+nearKeys {
					s[i], s[j] = s[j], s[i]
				}
			}
		}
		want := func(name string, s []E, key E, got int) {
			if sorted {
				wantLower(t, name, s, key, got)
			} else if got < 0 || got > len(s) {
				t.Fatalf("%s gave %d in %d keys", name, got, len(s))
			}
		}
		keys = slices.DeleteFunc(keys, IsNaN) // the loops do not take them
		for _, key := range keys {
			checkSingles(s, &table, key, want)
		}
		for _, keys := range [][]E{keys, keys[max(len(keys)-chunkKeys, 0):]} {
			keys = against(keyFence, keys, last)
			pos := against(posFence, make([]int, len(keys)), last)
			for name, batch := range map[string]func(){
				"SearchBatch":       func() { SearchBatch(pos, s, keys) },
				"Table.SearchBatch": func() { table.SearchBatch(pos, keys) },
				"narrowGo":          func() { clear(pos); narrowGo(pos, s, keys, len(s)) },
			} {
				batch()
				for j, key := range keys {
					want(name, s, key, pos[j])
				}
			}
		}
	}

	scale := 1.0
	if SizeOf[E]() == 2 {
		scale = 3e-5
	}
	for _, n := range []int{1, 2, 3, 4, 5, 8, 9, 10, 15, 16, 17, 31, 32, 33, 63, 64, 65, 127, 128, 129, 300, 5000, largeBytes / SizeOf[E]()} {
		s := curve(make([]E, n), func(u float64) float64 { return scale * line(u) })
		run(s, true)
		run(s, false)
	}
	if IsFloat[E]() {
		run(append(slices.Repeat([]E{E(math.NaN())}, 700), curve(make([]E, 300), line)...), true)
	}
	if SizeOf[E]() == 8 {
		s := curve(make([]E, blockBytes/8), parabola)
		run(s, true)
		run(s, false)
	}
}

// checkSingles passes want the answer of each loop that takes one key, and of its twin.
func checkSingles[E Number](s []E, table *Table[E], key E, want func(name string, s []E, key E, got int)) {
	i, _ := Search(s, Whole, key, Lower)
	want("Search", s, key, i)
	i, _ = table.Search(key, Lower)
	want("Table.Search", s, key, i)
	for _, hint := range []int{0, 1, len(s) - scanKeys - 1, len(s) - scanKeys, len(s)} {
		i, _ = SearchHint(s, key, hint)
		want("SearchHint", s, key, i)
	}

	v := viewOf(s)
	for _, far := range []int{0, 64, len(s)} {
		if len(s) >= 4 && far <= len(s) {
			want("bisect", s, key, bisect(v, key, far))
			want("bisectGo", s, key, bisectGo(v, key, far))
		}
	}
	if len(s) >= largeKeys {
		for _, guess := range []int{math.MinInt, 0, len(s), math.MaxInt} {
			if i, ok := interpolate(v, key, guess, 0, false); ok {
				want("interpolate", s, key, i)
			}
		}
	}
	if len(s)%scanKeys == 0 && len(s) <= maxScanWidth {
		want("scanGo", s, key, scanGo(v, key))
		if v.vectorized() {
			want("scanAVX2", s, key, scanAVX2(v.first, v.n, bitsOf(key), kindOf[E]()))
		}
	}
}
