// Asofjoin gives each trade the last quote at or before it, unless that is too old.
package main

import (
	"fmt"
	"time"

	"github.com/hybridsearch/hybridsearch"
)

// asOf returns, for each of times, the position of the last of known that is at or before
// it and within tolerance of it, or -1. Known must ascend. If times do too, this is one
// walk through both.
func asOf(known, times []time.Duration, tolerance time.Duration) []int {
	pos := hybridsearch.UpperBoundBatch(nil, known, times)
	for j, i := range pos {
		// As unsigned numbers, the two cannot be too far apart to subtract.
		if pos[j] = i - 1; i > 0 && uint64(times[j])-uint64(known[i-1]) > uint64(tolerance) {
			pos[j] = -1
		}
	}
	return pos
}

func main() {
	// Times are since the market opened.
	const s = time.Second
	quoteTimes, prices := []time.Duration{2 * s, 5 * s, 5 * s, 20 * s}, []float64{99.5, 99.75, 100, 101}
	tradeTimes := []time.Duration{1 * s, 2 * s, 8 * s, 9 * s, 21 * s}
	for j, i := range asOf(quoteTimes, tradeTimes, 3*s) {
		if i < 0 {
			fmt.Printf("%v: no recent quote\n", tradeTimes[j])
		} else {
			fmt.Printf("%v: %.2f, from %v\n", tradeTimes[j], prices[i], quoteTimes[i])
		}
	}
}
