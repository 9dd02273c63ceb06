package join

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

func goOn(int, int, int, uint64) bool { return true }

// walkOf returns a walk that takes long steps from the start.
func walkOf[E order.Key](a, b []E) *walk[E] { return &walk[E]{a: a, b: b, reach: arch.AgreeKeys} }

func TestEachInterleavingGetsItsMethod(t *testing.T) {
	rng, ids := rand.New(rand.NewPCG(1, 2)), keyset.Generate[uint64](keyset.Uniform, 100_000)
	sample := func(share float64) []uint64 { return keyset.Sample(rng, ids, share) }
	var clusters [2][]uint64
	for i, id := range ids {
		clusters[i/100%2] = append(clusters[i/100%2], id)
	}
	arch.OnEachBackend(func() {
		for _, c := range []struct {
			want method
			a, b []uint64
		}{
			{matching, sample(0.5), sample(0.5)},
			{searchingB, sample(0.01), ids},
			{searchingA, ids, sample(0.01)},
			{galloping, sample(0.995), sample(0.995)},
			{galloping, clusters[0], clusters[1]},
		} {
			x := walkOf(c.a, c.b)
			x.gallop(goOn)
			got := choose[uint64](x.i, x.j, len(c.a)-x.i, len(c.b)-x.j)
			assert.Equal(t, c.want, got, arch.Backend())
			if got != galloping {
				again := x.step(goOn, got)
				assert.True(t, again, "with %s, method %d gave up", arch.Backend(), got)
			}
		}
	})
}

func TestAWrongChoiceOfMatchingPassesFewKeys(t *testing.T) {
	long, short := make([]int, 100_000), make([]int, 20)
	for i := range long {
		long[i], short[i/5000] = i, i
	}
	arch.OnEachBackend(func() {
		for _, x := range []*walk[int]{walkOf(short, long), walkOf(long, short)} {
			assert.False(t, x.step(goOn, matching), arch.Backend())
			assert.Less(t, x.i+x.j, 20*len(short), arch.Backend())
		}
	})
}

// If the visitor stops at the first match, the walk has passed only a few times as many keys as lie before that.
func TestNoStepCostsMuchMoreThanTheWorkBeforeIt(t *testing.T) {
	for _, gaps := range [][2]int{{2, 2}, {2, 200}, {200, 2}} {
		for _, first := range []int{2000, 20_000} {
			// The keys of a are even. Those of b are odd until first, and even from there on.
			var a, b []int
			for key := 0; key < 1e6; key += gaps[0] {
				a = append(a, key)
			}
			for key := 0; key < 1e6; key += gaps[1] {
				b = append(b, key+order.OneIf(key < first))
			}
			arch.OnEachBackend(func() {
				x := walk[int]{a: a, b: b, reach: firstReach}
				x.run(func(_, end, _ int, _ uint64) bool {
					assert.Less(t, a[end-1], 3*first)
					return false
				})
				assert.Less(t, x.reach, 8*first/2, "gaps %v", gaps)
			})
		}
	}
	// Lists that agree all the way are not compared to their ends for the first match.
	ids := keyset.Generate[uint64](keyset.Uniform, 100_000)
	x := walk[uint64]{a: ids, b: ids, reach: firstReach}
	x.run(func(_, end, _ int, _ uint64) bool {
		assert.LessOrEqual(t, end, firstReach+1)
		return false
	})
}

// The walk gives way to two pointers only where both lists are dense with matches.
func TestMatchesGoesBackOnlyWhereTheListsAreAlike(t *testing.T) {
	ids := keyset.Generate[uint64](keyset.Uniform, 10_000)
	tenth := keyset.Sample(rand.New(rand.NewPCG(1, 2)), ids, 0.1)
	yield := func(int, int) bool { return true }
	i, _, _ := Matches(ids, ids, 0, 0, yield)
	assert.Equal(t, alikeRun, i)
	i, _, _ = Matches(tenth, ids, 0, 0, yield)
	assert.Equal(t, len(tenth), i)
}

// A step that passed one repeat at a time would visit each, or would meet the keys that are out
// of order in the middle of a run, where only a walk through all of it looks.
func TestRunsOfRepeatsTakeFewSteps(t *testing.T) {
	const run = 100_000
	for _, values := range []int{1, 3, 8, 9, 40} {
		var a, b []int
		for v := range values {
			a, b = append(a, slices.Repeat([]int{v}, run)...), append(b, v)
			a[v*run+run/2+77] = -1
		}
		arch.OnEachBackend(func() {
			visits, present := 0, 0
			walkOf(a, b).run(func(start, end, _ int, _ uint64) bool {
				visits, present = visits+1, present+end-start
				return true
			})
			assert.Equal(t, values, visits, arch.Backend())
			assert.Equal(t, len(a), present, arch.Backend())
		})
	}
}

func TestAWalkStopsWhenItIsTold(t *testing.T) {
	rng, ids := rand.New(rand.NewPCG(1, 2)), keyset.Generate[uint64](keyset.Uniform, 100_000)
	for _, shares := range [][2]float64{{0.5, 0.5}, {0.01, 1}, {1, 0.01}, {0.99, 0.99}} {
		visits := 0
		walkOf(keyset.Sample(rng, ids, shares[0]), keyset.Sample(rng, ids, shares[1])).run(func(int, int, int, uint64) bool {
			visits++
			return visits < 12
		})
		assert.Equal(t, 12, visits)
	}
}

// A search for the end of a run would pass the lesser keys here, which may be those of a sorted list.
func TestALoneKeyIsPassedWithoutASearch(t *testing.T) {
	assert.Equal(t, 1, passValue([]int{9, 1, 2, 3, 4, 10}))
	assert.Equal(t, 3, passValue([]int{9, 9, 9, 10, 11, 12}))
}
