package conformance

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	hs "github.com/hybridsearch/hybridsearch"
)

func wantNearest[E hs.Number](t *testing.T, s []E, key E, i int) {
	t.Helper()
	assert.Equal(t, answer{i, i >= 0}, answerOf(hs.Nearest(s, key)))
	checkSorted(t, s, []E{key})
}

func TestNearestBreaksTiesDownward(t *testing.T) {
	wantNearest(t, []int{2, 2, 2, 6, 6}, 4, 0)
	wantNearest(t, []int{2, 2, 2, 6, 6}, 5, 3)
	wantNearest(t, []int{2, 2, 2, 6, 6}, 9, 3)
	wantNearest(t, []float64{-1, negativeZero, 0, 1}, 0.5, 1)
}

func TestNearestDoesNotOverflow(t *testing.T) {
	wantNearest(t, []int8{-128, 127}, -1, 0)
	wantNearest(t, []int8{-128, 127}, 0, 1)
	wantNearest(t, []int64{math.MinInt64, math.MaxInt64}, 0, 1)
	wantNearest(t, []uint64{0, math.MaxUint64}, 1<<63, 1)
	wantNearest(t, []float64{-math.MaxFloat64, math.MaxFloat64}, 1e308, 1)
	wantNearest(t, []float64{-inf, math.MaxFloat64}, -math.MaxFloat64, 1)
	wantNearest(t, []float64{-math.MaxFloat64, inf}, math.MaxFloat64, 0)
}

func TestNearestDoesNotRoundIntoATie(t *testing.T) {
	wantNearest(t, []float64{3, 4}, -1e20, 0)
	wantNearest(t, []float64{3, 4}, 1e20, 1)
	wantNearest(t, []float64{-1e-30, 2}, 1, 1)
	wantNearest(t, []float64{1e-30, 2}, 1, 0)
	wantNearest(t, []float32{-1e-30, 2}, 1, 1)
	wantNearest(t, []float64{-math.MaxFloat64, math.MaxFloat64}, math.SmallestNonzeroFloat64, 1)
}

func TestNaNIsNearNothing(t *testing.T) {
	wantNearest(t, []float64{nan, 2}, 1, 1)
	wantNearest(t, []float64{nan, 2}, nan, -1)
	wantNearest(t, []float64{nan, nan}, 1, -1)
}

func TestNearestToInfinity(t *testing.T) {
	wantNearest(t, []float64{nan, 1, 1, 5, 5}, -inf, 1)
	wantNearest(t, []float64{nan, 1, 1, 5, 5}, inf, 3)
	wantNearest(t, []float64{1, inf, inf}, inf, 1)
	wantNearest(t, []float64{-inf, inf}, 7, 0)
}
