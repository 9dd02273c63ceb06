package storage

import (
	"math"
	"math/bits"
	"testing"

	"github.com/stretchr/testify/assert"
)

// A search seldom runs out of slack, so the tests from outside seldom reach these
// states, in which the bound rests on the last position.
func TestProjectLeavesEnoughReadsWithNoSlack(t *testing.T) {
	for reads := 1; reads < bits.UintSize-1; reads++ {
		for short := range 1100 { // past the spacing of the largest floats here
			width := max(1<<reads-short, 2)
			for _, guess := range []float64{0, float64(width)} {
				i := project(guess, uint(width), reads)
				if i <= 0 || i >= width || max(i, width-i) > 1<<(reads-1) {
					t.Fatalf("read %d of %d with %d left", i, width, reads)
				}
			}
		}
	}
}

func TestGuessIsTheMiddleWithoutAFiniteLine(t *testing.T) {
	for _, low := range []float64{math.NaN(), math.Inf(-1)} {
		b := bracket[float64]{key: 1, n: 200, lo: point[float64]{0, low}, hi: point[float64]{100, 2}, old: point[float64]{i: -1}}
		assert.InDelta(t, 50, b.guess(), 0)
	}
}
