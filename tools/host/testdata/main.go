// This program calls the library as a user's does, from a module of its own.
package main

import (
	"os"

	hs "github.com/hybridsearch/hybridsearch"
)

type row[E hs.Number] struct {
	_   string
	key E
}

func first[A, B any](a A, _ B) A { return a }

//go:noinline
func use[E hs.Number](s []E, key E) int {
	rows := make([]row[E], len(s))
	x := first(hs.NewIndex(s))
	return first(hs.Search(s, key)) + first(hs.HybridSearch(s, key)) + hs.UpperBound(s, key) + first(hs.Floor(s, key)) +
		first(hs.SearchField(rows, key, func(r *row[E]) *E { return &r.key })) +
		hs.UpperBoundField(rows, key, func(r *row[E]) *E { return &r.key }) +
		first(hs.SearchHint(s, key, 1)) + hs.UpperBoundHint(s, key, 1) + len(hs.Intersect(nil, s, s)) +
		first(x.Search(key)) + x.UpperBound(key) + first(x.Floor(key)) +
		len(hs.Union(nil, s, s)) + hs.IntersectCount(s, s) +
		first(hs.SearchField(make([]*E, len(s)), key, func(p **E) *E { return *p })) +
		int(first(hs.NewCursor(s, s).Next())) + len(hs.UpperBoundBatch(nil, s, s)) + len(x.FindBatch(nil, s))
}

//go:noinline
func loop(s, keys []int64) (n int) {
	for _, key := range keys {
		n += first(hs.Search(s, key))
	}
	return n
}

func main() {
	n := len(os.Args)
	data := []byte(os.Args[0])
	n += first(hs.SearchBytes(data, n, data)) + len(hs.SearchBytesBatch(nil, data, n, [][]byte{data}))
	n += first(hs.Search(os.Args, "a")) + len(hs.SearchBatch(nil, os.Args, os.Args))
	n += loop(nil, nil)
	os.Exit(use(make([]uint32, n), 1) + use(make([]int64, n), 1) + use(make([]float64, n), 1))
}
