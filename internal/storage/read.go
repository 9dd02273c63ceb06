package storage

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/hybridsearch/hybridsearch/internal/order"
)

// A flight is a block that is being read. Those who want it too wait for that read, unless it
// seems to hang: then the next to come takes the flight over, and makes a read of its own. The
// first read that succeeds serves all who wait.
type flight[K order.Key] struct {
	pilot   *pilot
	stalled bool // whether someone has given up waiting for that pilot

	done  chan struct{} // closed when the rest are set
	block *block[K]
	err   error // with no block and no error, those who wait must try again
}

// A pilot is a call that reads for a flight.
type pilot struct{ ctx context.Context }

// fetch returns a block: from the cache, from a read that another goroutine has begun, or
// from one of its own.
func (f *File[K]) fetch(ctx context.Context, index int) (*block[K], error) {
	for {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		b, trip, me := f.board(ctx, index)
		switch {
		case b != nil:
			return b, nil
		case me != nil:
			return f.fly(trip, me, index)
		}
		select {
		case <-trip.done:
			if trip.block != nil || trip.err != nil {
				return trip.block, trip.err
			}
		case <-ctx.Done():
			f.mu.Lock()
			trip.stalled = true
			f.mu.Unlock()
		}
	}
}

// board returns a block if it is cached. Otherwise it returns its flight, and a pilot if the
// caller is to be that.
func (f *File[K]) board(ctx context.Context, index int) (*block[K], *flight[K], *pilot) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if b := f.cache.blocks[index]; b != nil {
		f.cache.use(b)
		return b, nil, nil
	}
	trip := f.flights[index]
	if trip == nil {
		trip = &flight[K]{done: make(chan struct{})}
		f.flights[index] = trip
	} else if !trip.stalled && trip.pilot.ctx.Err() == nil {
		return nil, trip, nil
	}
	trip.pilot, trip.stalled = &pilot{ctx}, false
	return nil, trip, trip.pilot
}

var errPanicked = errors.New("hybridsearch: the reader or the key function panicked in another goroutine")

// fly reads a block, and ends its flight.
func (f *File[K]) fly(trip *flight[K], me *pilot, index int) (b *block[K], err error) {
	err = errPanicked
	defer func() { f.land(trip, me, index, b, err) }()
	first := index * f.BlockRecords
	size := min(f.BlockRecords, f.Records-first) * f.RecordBytes
	data := slices.Grow([]byte(nil), size)[:size] // so that cap tells what the allocator gave
	if err := f.read(me.ctx, data, first); err != nil {
		return nil, err
	}
	return &block[K]{span: f.spanOf(index, data), data: data}, nil
}

// land passes what a pilot got to those who wait, and keeps it.
func (f *File[K]) land(trip *flight[K], me *pilot, index int, b *block[K], err error) {
	cancelled := me.ctx.Err() != nil
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.flights[index] != trip || err != nil && trip.pilot != me {
		return // another has landed it, or may yet
	}
	delete(f.flights, index)
	defer close(trip.done)
	switch {
	case err == nil:
		trip.block = b
		f.memory.add(b.span, f.CacheBytes/2)
		f.cache.use(b)
		f.cache.trim(f.CacheBytes - f.memory.bytes())
	case !cancelled: // one caller's cancellation must not fail another
		trip.err = err
	}
}

// A contextReader is a reader that can be interrupted.
type contextReader interface {
	ReadAtContext(ctx context.Context, p []byte, off int64) (n int, err error)
}

// read fills p with the records from first on.
func (f *File[K]) read(ctx context.Context, p []byte, first int) (err error) {
	offset, n := int64(first)*int64(f.RecordBytes), 0
	if r, ok := f.Reader.(contextReader); ok {
		n, err = r.ReadAtContext(ctx, p, offset)
	} else {
		n, err = f.Reader.ReadAt(p, offset)
	}
	// An error that only wraps io.EOF, as for a connection that has dropped, is no end.
	if err == nil || err == io.EOF { //nolint:errorlint
		if n == len(p) {
			return nil
		}
		err = io.ErrUnexpectedEOF
	}
	if cause := ctx.Err(); cause != nil && !errors.Is(err, cause) {
		err = fmt.Errorf("%w (%w)", err, cause)
	}
	return fmt.Errorf("hybridsearch: reading %d bytes at offset %d: %w", len(p), offset, err)
}
