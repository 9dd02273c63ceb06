package hybridsearch_test

import (
	"fmt"

	"github.com/hybridsearch/hybridsearch"
)

func ExampleUnion() {
	fmt.Println(hybridsearch.Union(nil, []int{1, 1, 5}, []int{0, 1}, []int{5, 9}))
	// Output: [0 1 5 9]
}

func ExampleIntersectCount() {
	fmt.Println(hybridsearch.IntersectCount([]int{1, 3, 3, 7}, []int{3, 7, 8}))
	// Output: 3
}

func ExampleIntersects() {
	fmt.Println(hybridsearch.Intersects([]string{"admin", "editor"}, []string{"editor", "owner"}))
	// Output: true
}

func ExampleMatches() {
	ordered, quantities := []int{10, 20, 40}, []int{1, 5, 2}
	stocked, prices := []int{20, 30, 40}, []float64{1.5, 9, 4}
	for i, j := range hybridsearch.Matches(ordered, stocked) {
		fmt.Println(ordered[i], float64(quantities[i])*prices[j])
	}
	// Output:
	// 20 7.5
	// 40 8
}
