package hybridsearch_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	hs "github.com/hybridsearch/hybridsearch"
)

func steps[E hs.Number](alg hs.Algorithm, s []E, key E) (all []hs.Step) {
	hs.Trace(alg, s, key, func(step hs.Step) { all = append(all, step) })
	return all
}

func iteration(left, right, inter, mid int) hs.Step {
	return hs.Step{Kind: hs.Iteration, Left: left, Right: right, Inter: inter, Mid: mid}
}

func finalCheck(left, right int) hs.Step {
	return hs.Step{Kind: hs.FinalCheck, Left: left, Right: right, Inter: -1, Mid: -1}
}

func resolve(left, right, mid int) hs.Step {
	return hs.Step{Kind: hs.Resolve, Left: left, Right: right, Inter: -1, Mid: mid}
}

func TestSteps(t *testing.T) {
	skewed := []float64{0, 1, 2, 3, 4, 5, 6, 7, 8, 90}
	mirrored := []float64{0, 82, 83, 84, 85, 86, 87, 88, 89, 90}
	for _, c := range []struct {
		name string
		alg  hs.Algorithm
		s    []float64
		key  float64
		want []hs.Step
	}{
		{"binary rounds down", hs.Binary, skewed, 0, []hs.Step{iteration(0, 9, -1, 4), iteration(0, 3, -1, 1), iteration(0, 0, -1, 0)}},
		{"binary has no final check", hs.Binary, []float64{1}, 2, []hs.Step{iteration(0, 0, -1, 0)}},
		{"interpolation creeps up", hs.Interpolation, skewed, 2, []hs.Step{iteration(0, 9, 0, -1), iteration(1, 9, 1, -1), iteration(2, 9, 2, -1)}},
		{"interpolation creeps down", hs.Interpolation, mirrored, 86, []hs.Step{iteration(0, 9, 8, -1), iteration(0, 7, 6, -1), iteration(0, 5, 5, -1)}},
		{"adaptive bisects a long right side", hs.Adaptive, skewed, 7, []hs.Step{iteration(0, 9, 0, 5), iteration(6, 9, 6, 8), finalCheck(7, 7)}},
		{"adaptive rounds down there", hs.Adaptive, skewed[1:], 5, []hs.Step{iteration(0, 8, 0, 4)}},
		{"adaptive bisects a long left side", hs.Adaptive, mirrored, 84, []hs.Step{iteration(0, 9, 8, 3)}},
		{"adaptive leaves half on the right", hs.Adaptive, []float64{0, 1, 2, 6, 10}, 6, []hs.Step{iteration(0, 4, 2, -1), iteration(3, 4, 3, -1)}},
		{"adaptive leaves half on the left", hs.Adaptive, []float64{0, 6, 8, 9, 10}, 6, []hs.Step{iteration(0, 4, 2, -1), iteration(0, 1, 1, -1)}},
		{"hybrid keeps a Mid that equals the key on the right", hs.Hybrid, skewed, 4, []hs.Step{iteration(0, 9, 0, 4), iteration(1, 4, 4, -1)}},
		{"hybrid keeps a Mid that equals the key on the left", hs.Hybrid, mirrored, 85, []hs.Step{iteration(0, 9, 8, 4), iteration(4, 7, 4, -1)}},
		{"key below the window", hs.Hybrid, skewed, -1, []hs.Step{finalCheck(0, 9)}},
		{"key above the window", hs.Adaptive, skewed, 91, []hs.Step{finalCheck(0, 9)}},
		{"key in a gap", hs.Interpolation, skewed, 0.5, []hs.Step{iteration(0, 9, 0, -1), finalCheck(1, 9)}},
		{"equal ends take the midpoint", hs.Hybrid, []float64{7, 7, 7, 7, 7, 7}, 7, []hs.Step{iteration(0, 5, 2, -1), resolve(0, 1, 0)}},
		{"so does an infinite first key", hs.Interpolation, []float64{math.Inf(-1), 1, 2, 3, 4}, 2, []hs.Step{iteration(0, 4, 2, -1)}},
		{"and a product that overflows", hs.Interpolation, []float64{0, 1, 1e308, 1.1e308, 1.2e308}, 1e308, []hs.Step{iteration(0, 4, 2, -1)}},
		{"a neighbour that differs is not reported", hs.Binary, []float64{1, 2, 2}, 2, []hs.Step{iteration(0, 2, -1, 1)}},
	} {
		assert.Equal(t, c.want, steps(c.alg, c.s, c.key), c.name)
	}
	for _, alg := range algorithms {
		assert.Empty(t, steps(alg, []int{}, 1), alg)
	}
}

// Dividing before multiplying would miss some of these by one, and taking the
// distances as floats would miss most of the large ones.
func TestEvenlySpacedKeysTakeOneIteration(t *testing.T) {
	for _, first := range []int64{0, math.MaxInt64 - 10_000} {
		s := make([]int64, 1000)
		for i := range s {
			s[i] = first + int64(7*i)
		}
		for _, alg := range []hs.Algorithm{hs.Hybrid, hs.Interpolation, hs.Adaptive} {
			for i, key := range s {
				require.Equal(t, []hs.Step{iteration(0, 999, i, -1)}, steps(alg, s, key))
			}
		}
	}
}

func TestResolveIsLogarithmicAndUncounted(t *testing.T) {
	s := make([]int, 1<<16)
	for _, alg := range algorithms {
		assert.LessOrEqual(t, len(steps(alg, s, 0)), 1+16, alg)
		assert.Equal(t, 1, iterations(alg, s, 0), alg)
	}
}

func TestUnknownAlgorithmPanics(t *testing.T) {
	assert.PanicsWithValue(t, "hybridsearch: unknown Algorithm(4)", func() { hs.Trace(4, []int{}, 1, nil) })
	assert.PanicsWithValue(t, "hybridsearch: unknown Algorithm(-1)", func() { hs.Trace(-1, []int{1}, 1, nil) })
}

func TestNames(t *testing.T) {
	for i, name := range []string{"Hybrid", "Binary", "Interpolation", "Adaptive"} {
		assert.Equal(t, name, algorithms[i].String())
	}
	for kind, name := range map[hs.StepKind]string{hs.Iteration: "Iteration", hs.FinalCheck: "FinalCheck", hs.Resolve: "Resolve", 3: "StepKind(3)"} {
		assert.Equal(t, name, kind.String())
	}
}
