// Invertedindex answers queries of AND, OR and NOT over a few documents, counts their hits, and
// scores the first of those without finding the rest.
package main

import (
	"fmt"
	"iter"
	"strings"

	"github.com/hybridsearch/hybridsearch"
)

// The postings of a word are the documents that have it, in ascending order, and how often each
// has it.
type postings struct {
	ids    []uint32
	counts []int
}

type index map[string]postings

func newIndex(documents []string) index {
	x := index{}
	for id, text := range documents {
		counts := map[string]int{}
		for _, word := range strings.Fields(text) {
			counts[word]++
		}
		for word, n := range counts {
			x[word] = postings{append(x[word].ids, uint32(id)), append(x[word].counts, n)}
		}
	}
	return x
}

func (x index) lists(words []string) (lists [][]uint32) {
	for _, word := range words {
		lists = append(lists, x[word].ids)
	}
	return lists
}

// withAll returns the documents with every word of all, and with no word of none.
func (x index) withAll(all, none []string) []uint32 {
	ids := hybridsearch.IntersectAll(nil, x.lists(all))
	for _, word := range none {
		ids = hybridsearch.Difference(ids[:0], ids, x[word].ids)
	}
	return ids
}

// firstWithAll returns the first n documents with all of words, and does not intersect the rest of their lists.
func (x index) firstWithAll(n int, words ...string) []uint32 {
	return first(n, hybridsearch.IntersectSeq(x.lists(words)...))
}

// firstWithAny returns the first n documents with any of words. For all such documents, call Union.
func (x index) firstWithAny(n int, words ...string) []uint32 {
	return first(n, hybridsearch.NewCursor(x.lists(words)...).All())
}

// first returns the first n of ids. N must be positive.
func first(n int, ids iter.Seq[uint32]) (kept []uint32) {
	for id := range ids {
		kept = append(kept, id)
		if len(kept) == n {
			break
		}
	}
	return kept
}

type hit struct {
	id    uint32
	score int
}

// firstHits returns up to n documents with both words, each scored by how often it has them.
func (x index) firstHits(one, other string, n int) (hits []hit) {
	a, b := x[one], x[other]
	for i, j := range hybridsearch.Matches(a.ids, b.ids) {
		if len(hits) == n {
			break
		}
		hits = append(hits, hit{a.ids[i], a.counts[i] + b.counts[j]})
	}
	return hits
}

func main() {
	documents := []string{
		"tomato soup with basil",
		"pasta with tomato and basil and garlic and more basil",
		"garlic bread",
		"tomato and basil salad",
		"tomato juice",
	}
	x := newIndex(documents)
	fmt.Println("tomato AND basil AND NOT garlic:", x.withAll([]string{"tomato", "basil"}, []string{"garlic"}))
	fmt.Println("the first of tomato AND basil AND with:", x.firstWithAll(1, "tomato", "basil", "with"))
	fmt.Println("the first 3 of soup OR salad OR garlic:", x.firstWithAny(3, "soup", "salad", "garlic"))
	count := hybridsearch.IntersectCount(x["tomato"].ids, x["basil"].ids)
	fmt.Println("tomato AND basil:", count, "hits, starting with")
	for _, h := range x.firstHits("tomato", "basil", 2) {
		fmt.Printf("  %s (score %d)\n", documents[h.id], h.score)
	}
}
