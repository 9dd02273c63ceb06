package storage

import (
	"context"

	"github.com/hybridsearch/hybridsearch/internal/grow"
)

// This file gets blocks: from the cache, or from a request (request.go) that is shared by all the calls that
// want the same blocks. A call never returns the error of a read that another call began. Only the error for
// unsorted keys is shared.

// A call reads for itself once mostFailures requests that it waited for have failed. With a limit of one, a single
// failed read would make all who waited for it read at once.
const mostFailures = 2

// fetch returns one block.
func (f *File[K]) fetch(ctx context.Context, index int) (*block[K], error) {
	for range mostFailures {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		f.mu.Lock()
		if err := f.unsorted; err != nil {
			f.mu.Unlock()
			return nil, err
		}
		if b := f.cache.blocks[index]; b != nil {
			f.cache.use(b)
			f.mu.Unlock()
			return b, nil
		}
		r := f.requestOf(index)
		if r == nil {
			r = f.share(index, index+1)
		}
		caller := r.join()
		f.mu.Unlock()

		var one [1]*block[K]
		if err := f.collect(ctx, r, caller, index, one[:]); err != nil || one[0] != nil {
			return one[0], err
		}
	}
	own, err := f.readAlone(ctx, f.startOf(index), f.startOf(index+1))
	if err != nil {
		return nil, err
	}
	return f.admit(index, own.data, own.held)
}

// collect waits for r, and fills blocks with the blocks from the given index on. It then leaves r. If r ended
// with a failed read that another call began, collect does not fill blocks, and returns no error.
func (f *File[K]) collect(ctx context.Context, r *request, caller, index int, blocks []*block[K]) error {
	defer f.leave(r) // only once the blocks are cached, or a later call would read them again
	outcome, err := f.await(ctx, r, caller)
	switch {
	case err != nil:
		return err
	case outcome.err != nil && outcome.caller == caller:
		return outcome.err
	case outcome.err != nil:
		return nil
	}
	for i := range blocks {
		from := f.startOf(index+i) - r.first
		to := f.startOf(index+i+1) - r.first
		data := outcome.data[from*f.RecordBytes : to*f.RecordBytes]
		held := outcome.held
		if len(data) < len(outcome.data) { // a cached block must not keep the rest of its read in memory
			var own []byte
			own, held = grow.Allocate[byte](len(data))
			data = grow.Append(own[:0], data)
		}
		blocks[i], err = f.admit(index+i, data, held)
		if err != nil {
			return err
		}
	}
	return nil
}

// startOf returns the position of the first record of a block, or f.Records for the block after the last.
func (f *File[K]) startOf(index int) int {
	if index >= f.blocks {
		return f.Records
	}
	return index * f.BlockRecords
}

// admit makes a block of data, caches the block, and adds its span to f.memory. It fails if the block is out
// of order, or contradicts the spans that f remembers. Held is the bytes of heap that data occupies.
func (f *File[K]) admit(index int, data []byte, held int) (*block[K], error) {
	f.mu.Lock()
	digits := f.digits
	f.mu.Unlock()
	s, err := f.spanOf(index, data, &digits)
	if err != nil {
		return nil, f.refuse(err)
	}

	f.mu.Lock()
	before, next := f.memory.around(func(s *span[K]) bool { return s.block >= index })
	if err := f.agreeInRow(before, s, next); err != nil {
		f.mu.Unlock()
		return nil, f.refuse(err)
	}
	defer f.mu.Unlock()
	b := f.cache.blocks[index] // another call may have been first
	if b == nil {
		b = &block[K]{span: s, data: data, dataBytes: held}
		f.digits = f.digits.union(digits)
		f.memory.add(s, f.CacheBytes/2)
	}
	f.cache.use(b)
	f.cache.trim(f.CacheBytes - f.memory.bytes())
	return b, nil
}

// The shared requests are in a linked list, which unlike a map keeps no memory once they have ended. It has one
// request for each read in flight. The caller of these functions holds f.mu.

// share returns a new request for the blocks from first to end-1, which other calls may join.
func (f *File[K]) share(first, end int) *request {
	f.shared = &request{first: f.startOf(first), end: f.startOf(end), next: f.shared}
	return f.shared
}

// requestOf returns the shared request that has a block, or nil.
func (f *File[K]) requestOf(index int) *request {
	start := f.startOf(index)
	r := f.shared
	for r != nil && (start < r.first || start >= r.end) {
		r = r.next
	}
	return r
}

// unshare lets no more calls join r.
func (f *File[K]) unshare(r *request) {
	for link := &f.shared; *link != nil; link = &(*link).next {
		if *link == r {
			*link = r.next
			r.next = nil
			return
		}
	}
}
