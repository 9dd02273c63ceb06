package storage

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
)

// A block is the bytes of some records, which never change once they are read.
type block struct {
	index int
	data  []byte
	err   error
	done  chan struct{} // closed when data and err are set

	// Cached blocks form a ring, in the order of their last use. These are nil while the
	// block is in flight.
	older, newer *block
}

// blockOverhead bounds what the cache holds for a block beside its bytes: the struct,
// its channel and its place in the map.
const blockOverhead = 320

// A cache holds the blocks in flight, and those that were used last.
type cache struct {
	blocks map[int]*block
	ring   block // not a block: its older is the newest, and its newer the oldest
	bytes  int
}

func (c *cache) init() {
	c.blocks, c.ring.older, c.ring.newer = map[int]*block{}, &c.ring, &c.ring
}

func (b *block) unlink() { b.older.newer, b.newer.older = b.newer, b.older }

// use makes b the newest.
func (c *cache) use(b *block) {
	if b.older == nil {
		c.bytes += cap(b.data) + blockOverhead
	} else {
		b.unlink()
	}
	b.older, b.newer = c.ring.older, &c.ring
	b.older.newer, c.ring.older = b, b
}

// trim drops the oldest blocks until the rest fit in limit bytes, or only one is left.
func (c *cache) trim(limit int) {
	for b := c.ring.newer; c.bytes > limit && b != c.ring.older; b = c.ring.newer {
		b.unlink()
		b.older, b.newer = nil, nil
		delete(c.blocks, b.index)
		c.bytes -= cap(b.data) + blockOverhead
	}
}

// fetch returns the bytes of a block: from the cache, from a read that another
// goroutine has begun, or from one of its own.
func (f *File[K]) fetch(ctx context.Context, index int) ([]byte, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	f.mu.Lock()
	b := f.cache.blocks[index]
	switch {
	case b == nil:
		b = &block{index: index, done: make(chan struct{})}
		f.cache.blocks[index] = b
		f.mu.Unlock()
		f.read(b)
	case b.older != nil:
		f.cache.use(b)
		f.mu.Unlock()
	default:
		f.mu.Unlock()
		select {
		case <-b.done:
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
	return b.data, b.err
}

var errPanicked = errors.New("hybridsearch: the reader or the key function panicked in another goroutine")

// read fills b, and wakes those who wait for it. It takes no context, so that the
// cancellation of one caller cannot fail the others.
func (f *File[K]) read(b *block) {
	var ends span[K]
	b.err = errPanicked
	defer func() {
		f.mu.Lock()
		defer f.mu.Unlock()
		close(b.done)
		if b.err != nil {
			delete(f.cache.blocks, b.index)
			return
		}
		f.memory.add(ends, f.CacheBytes/2)
		f.cache.use(b)
		f.cache.trim(f.CacheBytes - f.memory.bytes())
	}()

	first := b.index * f.BlockRecords
	offset, size := int64(first)*int64(f.RecordBytes), min(f.BlockRecords, f.Records-first)*f.RecordBytes
	data := slices.Grow([]byte(nil), size)[:size] // so that cap tells what the allocator gave
	n, err := f.Reader.ReadAt(data, offset)
	switch atEnd := err == nil || errors.Is(err, io.EOF); {
	case atEnd && n == size:
		ends = f.spanOf(b.index, data)
		b.data, b.err = data, nil
		return
	case atEnd:
		err = io.ErrUnexpectedEOF
	}
	b.err = fmt.Errorf("hybridsearch: reading %d bytes at offset %d: %w", size, offset, err)
}
