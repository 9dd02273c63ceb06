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

// checkUnion is checkJoin for a union of any number of lists.
func checkUnion[E cmp.Ordered](t require.TestingT, lists ...[]E) {
	all, placed, sorted := slices.Concat(lists...), make([][]E, len(lists)), true
	for i, list := range lists {
		placed[i], sorted = slices.Clone(list), sorted && slices.IsSorted(list)
		if i < 2 {
			placed[i] = place(t, "ab"[i:i+1], placed[i])
		}
	}
	want := slices.Clone(all)
	if sorted {
		slices.Sort(want)
		want = slices.CompactFunc(want, order.Equal)
	}
	arch.OnEachBackend(func() {
		filler := E('M')
		exact, spare := place(t, "dst", make([]E, len(want))), slices.Repeat([]E{filler}, len(all)+40)
		for how, dst := range [][]E{nil, exact[:0], spare[:1]} {
			got := hs.Union(dst, placed...)
			if result := got[len(dst):]; len(result) > len(all) || sorted && !slices.EqualFunc(want, result, order.Equal) || !sorted && how == 0 && losesAValue(result, lists) {
				require.Failf(backendT{t}, "wrong union", "way %d: %d keys for %d\n%.600s", how, len(result), len(want), fmt.Sprint(lists))
			}
			if cap(dst) > 0 && cap(got) != cap(dst) {
				require.Fail(backendT{t}, "dst grew")
			}
			if how == 2 && (got[0] != filler || slices.ContainsFunc(spare[len(got):], func(v E) bool { return v != filler })) {
				require.Fail(backendT{t}, "wrote outside the result")
			}
		}
		checkCursor(t, placed, want, sorted)
		checkIntersectAll(t, placed, sorted)
	})
	require.True(t, slices.EqualFunc(all, slices.Concat(placed...), identical), "changed a list")
}

// losesAValue reports whether union lacks a value of one of those lists that are sorted.
func losesAValue[E cmp.Ordered](union []E, lists [][]E) bool {
	var sorted []E
	return slices.ContainsFunc(lists, func(list []E) bool {
		return slices.IsSorted(list) && slices.ContainsFunc(list, func(key E) bool {
			if sorted == nil {
				sorted = slices.Sorted(slices.Values(union))
			}
			_, found := slices.BinarySearch(sorted, key)
			return !found
		})
	})
}

func TestMisplacedKeysCostOtherListsNothing(t *testing.T) {
	forEachType(t, typeSuite.misplaced)
	lists := evenLists(60_000, 3)
	for _, key := range []int64{1 << 60, 0} {
		for _, at := range []int{0, 130, 6144, 19_999} {
			first := slices.Clone(lists[0])
			first[at] = key
			checkUnion(t, first, lists[1], lists[2])
		}
	}
}

// misplaced puts extreme values, and keys from elsewhere, into one of some lists that interleave.
func (suite[E]) misplaced(t *testing.T) {
	rng, extremes := rand.New(rand.NewPCG(1, 2)), extremeValues[E]()
	for round := range 150 {
		n := []int{12, 100, 1000}[round%3]
		if round < 3 {
			n = 9000
		}
		all := slices.Sorted(slices.Values(append(keyset.Even[E](rng, 3*n), extremes[:round%2*4]...)))
		lists := randomLists(rng, all, 2+rng.IntN(9), n)
		spoiled := lists[rng.IntN(len(lists))]
		for range 1 << rng.IntN(6) {
			spoiled[rng.IntN(n)] = []E{extremes[0], extremes[rng.IntN(len(extremes))], all[rng.IntN(len(all))]}[rng.IntN(3)]
		}
		checkUnion(t, lists...)
	}
}

func TestUnionOfMany(t *testing.T) {
	assert.Equal(t, []uint8{0, 1, 255}, hs.Union(nil, []uint8{1, 1, 255}, []uint8{0, 1}, []uint8{255, 255}))
	assert.Equal(t, []int{7}, hs.Union([]int{7}))
	assert.Equal(t, []int{7, 7}, hs.Union([]int{7}, []int{7, 7}), "dst is no part of the union")

	rng := rand.New(rand.NewPCG(1, 2))
	floats := slices.Sorted(slices.Values(append(keyset.Even[float64](rng, 500), slices.Repeat(extremeValues[float64](), 3)...)))
	ids, words := slices.Sorted(slices.Values(keyset.Even[uint16](rng, 3000))), keyset.Words(300)
	for _, k := range []int{1, 3, 4, 5, 9, 200} {
		checkUnion(t, someSamples(rng, floats, k)...)
		checkUnion(t, someSamples(rng, ids, k)...)
		checkUnion(t, someSamples(rng, words, k)...)
		checkUnion(t, someSamples(rng, keyset.Pick(ids, 300), k)...)
	}
	checkUnion(t, append(make([][]int, 100_000), []int{1, 2})...)
}

