package storage

import (
	"context"
	"sort"
)

// This file lets a batch read neighbouring blocks in one request. It does so between two blocks that it knows, if
// interpolation puts a key sought in over half of the blocks between them. So the read brings at most twice the
// bytes that the batch needs.

const (
	// A merged read needs keys sought in half of its blocks, plus spareBlocks. The margin allows for errors
	// of the interpolation, and for scattered keys that happen to be neighbours.
	spareBlocks = 3

	// Interpolation is trusted only if the density of the keys in each known block is within a factor of
	// mostUneven of the mean density between the two.
	mostUneven = 1.5
)

// needsMost reports whether t should read all of its blocks at once.
func (f *File[K]) needsMost(t *task[K]) bool {
	if len(t.queries) < 2 || t.lo.block < 0 || t.hi.block == f.blocks || t.width()-1 > uint(f.longestRead()) {
		return false
	}
	blocks := int(t.width() - 1)
	wanted := min(blocks/2+spareBlocks, blocks)
	if blocks < 2 || len(t.queries) < wanted {
		return false
	}
	r := f.rulerOf(t)
	rise := r.difference(t.lo.last, t.hi.first) / float64(blocks) // in one block
	for _, end := range [...]span[K]{t.lo, t.hi} {
		own := f.slope(r, end)
		if !f.agrees(own, rise) && max(own/rise, rise/own) > mostUneven {
			return false
		}
	}
	needed := 0
	rest := t.queries
	for block := 1; block <= blocks; block++ {
		inBlock := sort.Search(len(rest), func(i int) bool {
			return block < blocks && r.difference(t.lo.last, rest[i].key) > float64(block)*rise
		})
		needed += min(inBlock, 1)
		rest = rest[inBlock:]
	}
	return needed >= wanted
}

// closeIn chooses a pivot that makes a later merged read possible. The queries of t may be dense enough to
// merge, but cover only part of t's blocks, with many unwanted blocks at one end. closeIn then makes the
// query nearest to that end the pivot. Finding the block of that query cuts the unwanted blocks off.
func (f *File[K]) closeIn(t *task[K]) {
	const leastBlocks = 6 // fewer would not repay those reads
	known := t.lo
	if known.block < 0 {
		known = t.hi
	}
	if len(t.queries) < leastBlocks || known.block == f.blocks || f.longestRead() < 2 {
		return
	}
	r := f.rulerOf(t)
	first := t.queries[0].key
	last := t.queries[len(t.queries)-1].key
	extent := r.difference(first, last)
	if blocks := extent / f.slope(r, known); !(blocks >= leastBlocks && blocks <= 2*float64(len(t.queries))) {
		return
	}
	switch {
	case t.hi.block == f.blocks || r.difference(last, t.hi.first) > extent/3:
		t.pivot = len(t.queries) - 1
	case t.lo.block < 0 || r.difference(t.lo.last, first) > extent/3:
		t.pivot = 0
	}
}

// readAll answers all of t with one read. If one of its blocks is cached or is being read, readAll reads nothing, and
// splits t at that block. It returns what step does.
func (f *File[K]) readAll(ctx context.Context, t task[K]) (halves[K], error) {
	first := t.lo.block + 1
	f.mu.Lock()
	for index := first; index < t.hi.block; index++ {
		if f.cache.blocks[index] != nil || f.requestOf(index) != nil {
			f.mu.Unlock()
			return f.splitAt(ctx, t, index)
		}
	}
	r := f.share(first, t.hi.block)
	caller := r.join()
	f.mu.Unlock()

	blocks := make([]*block[K], t.hi.block-first)
	if err := f.collect(ctx, r, caller, first, blocks); err != nil {
		return halves[K]{}, err
	}
	if blocks[0] == nil { // another call joined r, began a read, and failed
		return f.splitAt(ctx, t, first)
	}
	for i := 0; i < len(blocks) && len(t.queries) > 0; i++ {
		rest, err := f.split(ctx, t, blocks[i].span, blocks[i])
		if err != nil {
			return halves[K]{}, err
		}
		t = rest[0] // no block is left before blocks[i], so only one half can have queries
	}
	return halves[K]{}, nil
}
