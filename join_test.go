package hybridsearch_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	hs "github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// identical is order.Equal that tells the two zeros apart.
func identical[E hs.Number](a, b E) bool {
	return order.Equal(a, b) && math.Signbit(float64(a)) == math.Signbit(float64(b))
}

// checkJoin holds both joins to an oracle if a and b are sorted, and otherwise to their
// bounds. It gives each no dst, one with just enough room, one with more, and a[:0].
func checkJoin[E hs.Number](t require.TestingT, a, b []E) {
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

			spare := slices.Repeat([]E{77}, len(a)+40)
			got := join(spare[:1], placedA, placedB)
			check("after a key", got[1:])
			require.Same(t, &spare[0], &got[0], "dst grew")
			require.False(t, got[0] != 77 || slices.ContainsFunc(spare[len(got):], func(v E) bool { return v != 77 }), "wrote outside the result")
			require.True(t, slices.EqualFunc(a, placedA, identical) && slices.EqualFunc(b, placedB, identical), "changed a list")

			check("in place", join(placedA[:0], placedA, placedB))
		})
	}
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

func TestJoins(t *testing.T) {
	forEachType(t, func(s typeSuite, t *testing.T) { s.joins(t) })
}

// joins takes samples of the same keys, in proportions that reach every method.
func (suite[E]) joins(t require.TestingT) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{0, 1, 9, 17, 18, 33, 70, 300, 9000} {
		all := append(evenKeys[E](rng, n), extremeValues[E]()[:n%17]...)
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

// Long stretches of each kind follow one another, so the method has to change.
func TestJoinChangesItsMethod(t *testing.T) {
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
