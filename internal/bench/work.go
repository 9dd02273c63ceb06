package bench

import (
	"fmt"
	"strings"

	hs "github.com/hybridsearch/hybridsearch"
)

// Work says what a job does.
type Work struct {
	Func Func
	Load Load

	Keys  int // how many to draw at a time; 0 for RoundKeys
	Batch int // how many to pass to a batch function at a time; 0 for all
	Row   int // the bytes in a struct, for a search by field: 16, 64 or 256
	Slice int // the keys in each slice, for a cold load
	Step  int // the mean distance from one key to the next, for Walk

	// The keys sought come from this stretch of the sorted keys, as two shares of their number. Zeros mean all.
	From, To float64
}

// With returns the same work for another function.
func (w Work) With(f Func) Work {
	w.Func = f
	return w
}

// String returns the work as it stands in a benchmark's name.
func (w Work) String() string {
	var b strings.Builder
	add := func(name string, n int) {
		if n != 0 {
			fmt.Fprintf(&b, "%s=%d/", name, n)
		}
	}
	add("batch", w.Batch)
	add("row", w.Row)
	add("slice", w.Slice)
	add("step", w.Step)
	return fmt.Sprintf("%sfind=%s/impl=%s", &b, w.Load, w.Func)
}

// A Load is a way to pick the keys to look up, and to use the answers.
type Load int

// The loads. Row, Chained and the cold ones take only Slices, Search and IndexSearch.
const (
	Random      Load = iota // present keys, in random order
	Absent                  // from random gaps between keys, among those with room
	Row                     // random, and each answer reads a 64-byte row of a parallel slice
	Chained                 // each answer chooses the next key
	Popular                 // by Zipf's law with exponent 1.2, scattered through the set
	Creeping                // ascending, each key 16 times
	Recent                  // random among the last 64 keys
	Cold                    // the set is cut into slices, and each lookup is in a random one
	ColdChained             // both cold and chained
	Sorted                  // random, in ascending order
	InStep                  // every key in turn, as when two series have the same times
	Walk                    // each from 0 to twice Step positions after the last
	Repeated                // one key, over and over
	Given                   // those given to NewSet, in their order
)

func (l Load) String() string {
	return [...]string{
		"random", "absent", "row", "chained", "popular", "creeping", "recent", "cold", "cold-chained",
		"sorted", "in-step", "walk", "repeated", "given",
	}[l]
}

// A Func names a function to time, and the way it is called.
type Func string

// The baselines.
const (
	Slices      Func = "slices.BinarySearch"
	SlicesLoop  Func = "slices.BinarySearch-loop" // in place of each call to FindBatch
	SortSearch  Func = "sort.Search"              // with an inline closure
	Galloping   Func = "galloping"                // from the last answer
	TwoPointers Func = "two-pointers"
	SortFind    Func = "sort.Find"
	TwoSearches Func = "sort.Search-twice" // for a prefix
	BytesFunc   Func = "slices.BinarySearchFunc"
)

// The library's functions.
const (
	Hybrid           Func = "HybridSearch"
	Binary           Func = "BinarySearch"
	Interpolation    Func = "InterpolationSearch"
	Adaptive         Func = "AdaptiveSearch"
	Search           Func = "Search"
	SearchLoop       Func = "Search-loop" // in place of each call to SearchBatch
	SearchHint       Func = "SearchHint"
	SearchField      Func = "SearchField"
	SearchFieldBatch Func = "SearchFieldBatch"
	UpperFieldBatch  Func = "UpperBoundFieldBatch"
	SearchBatch      Func = "SearchBatch"
	UpperBoundBatch  Func = "UpperBoundBatch"
	FindBatch        Func = "FindBatch" // for present keys only
	IndexSearch      Func = "Index.Search"
	IndexBatch       Func = "Index.SearchBatch"
	SearchFieldHint  Func = "SearchFieldHint"
	SearchBytes      Func = "SearchBytes"
	SearchBytesHint  Func = "SearchBytesHint"
	SearchBytesBatch Func = "SearchBytesBatch"
	SearchBytesField Func = "SearchBytesField"
	PrefixRange      Func = "PrefixRange"
)

// Paper lists the paper's four algorithms.
var Paper = []Func{Hybrid, Binary, Interpolation, Adaptive}

var algorithms = map[Func]hs.Algorithm{
	Hybrid: hs.Hybrid, Binary: hs.Binary, Interpolation: hs.Interpolation, Adaptive: hs.Adaptive,
}

// givesUpperBound reports whether the loop of f stores upper bounds.
func (f Func) givesUpperBound() bool {
	return f == UpperBoundBatch || f == UpperFieldBatch || f == TwoPointers
}
