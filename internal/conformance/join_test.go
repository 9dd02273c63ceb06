package conformance

import (
	"cmp"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	hs "github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
	"github.com/hybridsearch/hybridsearch/internal/testkit"
)

// identical is order.Equal that tells the two zeros apart.
func identical[E cmp.Ordered](a, b E) bool {
	return order.Equal(a, b) && (kind.IsString[E]() || kind.Bits(a) == kind.Bits(b))
}

// checkJoin holds every operation on two lists to an oracle if they are sorted, and otherwise
// to its bounds. It gives those that append no dst, one with just enough room, one with more,
// and a[:0].
func checkJoin[E cmp.Ordered](t require.TestingT, a, b []E) {
	checkMatches(t, a, b)
	checkUnion(t, a, b)
	checkUnionInPlace(t, a, b)
	filler := E('M')
	sorted, placedB := slices.IsSorted(a) && slices.IsSorted(b), place(t, "b", slices.Clone(b))
	for name, join := range map[string]func(dst, a, b []E) []E{"Intersect": hs.Intersect[[]E], "Difference": hs.Difference[[]E]} {
		want := slices.DeleteFunc(slices.Clone(a), func(key E) bool {
			_, found := slices.BinarySearch(b, key)
			return found != (name == "Intersect")
		})
		check := func(how string, got []E) {
			if len(got) > len(a) || sorted && !slices.EqualFunc(want, got, identical) {
				require.Failf(backendT{t}, "wrong join", "%s %s of %d and %d keys: %d for %d\na %v\nb %v", name, how, len(a), len(b), len(got), len(want), a[:min(len(a), 60)], b[:min(len(b), 60)])
			}
		}
		arch.OnEachBackend(func() {
			placedA := place(t, "a", slices.Clone(a))
			check("into nil", join(nil, placedA, placedB))
			check("into just enough room", join(place(t, "dst", make([]E, len(want)))[:0], placedA, placedB))

			spare := slices.Repeat([]E{filler}, len(a)+40)
			got := join(spare[:1], placedA, placedB)
			check("after a key", got[1:])
			require.Same(t, &spare[0], &got[0], "dst grew")
			require.False(t, got[0] != filler || slices.ContainsFunc(spare[len(got):], func(v E) bool { return v != filler }), "wrote outside the result")
			require.True(t, slices.EqualFunc(a, placedA, identical) && slices.EqualFunc(b, placedB, identical), "changed a list")

			check("in place", join(placedA[:0], placedA, placedB))
		})
	}
}

// checkMatches is checkJoin for the functions that build no list.
func checkMatches[E cmp.Ordered](t require.TestingT, a, b []E) {
	var want [][2]int
	for i, key := range a {
		if j, found := slices.BinarySearch(b, key); found {
			want = append(want, [2]int{i, j})
		}
	}
	sorted, placedA, placedB := slices.IsSorted(a) && slices.IsSorted(b), place(t, "a", a), place(t, "b", b)
	arch.OnEachBackend(func() {
		for _, most := range []int{1, len(want) / 2, len(a) + 1} {
			got, last := make([][2]int, 0, len(want)), -1
			for i, j := range hs.Matches(placedA, placedB) {
				if i <= last || i >= len(a) || j < 0 || j >= len(b) {
					require.Failf(backendT{t}, "bad match", "%d and %d after %d, in %d and %d keys", i, j, last, len(a), len(b))
				}
				if got, last = append(got, [2]int{i, j}), i; len(got) >= most {
					break
				}
			}
			if want := want[:min(max(most, 1), len(want))]; sorted && !slices.Equal(want, got) {
				require.Equal(backendT{t}, want, got, "Matches")
			}
		}
		n, meet := hs.IntersectCount(placedA, placedB), hs.Intersects(placedA, placedB)
		if n < 0 || n > len(a) || sorted && (n != len(want) || meet != (n > 0)) {
			require.Failf(backendT{t}, "wrong count", "%d, %t for %d matches of %d and %d keys", n, meet, len(want), len(a), len(b))
		}
	})
}

// The built-in append would grow a long dst by a quarter each time, with a copy that holds up the collector.
func TestJoinsDoubleTheirResult(t *testing.T) {
	rng, ids := rand.New(rand.NewPCG(1, 2)), keyset.Generate[int64](keyset.Uniform, 200_000)
	for _, share := range []float64{0.5, 0.02} {
		a := keyset.Sample(rng, ids, share)
		for name, join := range map[string]func() []int64{
			"Intersect":  func() []int64 { return hs.Intersect(nil, ids, a) },
			"Difference": func() []int64 { return hs.Difference(nil, ids, a) },
			"Union":      func() []int64 { return hs.Union(nil, ids, a) },
		} {
			arch.OnEachBackend(func() {
				assert.LessOrEqual(t, testkit.Allocations(func() { join() }), bits.Len(uint(len(join())))+1, name)
			})
		}
	}
}

