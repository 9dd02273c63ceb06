package conformance

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	hs "github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
	"github.com/hybridsearch/hybridsearch/internal/order"
	"github.com/hybridsearch/hybridsearch/internal/testkit"
)

// checkIntersectAll is checkJoin for IntersectAll and IntersectSeq. checkUnion calls it, so it gets all of those lists.
func checkIntersectAll[E cmp.Ordered](t require.TestingT, lists [][]E, sorted bool) {
	var want []E
	if len(lists) > 0 {
		want = slices.Clone(slices.MinFunc(lists, func(a, b []E) int { return len(a) - len(b) }))
	}
	if sorted {
		want = slices.DeleteFunc(slices.CompactFunc(want, order.Equal), func(key E) bool {
			return slices.ContainsFunc(lists, func(list []E) bool { _, found := slices.BinarySearch(list, key); return !found })
		})
	}
	given := slices.Clone(lists)
	check := func(name string, got, want []E) {
		if len(got) > len(want) || sorted && !slices.EqualFunc(want, got, order.Equal) {
			require.Failf(backendT{t}, "wrong "+name, "%d keys for %d\n%.600s", len(got), len(want), fmt.Sprint(lists))
		}
	}
	check("IntersectAll", hs.IntersectAll(nil, lists), want)
	exact := place(t, "dst", make([]E, len(want)))[:0]
	got := hs.IntersectAll(exact, lists)
	check("IntersectAll into just enough room", got, want)
	require.Equal(t, cap(exact), cap(got), "dst grew")
	// What dst already has is no part of the result, even where it ends with one of the values.
	for i := 0; i < len(want); i += 1 + len(want)/3 {
		got := hs.IntersectAll([]E{want[i]}, lists)
		check("IntersectAll after a key", got, slices.Concat(want[i:i+1], want))
	}

	seq := hs.IntersectSeq(lists...)
	for _, most := range []int{1, 40, len(want) + 1} {
		got = got[:0:0]
		for value := range seq {
			got = append(got, value)
			if len(got) == most {
				break
			}
		}
		check("IntersectSeq", got, want[:min(most, len(want))])
	}
	require.True(t, slices.EqualFunc(given, lists, func(a, b []E) bool { return len(a) == len(b) }), "reordered the lists")
}

func TestIntersectAll(t *testing.T) {
	assert.Equal(t, []int{7}, hs.IntersectAll([]int{7}, nil))
	assert.Equal(t, []int{7, 7}, hs.IntersectAll([]int{7}, [][]int{{7, 7}, {1, 7, 7}}), "dst is no part of the result")

	// Most values are in every list, and runs of repeats straddle the chunks.
	rng := rand.New(rand.NewPCG(1, 2))
	all := slices.Sorted(slices.Values(append(slices.Repeat(keyset.Even[float64](rng, 700), 3), slices.Repeat([]float64{nan, 0.5}, 600)...)))
	for _, k := range []int{2, 3, 16, 17, 40} {
		lists := make([][]float64, k)
		for i := range lists {
			lists[i] = keyset.Sample(rng, all, 0.8+0.2*rng.Float64())
		}
		arch.OnEachBackend(func() { checkIntersectAll(t, lists, true) })
	}
}

// The long lists are out of order wherever the shortest has no key, which would mislead a walk through two of them.
func TestIntersectAllStartsWithTheShortest(t *testing.T) {
	long := evens(t, 100_000).s
	slices.Reverse(long[2000:2200])
	long[2000] = 1 << 30
	for _, k := range []int{3, 20} {
		for at := range k {
			lists := slices.Repeat([][]int{long}, k)
			lists[at] = []int{10, 180_000}
			lists[(at+1)%k] = long[1:]
			assert.Equal(t, lists[at], hs.IntersectAll(nil, lists))
		}
	}
}

// multiples returns those of step from lo up to hi.
func multiples(step, lo, hi int) (s []int) {
	for v := lo + (step-lo%step)%step; v < hi; v += step {
		s = append(s, v)
	}
	return s
}

// The first value is at each distance from the start, so it begins a chunk for some distance. Dst ends with that value.
func TestIntersectAllAfterItsFirstValue(t *testing.T) {
	for first := 0; first < 2000; first += 2 {
		a := multiples(2, 0, 3000)
		b := slices.Concat([]int{-1}, multiples(1, 0, 3000))
		b = slices.DeleteFunc(b, func(v int) bool { return v%2 == 0 && v != first })
		require.Equal(t, []int{first, first}, hs.IntersectAll([]int{first}, [][]int{a, b}))
	}
}

// Chunks of the shortest list end inside runs of repeats, and the lists agree in some chunks and not in others.
func TestIntersectAllInChunks(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 60 {
		lists := make([][]int, 1+rng.IntN(4))
		for v := 0; v < 4000; {
			share := []float64{1, 1, 0.9, 0.3}[rng.IntN(4)]
			copies := []int{1, 1, 3, 700}[rng.IntN(4)]
			absent := rng.IntN(3 * len(lists))
			for end := v + 1 + rng.IntN(1500)/copies; v < end; v++ {
				for i := range lists {
					if i != absent && rng.Float64() < share {
						lists[i] = append(lists[i], slices.Repeat([]int{v}, copies)...)
					}
				}
			}
		}
		arch.OnEachBackend(func() { checkIntersectAll(t, lists, true) })
	}
}

// The two shorter lists share nothing until the longest has keys again. In that gap the shortest has a key out of
// order, which every list has, so an intersection that filtered the whole gap would report that key twice.
func TestAnyListMakesTheOthersSkip(t *testing.T) {
	end := multiples(4, 599_000, 600_000)
	a := slices.Concat(multiples(4, 0, 599_000), end)
	b := slices.Concat(slices.DeleteFunc(multiples(1, 0, 599_000), func(v int) bool { return v%2 == 0 }), end)
	c := slices.Concat([]int{-1}, multiples(1, 599_000, 1_000_000))
	for i := 1000; i < 1500; i++ {
		a[i] = end[9]
	}
	assert.Equal(t, end, hs.IntersectAll(nil, [][]int{a, b, c}))
}

// The lists change beyond the values that are taken. A sequence that had read that far would miss the change.
func TestIntersectSeqWorksOnlyALittleAhead(t *testing.T) {
	for _, c := range []struct{ taken, ahead int }{{1, 1}, {10, 1}, {1000, 600}, {30_000, 600}} {
		a, b := multiples(2, 0, 200_000), multiples(2, 0, 200_000)
		seen := 0
		for range hs.IntersectSeq(a, b) {
			seen++
			if seen == c.taken {
				b[seen+c.ahead]++
			}
		}
		assert.Equal(t, len(a)-1, seen)
	}
}

func TestIntersectSeqAllocatesNothing(t *testing.T) {
	lists := slices.Repeat([][]int{multiples(2, 0, 9000), multiples(3, 0, 9000)}, 8)
	count := 0
	assert.Zero(t, testkit.Allocations(func() {
		count = 0
		for range hs.IntersectSeq(lists...) {
			count++
		}
	}))
	assert.Equal(t, 1500, count)
}
