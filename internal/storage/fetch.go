package storage

import (
	"context"

	"github.com/hybridsearch/hybridsearch/internal/grow"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// This file shares reads between goroutines, by one rule: a call waits for at most mostWaits reads of
// others, and otherwise reads for itself, and any read that succeeds serves all who wait.
//
// No error passes from one call to another. A call does not start to wait for a read that seems to
// hang, which is one that its own caller or a waiter has given up on.

// With one wait, a single cancelled read would make all who waited for it read at once.
const mostWaits = 2

// A wantedBlock is a block that is not cached, and that some calls are reading or waiting for.
type wantedBlock[K order.Key] struct {
	calls  int
	latest *pendingRead // the read that started last

	served chan struct{} // closed when block is set
	block  *block[K]
}

// A pendingRead is one call's read of a wantedBlock.
type pendingRead struct {
	ctx       context.Context
	abandoned bool          // whether it has failed, or a waiter has given up on it
	failed    chan struct{} // closed if it fails or panics
}

// fetch returns a block: from the cache, from another goroutine's read, or from a read of its own.
func (f *File[K]) fetch(ctx context.Context, index int) (*block[K], error) {
	for waits := 0; ; waits++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		cached, w, r, own := f.want(ctx, index, waits < mostWaits)
		if cached != nil {
			return cached, nil
		}
		if own {
			return f.readBlock(index, w, r)
		}
		if b := f.wait(ctx, index, w, r); b != nil {
			return b, nil
		}
	}
}

// want returns the block if it is cached. Otherwise it counts the caller among those that want the
// block, and returns a read: the caller's own to make, or another's to wait for.
func (f *File[K]) want(ctx context.Context, index int, mayWait bool) (cached *block[K], w *wantedBlock[K], r *pendingRead, own bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if b := f.cache.blocks[index]; b != nil {
		f.cache.use(b)
		return b, nil, nil, false
	}
	if w = f.wanted[index]; w == nil {
		w = &wantedBlock[K]{served: make(chan struct{})}
		f.wanted[index] = w
	}
	w.calls++
	if r = w.latest; mayWait && r != nil && !r.abandoned && r.ctx.Err() == nil {
		return nil, w, r, false
	}
	w.latest = &pendingRead{ctx: ctx, failed: make(chan struct{})}
	return nil, w, w.latest, true
}

// wait returns the block once any read has it, or nil once r fails or ctx ends.
func (f *File[K]) wait(ctx context.Context, index int, w *wantedBlock[K], r *pendingRead) *block[K] {
	select {
	case <-w.served:
	case <-r.failed:
	case <-ctx.Done():
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	r.abandoned = true // which matters only if r is still under way
	f.leave(index, w)
	return w.block
}

// readBlock makes the read r, and tells those who wait how it went.
func (f *File[K]) readBlock(index int, w *wantedBlock[K], r *pendingRead) (b *block[K], err error) {
	var digits alphabet
	defer func() { // even if the reader or the key function panics
		f.mu.Lock()
		defer f.mu.Unlock()
		if b == nil {
			close(r.failed)
			r.abandoned = true
		} else if w.block == nil {
			w.block = b
			close(w.served)
			f.digits = f.digits.union(digits)
			f.memory.add(b.span, f.CacheBytes/2)
			f.cache.use(b)
			f.cache.trim(f.CacheBytes - f.memory.bytes())
		}
		f.leave(index, w)
	}()
	first := index * f.BlockRecords
	data, held := grow.Allocate[byte](min(f.BlockRecords, f.Records-first) * f.RecordBytes)
	if err := f.read(r.ctx, data, first); err != nil {
		return nil, err
	}
	digits = f.alphabetOf(data)
	return &block[K]{span: f.spanOf(index, data), data: data, dataBytes: held}, nil
}

// leave counts one call fewer that wants w. The caller holds f.mu.
func (f *File[K]) leave(index int, w *wantedBlock[K]) {
	if w.calls--; (w.calls == 0 || w.block != nil) && f.wanted[index] == w {
		delete(f.wanted, index)
	}
}