func TestRepeatsAcrossAJoinsBatches(t *testing.T) {
	var a, b []int
	for i := range 2000 * 64 {
		if b = append(b, i); i%64 == 0 {
			a = append(a, i, i, i)
		}
	}
	assert.Len(t, hs.Intersect(nil, a, b), 6000)
	checkJoin(t, a, b)
	checkJoin(t, b, a)
}

// The list is longer than is copied at once, and dst has too little room.
func TestLongCopies(t *testing.T) {
	s := keyset.Generate[int64](keyset.Uniform, 30_000)
	assert.Equal(t, slices.Concat(s, s), hs.Difference(slices.Clip(s), s, nil))
}

func TestJoinCases(t *testing.T) {
	a, b := []uint8{0, 5, 255}, []uint8{0, 6, 255}
	assert.Equal(t, []uint8{0, 255}, hs.Intersect(nil, a, b))
	assert.Equal(t, []uint8{5}, hs.Difference(nil, a, b))

	got := hs.Intersect(nil, []float64{nan, negativeZero, 2, 2, 3}, []float64{nan, 0, 2})
	assert.True(t, slices.EqualFunc([]float64{nan, negativeZero, 2, 2}, got, identical), "%v", got)

	type ids []int
	assert.Nil(t, hs.Intersect(nil, ids{1}, nil))
	assert.Equal(t, ids{1}, hs.Difference(nil, ids{1}, nil))
}

// joins takes samples of the same keys, in proportions that reach every method.
func (s suite[E]) joins(t require.TestingT) {
	s.denseUnions(t)
	rng := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{0, 1, 9, 17, 18, 33, 70, 300, 9000} {
		all := append(keyset.Even[E](rng, n), extremeValues[E]()[:n%17]...)
		for i := range n / 3 {
			all = append(all, all[i/4]) // repeats
		}
		slices.Sort(all)
		for _, shares := range [][2]float64{{1, 1}, {0.99, 0.99}, {0.5, 0.5}, {0.1, 0.9}, {0.9, 0.1}, {0.03, 1}, {1, 0.03}} {
			a, b := keyset.Sample(rng, all, shares[0]), keyset.Sample(rng, all, shares[1])
			checkJoin(t, a, b)
			// These start in order, to reach a method, and then are not.
			for _, s := range [][]E{a[len(a)/4:], b[len(b)/4:]} {
				rng.Shuffle(len(s), func(i, j int) { s[i], s[j] = s[j], s[i] })
				checkJoin(t, a, b)
			}
		}
	}
}

func TestJoinProperties(t *testing.T) { forEachType(t, typeSuite.joinProperties) }

func (suite[E]) joinProperties(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shared := drawKeys[E](t)
		a, b := append(drawKeys[E](t), shared...), append(drawKeys[E](t), shared[:len(shared)/2]...)
		slices.Sort(a)
		slices.Sort(b)
		checkJoin(t, a, b)
	})
}

// Long stretches that suit different methods follow one another.
func TestJoinOfListsThatChangeTheirDensity(t *testing.T) {
	rng, start := rand.New(rand.NewPCG(1, 2)), uint32(0)
	var a, b []uint32
	for _, shares := range [][2]float64{{0.5, 0.5}, {1, 0.01}, {1, 1}, {0.01, 1}, {0.3, 0.6}, {0, 1}, {0.6, 0.3}, {1, 0}} {
		ids := make([]uint32, 60_000)
		for i := range ids {
			ids[i], start = start, start+1
		}
		a, b = append(a, keyset.Sample(rng, ids, shares[0])...), append(b, keyset.Sample(rng, ids, shares[1])...)
	}
	checkJoin(t, a, b)
}

// A walk through the long list would stop at the first key that is out of order.
func TestIntersectLeapsThroughTheLongerList(t *testing.T) {
	long, short := make([]int, 1_000_000), []int{5, 900_000}
	for i := range long {
		long[i] = i
	}
	for i := 1000; i < 2000; i++ {
		long[i] = math.MaxInt
	}
	assert.Equal(t, short, hs.Intersect(nil, short, long))
	assert.Equal(t, short, hs.Intersect(nil, long, short))
}

// Append would add a quarter to a long dst, in one copy that holds up the collector.
func TestJoinsOfFewKeysDoubleAFullDst(t *testing.T) {
	full, one := make([]int, 100_000), []int{1}
	for _, got := range [][]int{hs.Intersect(full, one, one), hs.Difference(full, one, []int{2}), hs.Union(full, one, one), hs.Union(full, one, one, one)} {
		assert.Equal(t, [2]int{len(full) + 1, 2 * len(full)}, [2]int{len(got), cap(got)})
	}
}
