// Figure2 prints the paper's Figure 2 from the steps that Trace reports: the
// positions that hybrid search probes for each of 35 keys.
package main

import (
	"fmt"

	"github.com/hybridsearch/hybridsearch"
)

var keys = []float64{
	6.983, 8.954, 11.74, 11.774, 12.192, 12.316, 12.682, 12.752, 12.939,
	12.962, 13.42, 13.435, 13.99, 13.994, 14.446, 14.616, 14.634, 14.779,
	14.961, 15.1, 15.101, 15.151, 15.602, 16.115, 16.131, 16.388, 17.053,
	17.235, 17.35, 17.418, 17.575, 18.063, 18.925, 19.207, 21.374,
}

func main() {
	fmt.Println("index     key  Inter  Mid  Inter  Mid  Inter  Mid")
	var counter hybridsearch.Counter
	for i, key := range keys {
		row := fmt.Sprintf("%5d  %6.3f", i, key)
		hybridsearch.Trace(hybridsearch.Hybrid, keys, key, func(step hybridsearch.Step) {
			counter.Observe(step)
			switch {
			case step.Kind == hybridsearch.FinalCheck:
				row += fmt.Sprintf("  final check of %d", step.Left)
			case step.Mid < 0:
				row += fmt.Sprintf("  %5d", step.Inter)
			default:
				row += fmt.Sprintf("  %5d  %3d", step.Inter, step.Mid)
			}
		})
		fmt.Println(row)
	}
	fmt.Printf("%d iterations, %.2f a key\n", counter.Iterations, float64(counter.Iterations)/float64(len(keys)))
}