// Long lists are united a range of values at a time.
func TestUnionOfManyLongLists(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	floats := slices.Sorted(slices.Values(append(keyset.Even[float64](rng, 9000), slices.Repeat(extremeValues[float64](), 1500)...)))
	ids := keyset.Even[int32](rng, 40_000)
	for _, k := range []int{3, 5, 20} {
		checkUnion(t, append(someSamples(rng, floats, k), floats)...)
		checkUnion(t, append(someSamples(rng, ids, k), ids[:1], ids[30_000:], ids[:20_000])...)
		checkUnion(t, slices.Collect(slices.Chunk(ids, len(ids)/k))...)
	}
	// Slabs that suit a bitmap come before and after some that do not, and have different ranges.
	lists := make([][]int32, 20)
	for i, id := 0, int32(-40_000); i < 90_000; i, id = i+1, id+rng.Int32N([]int32{3, 1000, 9}[i/30_000]) {
		k := rng.IntN(len(lists))
		lists[k] = append(lists[k], id)
	}
	checkUnion(t, lists...)
	checkUnion(t, slices.Repeat([][]uint8{keyset.Even[uint8](rng, 9000)}, 4)...)
	checkUnion(t, slices.Repeat([][]int{slices.Repeat([]int{7}, 9000)}, 3)...)
	checkUnion(t, slices.Repeat([][]string{keyset.Words(6000)}, 3)...)

	rng.Shuffle(len(floats), func(i, j int) { floats[i], floats[j] = floats[j], floats[i] })
	checkUnion(t, floats, floats[:9000], floats[100:200], slices.Sorted(slices.Values(floats)))
}

func TestUnionNeedsLittleScratchMemory(t *testing.T) {
	rng, ids := rand.New(rand.NewPCG(1, 2)), keyset.Generate[int64](keyset.Uniform, 500_000)
	lists, dst := [][]int64{keyset.Sample(rng, ids, 0.3), ids, keyset.Sample(rng, ids, 0.5), ids[1000:]}, make([]int64, 0, len(ids))
	_, scratch := testkit.Allocated(func() { hs.Union(dst, lists...) })
	assert.Less(t, scratch, 8*len(ids)/4)

	// Lists that suit a bitmap need less than a byte for each key, in slabs or not.
	for _, n := range []int{4000, len(ids)} {
		dense := make([][]int64, 16)
		for id := range int64(n) {
			dense[id%16] = append(dense[id%16], id)
		}
		_, scratch = testkit.Allocated(func() { hs.Union(dst, dense...) })
		assert.Less(t, scratch, n/2)
	}
}

// someSamples returns k samples of s, from empty to whole.
func someSamples[E cmp.Ordered](rng *rand.Rand, s []E, k int) (lists [][]E) {
	for range k {
		lists = append(lists, keyset.Sample(rng, s, []float64{0, 0.01, 0.1, 0.5, 1}[rng.IntN(5)]))
	}
	return lists
}

// denseUnions unites many lists of neighbouring values, which for integers takes a bitmap.
func (suite[E]) denseUnions(t require.TestingT) {
	rng, ends := rand.New(rand.NewPCG(1, 2)), extremeValues[E]()
	for _, span := range []int{1, 64, 65, 129, 1000} {
		for _, least := range []E{ends[0], middle[E]() - E(span/2), ends[len(ends)-1] - E(span-1)} {
			lists := make([][]E, 12)
			for i := range lists {
				lists[i] = []E{least + E(i%2*(span-1))}
				for range rng.IntN(span/5 + 3) {
					lists[i] = append(lists[i], least+E(rng.IntN(span)))
				}
				slices.Sort(lists[i])
			}
			checkUnion(t, lists...)
			lists[0] = slices.Concat(lists[0], ends, lists[0]) // out of order, and out of the range of its ends
			checkUnion(t, lists...)
		}
	}
}

// The lists end at many places inside a word of the bitmap, which one slab leaves for the next.
func TestUnionOfDenseListsInManySlabs(t *testing.T) {
	rng, lists := rand.New(rand.NewPCG(1, 2)), make([][]uint32, 9)
	for id := range uint32(600_000) {
		if k := rng.IntN(2 * len(lists)); k < len(lists) {
			lists[k] = append(lists[k], id)
		}
	}
	checkUnion(t, lists...)
}

