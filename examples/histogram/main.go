// Histogram sorts values into bins with one batch, and gets right the two cases that
// are easy to miss: a value on the last edge, and NaN.
package main

import (
	"fmt"
	"math"

	"github.com/hybridsearch/hybridsearch"
)

// A histogram has a bin from each edge up to, but not at, the next. The last bin also
// holds its upper edge, as in NumPy.
type histogram struct {
	bins                  []int
	below, above, missing int
}

// count needs at least two edges, ascending.
func count(edges, values []float64) histogram {
	h := histogram{bins: make([]int, len(edges)-1)}
	// Each answer is how many edges are at or below the value.
	for j, i := range hybridsearch.UpperBoundBatch(nil, edges, values) {
		switch v := values[j]; {
		case math.IsNaN(v): // it is less than every edge, so it would pass for a low value
			h.missing++
		case i == 0:
			h.below++
		case i < len(edges):
			h.bins[i-1]++
		case v == edges[len(edges)-1]:
			h.bins[len(h.bins)-1]++
		default:
			h.above++
		}
	}
	return h
}

func main() {
	edges := []float64{0, 50, 80, 100}
	h := count(edges, []float64{0, 12.5, 50, 79.9, 80, 100, 100, 101, -3, math.NaN()})
	for i, n := range h.bins {
		fmt.Printf("%g to %g: %d\n", edges[i], edges[i+1], n)
	}
	fmt.Printf("below: %d, above: %d, missing: %d\n", h.below, h.above, h.missing)
}
