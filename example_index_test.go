package hybridsearch_test

import (
	"fmt"

	"github.com/hybridsearch/hybridsearch"
)

func index(keys ...int) *hybridsearch.Index[int] {
	x, err := hybridsearch.NewIndex(keys)
	if err != nil {
		panic(err)
	}
	return x
}

func ExampleIndex_Len() {
	x := index(10, 20, 20, 30)
	fmt.Println(x.Len())
	// Output: 4
}

func ExampleIndex_EqualRange() {
	x := index(10, 20, 20, 30)
	fmt.Println(x.EqualRange(20))
	// Output: 1 3
}

func ExampleIndex_Floor() {
	x := index(10, 20, 20, 30)
	fmt.Println(x.Floor(25))
	// Output: 2 true
}

func ExampleIndex_Nearest() {
	x := index(10, 20, 20, 30)
	fmt.Println(x.Nearest(27))
	// Output: 3 true
}

func ExampleIndex_UpperBoundBatch() {
	x := index(10, 20, 20, 30)
	fmt.Println(x.UpperBoundBatch(nil, []int{20, 5}))
	// Output: [3 0]
}

func ExampleIndex_FindBatch() {
	x := index(10, 20, 20, 30)
	fmt.Println(x.FindBatch(nil, []int{20, 5}))
	// Output: [1 -1]
}
