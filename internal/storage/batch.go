package storage

import (
	"cmp"
	"context"
	"slices"

	"github.com/hybridsearch/hybridsearch/internal/order"
)

// Positions finds the first position of each key, and stores them in the slice that extend returns. On
// an error it does not call extend.
func (f *File[K]) Positions(ctx context.Context, keys []K, extend func() []int) error {
	queries, err := f.findAll(ctx, keys, nil)
	if err != nil {
		return err
	}
	pos := extend()
	for _, q := range queries {
		pos[q.index] = q.position
	}
	return nil
}

// FindRecords calls found, in the caller's goroutine, with a copy of the first record of each key
// that is there.
func (f *File[K]) FindRecords(ctx context.Context, keys []K, found func(j int, record []byte)) error {
	_, err := f.findAll(ctx, keys, func(h hit) { found(h.index, slices.Clone(h.record)) })
	return err
}

// A hit is the first record of a key that was found, and that key's index in the batch.
type hit struct {
	index  int
	record []byte
}

// findAll answers a query for each key. It passes their hits to found, unless that is nil.
func (f *File[K]) findAll(ctx context.Context, keys []K, found func(hit)) ([]query[K], error) {
	if len(keys) > 0 && f.blocks > 0 && ctx.Err() != nil {
		return nil, ctx.Err()
	}
	queries := sortedQueries(ctx, keys)
	return queries, f.runWorkers(ctx, f.newTask(queries, order.Lower), found)
}

// sortedQueries returns a query for each key, sorted by key. If ctx ends, they may be left unsorted.
func sortedQueries[K order.Key](ctx context.Context, keys []K) []query[K] {
	queries := make([]query[K], len(keys))
	for j, key := range keys {
		queries[j] = query[K]{key: key, index: j}
	}
	const comparisonsPerCheck = 1 << 14
	ended := false
	comparisons := 0
	slices.SortFunc(queries, func(a, b query[K]) int {
		comparisons++
		if ended || comparisons%comparisonsPerCheck == 0 && ctx.Err() != nil {
			ended = true
			return 0 // calling all keys equal makes the sort end quickly
		}
		return cmp.Compare(a.key, b.key)
	})
	return queries
}
