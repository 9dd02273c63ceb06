package storage

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/hybridsearch/hybridsearch/internal/grow"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// This file shares reads between goroutines. A call that wants a block which another is reading waits for
// that read, and any read that succeeds serves all who wait. No error passes from one call to another,
// unless the keys are unsorted.
//
// No call starts to wait for a read that seems to hang: one that its own caller or a waiter has given up
// on. So the first waiter to run out of patience reads again, and the others wait for the new read.

const (
	// A call reads for itself once mostFailures reads that it waited for have failed. With a limit of
	// one, a single cancelled read would make all who waited for it read at once.
	mostFailures = 2

	// A waiter gives up on a read that has taken leastPatience, or patience times as long as the File's
	// usual read if that is longer.
	leastPatience, patience = time.Second, 4
)

// A wantedBlock is a block that is not cached, and that some calls are reading or waiting for.
type wantedBlock[K order.Key] struct {
	calls  int
	latest *pendingRead // the read that started last

	served chan struct{} // closed when block is set
	block  *block[K]
}

// A pendingRead is one call's read of one wantedBlock, or of several in a row.
type pendingRead struct {
	ctx            context.Context
	start, overdue time.Time
	abandoned      bool          // whether it has failed, or a waiter has given up on it
	failed         chan struct{} // closed if it fails or panics
}

// fetch returns a block: from the cache, from another goroutine's read, or from a read of its own.
func (f *File[K]) fetch(ctx context.Context, index int) (*block[K], error) {
	for failures := 0; ; {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		b, w, r, own, err := f.want(ctx, index, failures < mostFailures)
		if b != nil || err != nil {
			return b, err
		}
		if own {
			blocks, err := f.readBlocks(index, []*wantedBlock[K]{w}, r)
			if err != nil {
				return nil, err
			}
			return blocks[0], nil
		}
		b, failed := f.wait(ctx, index, w, r)
		if b != nil {
			return b, nil
		}
		failures += order.OneIf(failed)
	}
}

// want returns the block if it is cached. Otherwise it counts the caller among those that want the
// block, and returns a read: the caller's own to make, or another's to wait for.
func (f *File[K]) want(ctx context.Context, index int, mayWait bool) (cached *block[K], w *wantedBlock[K], r *pendingRead, own bool, err error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.unsorted != nil {
		return nil, nil, nil, false, f.unsorted
	}
	if b := f.cache.blocks[index]; b != nil {
		f.cache.use(b)
		return b, nil, nil, false, nil
	}
	w = f.join(index)
	if r = w.latest; mayWait && r != nil && !r.abandoned && r.ctx.Err() == nil {
		return nil, w, r, false, nil
	}
	w.latest = f.newRead(ctx)
	return nil, w, w.latest, true, nil
}

// fetchAll returns the blocks from first to end-1, from one read. If one of them is cached or is being
// read, it reads nothing, and returns the number of that block instead.
func (f *File[K]) fetchAll(ctx context.Context, first, end int) (blocks []*block[K], taken int, err error) {
	f.mu.Lock()
	for index := first; index < end; index++ {
		if f.cache.blocks[index] != nil || f.wanted[index] != nil {
			f.mu.Unlock()
			return nil, index, nil
		}
	}
	r, wanted := f.newRead(ctx), make([]*wantedBlock[K], end-first)
	for i := range wanted {
		wanted[i] = f.join(first + i)
		wanted[i].latest = r
	}
	f.mu.Unlock()
	blocks, err = f.readBlocks(first, wanted, r)
	return blocks, -1, err
}

// newRead returns a read that starts now. The caller holds f.mu.
func (f *File[K]) newRead(ctx context.Context) *pendingRead {
	times, now := f.readTimes, time.Now()
	slices.Sort(times[:])
	return &pendingRead{ctx: ctx, start: now, overdue: now.Add(max(leastPatience, patience*times[len(times)/2])), failed: make(chan struct{})}
}

// wait returns the block once any read has it. It returns nil once r fails or is overdue, or ctx ends.
func (f *File[K]) wait(ctx context.Context, index int, w *wantedBlock[K], r *pendingRead) (_ *block[K], failed bool) {
	overdue := time.NewTimer(time.Until(r.overdue))
	defer overdue.Stop()
	select {
	case <-w.served:
	case <-r.failed:
		failed = true
	case <-overdue.C:
	case <-ctx.Done():
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	r.abandoned = r.abandoned || w.block == nil
	f.leave(index, w)
	return w.block, failed
}

// readBlocks makes the read r of the wanted blocks from first on, and tells those who wait how it went.
func (f *File[K]) readBlocks(first int, wanted []*wantedBlock[K], r *pendingRead) (blocks []*block[K], err error) {
	defer func() { // even if the reader or the key function panics
		if len(blocks) == len(wanted) {
			return
		}
		f.mu.Lock()
		defer f.mu.Unlock()
		close(r.failed)
		r.abandoned = true
		for i := len(blocks); i < len(wanted); i++ {
			f.leave(first+i, wanted[i])
		}
	}()
	start := first * f.BlockRecords
	data, held := grow.Allocate[byte](min(len(wanted)*f.BlockRecords, f.Records-start) * f.RecordBytes)
	if err := f.read(r.ctx, data, start); err != nil {
		return nil, err
	}
	took := time.Since(r.start)
	for own := range slices.Chunk(data, f.BlockRecords*f.RecordBytes) {
		i := len(blocks)
		s, err := f.spanOf(first+i, own)
		if err != nil {
			return blocks, f.refuse(err)
		}
		b := &block[K]{span: s, data: own, dataBytes: held}
		shared := b
		if len(wanted) > 1 { // a cached block must not keep the others in memory
			shared = &block[K]{span: s}
			shared.data, shared.dataBytes = grow.Allocate[byte](len(own))
			grow.Append(shared.data[:0], own)
		}
		if err := f.serve(wanted[i], shared, f.alphabetOf(own), took, i == 0); err != nil {
			return blocks, f.refuse(err)
		}
		blocks, wanted[i] = append(blocks, b), nil // so that wanted does not keep a copy that the cache has dropped
	}
	return blocks, nil
}

// serve gives b to those who want it and to the cache, unless another read has done so, or b contradicts
// the blocks that f remembers. Took is the time of b's read, which counts only for the first block of a read.
func (f *File[K]) serve(w *wantedBlock[K], b *block[K], digits alphabet, took time.Duration, first bool) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	before, next := f.memory.around(func(s span[K]) bool { return s.block >= b.block })
	if err := f.agreeInRow(before, b.span, next); err != nil {
		return err
	}
	if w.block == nil {
		w.block = b
		close(w.served)
		f.digits = f.digits.union(digits)
		f.memory.add(b.span, f.CacheBytes/2)
		f.cache.use(b)
		f.cache.trim(f.CacheBytes - f.memory.bytes())
		if times := f.readTimes; first {
			f.readTimes = [...]time.Duration{took, cmp.Or(times[0], took), cmp.Or(times[1], took)}
		}
	}
	f.leave(b.block, w)
	return nil
}

// join counts one call more that wants a block. The caller holds f.mu.
func (f *File[K]) join(index int) *wantedBlock[K] {
	w := f.wanted[index]
	if w == nil {
		w = &wantedBlock[K]{served: make(chan struct{})}
		f.wanted[index] = w
	}
	w.calls++
	return w
}

// leave counts one call fewer that wants w. The caller holds f.mu.
func (f *File[K]) leave(index int, w *wantedBlock[K]) {
	if w.calls--; (w.calls == 0 || w.block != nil) && f.wanted[index] == w {
		delete(f.wanted, index)
	}
}
