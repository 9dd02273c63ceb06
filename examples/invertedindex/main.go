// Invertedindex answers "a and b and not c" over a few documents, with one allocation
// for each query.
package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hybridsearch/hybridsearch"
)

// An index lists, for each word, the documents that have it, in ascending order.
type index map[string][]uint32

func newIndex(documents []string) index {
	x := index{}
	for id, text := range documents {
		for _, word := range slices.Compact(slices.Sorted(slices.Values(strings.Fields(text)))) {
			x[word] = append(x[word], uint32(id))
		}
	}
	return x
}

// find returns the documents with every word of all, which must not be empty, and with
// no word of none.
func (x index) find(all, none []string) []uint32 {
	// The result is no longer than the shortest list, so start from that. The copy can
	// then be filtered in place, while the index stays as it is.
	rarest := slices.MinFunc(all, func(a, b string) int { return len(x[a]) - len(x[b]) })
	ids := slices.Clone(x[rarest])
	for _, word := range all {
		if word != rarest {
			ids = hybridsearch.Intersect(ids[:0], ids, x[word])
		}
	}
	for _, word := range none {
		ids = hybridsearch.Difference(ids[:0], ids, x[word])
	}
	return ids
}

func main() {
	documents := []string{
		"tomato soup with basil",
		"pasta with tomato and basil and garlic",
		"garlic bread",
		"tomato and basil salad",
		"tomato juice",
	}
	for _, id := range newIndex(documents).find([]string{"tomato", "basil"}, []string{"garlic"}) {
		fmt.Println(id, documents[id])
	}
}