func TestUnionOfVeryManyShortLists(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, length := range []int{1, 3, 20, 40} {
		n := 30_000 / length
		sparse, words := keyset.Even[int64](rng, n*length), keyset.Words(3000)
		floats := append(keyset.Even[float32](rng, 1000), extremeValues[float32]()...)
		checkUnion(t, slices.Collect(slices.Chunk(sparse, length))...)
		checkUnion(t, slices.Collect(slices.Chunk(slices.Repeat([]int64{7}, 999), length))...)
		checkUnion(t, randomLists(rng, sparse, n, length)...)
		checkUnion(t, randomLists(rng, keyset.Even[uint16](rng, 9000), n, length)...)
		checkUnion(t, randomLists(rng, floats, n, length)...)
		checkUnion(t, randomLists(rng, words, n/10, length)...)
	}
}

// randomLists returns n sorted lists, each with length random elements of from.
func randomLists[E cmp.Ordered](rng *rand.Rand, from []E, n, length int) [][]E {
	lists := make([][]E, n)
	for i := range lists {
		for range length {
			lists[i] = append(lists[i], from[rng.IntN(len(from))])
		}
		slices.Sort(lists[i])
	}
	return lists
}

func TestUnionOfShortListsStaysWithinItsScratchMemory(t *testing.T) {
	const n = 100_000
	rng, dst := rand.New(rand.NewPCG(1, 2)), make([]int64, 0, n)
	lists, empty := randomLists(rng, keyset.Even[int64](rng, n), n, 1), make([][]int64, n)
	_, scratch := testkit.Allocated(func() { hs.Union(dst, lists...) })
	assert.LessOrEqual(t, scratch, 2*8*n+8<<10)
	assert.Zero(t, testkit.Allocations(func() { hs.Union(dst, empty...) }))
}

// On a 32-bit port, the lengths of these lists add up to more than an int holds.
func TestUnionOfOneListManyTimes(t *testing.T) {
	list := slices.Repeat([]float64{1}, 1<<20)
	for i := range 300 {
		list[len(list)-1-i] = float64(1000 - i)
	}
	assert.Equal(t, list[len(list)-301:], hs.Union(nil, slices.Repeat([][]float64{list}, 2048)...))
}

// The first two lists unite to 1, 5, 9, 2, 3, 4, 10 and so on. A search for the end of the run of 5 would pass 9.
func TestUnionSearchesForRepeatsOnlyInARun(t *testing.T) {
	for n := range 6 {
		checkUnion(t, slices.Concat([]int{9}, evens(t, 3).s[:n%3], evens(t, 60).s[5:]), []int{5, 7}, slices.Repeat([]int{5}, 100), []int{1, 5})
		checkUnion(t, slices.Concat([]int{8}, make([]int, 20*n)), evens(t, 60).s[3:], slices.Concat(make([]int, 200), []int{6}))
	}
}

// One list alone fills a slab, and the others have only greater keys.
func TestUnionOfOneLongListAndLaterOnes(t *testing.T) {
	all := evens(t, 60_000).s
	checkUnion(t, all[:50_000], all[50_000:50_001], all[55_000:55_002])
	checkUnion(t, all, all[30_000:30_001], all[55_000:55_002])
}

func TestUnionOfListsThatDoNotOverlap(t *testing.T) {
	rng, dst := rand.New(rand.NewPCG(1, 2)), make([]int, 0, 5000)
	for _, n := range []int{1, 2, 50} {
		all := evens(t, 100*n).s
		all[n] = all[n-1] // two lists share an end
		lists := append(slices.Collect(slices.Chunk(all, n)), nil)
		rng.Shuffle(len(lists), func(i, j int) { lists[i], lists[j] = lists[j], lists[i] })
		checkUnion(t, lists...)
		_, scratch := testkit.Allocated(func() { hs.Union(dst, lists...) })
		assert.Less(t, scratch, 4*8*len(lists), "a few words for each list, and no copy of a long one")

		// This one overlaps another, which is not its neighbour.
		checkUnion(t, append(lists, []int{-9, -8}, []int{1, 3})...)
	}
	checkUnion(t, slices.Repeat([]float64{9}, 9), []float64{nan, nan, 1, 2}, []float64{5, 6})
	checkUnion(t, []float64{nan, 1}, slices.Repeat([]float64{9}, 9), []float64{nan, nan})
}
