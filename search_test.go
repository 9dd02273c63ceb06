package hybridsearch_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	hs "github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
)

var algorithms = []hs.Algorithm{hs.Hybrid, hs.Binary, hs.Interpolation, hs.Adaptive}

// An answer is a position, and whether a key is there.
type answer struct {
	I  int
	OK bool
}

func answerOf(i int, ok bool) answer { return answer{i, ok} }

func iterations[E hs.Number](alg hs.Algorithm, s []E, key E) int {
	var c hs.Counter
	hs.Trace(alg, s, key, c.Observe)
	return c.Iterations
}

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
	for _, alg := range algorithms {
		assert.Equal(t, answer{10, false}, answerOf(hs.Trace(alg, keys, 13.191, nil)), alg)
	}
}

func TestHybridTakesUnderHalfOfBinarysIterations(t *testing.T) {
	for _, shape := range keyset.Paper {
		s := keyset.Generate[float64](shape, 1_000_000)
		var hybrid, binary int
		for _, key := range keyset.Pick(s, 5000) {
			hybrid += iterations(hs.Hybrid, s, key)
			binary += iterations(hs.Binary, s, key)
		}
		assert.Less(t, 2*hybrid, binary, shape.Name)
	}
}

// Section 4 of the paper says so. With floats, the formula alone can fall just short of the last position.
func TestTheFirstAndLastKeysTakeOneIteration(t *testing.T) {
	arrays := [][]float64{{0, 0.1, 0.2, 0.7}, {0, 1, 1e308}}
	for n := 2; n < 500; n++ {
		arrays = append(arrays, keyset.Generate[float64](keyset.Paper[n%3], n))
	}
	for _, alg := range []hs.Algorithm{hs.Hybrid, hs.Interpolation, hs.Adaptive} {
		for _, s := range arrays {
			require.Equal(t, 1, iterations(alg, s, s[0]), "%v, first of %d keys", alg, len(s))
			require.Equal(t, 1, iterations(alg, s, s[len(s)-1]), "%v, last of %d keys", alg, len(s))
		}
	}
}
