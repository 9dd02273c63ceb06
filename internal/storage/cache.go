package storage

import "github.com/hybridsearch/hybridsearch/internal/order"

// A block is the bytes of some records, which never change once they are read.
type block[K order.Key] struct {
	span[K]
	data      []byte
	dataBytes int // what the heap has given up for data

	older, newer *block[K] // cached blocks form a ring, in the order of their last use
}

// blockOverhead bounds what the cache holds for a block beside its bytes and its strings: the
// struct, and its place in the map.
const blockOverhead = 200

func (b *block[K]) bytes() int { return b.dataBytes + b.textBytes() + blockOverhead }

// A cache holds the blocks that were used last.
type cache[K order.Key] struct {
	blocks map[int]*block[K]
	ring   block[K] // not a block: its older is the newest, and its newer the oldest
	bytes  int
}

func (c *cache[K]) init() {
	c.blocks, c.ring.older, c.ring.newer = map[int]*block[K]{}, &c.ring, &c.ring
}

func (b *block[K]) unlink() { b.older.newer, b.newer.older = b.newer, b.older }

// use makes b the newest. If it is not in c, no other of its number may be.
func (c *cache[K]) use(b *block[K]) {
	if b.older == nil {
		c.blocks[b.block] = b
		c.bytes += b.bytes()
	} else {
		b.unlink()
	}
	b.older, b.newer = c.ring.older, &c.ring
	b.older.newer, c.ring.older = b, b
}

// trim drops the oldest blocks until the rest fit in limit bytes, or only one is left.
func (c *cache[K]) trim(limit int) {
	for b := c.ring.newer; c.bytes > limit && b != c.ring.older; b = c.ring.newer {
		b.unlink()
		b.older, b.newer = nil, nil
		delete(c.blocks, b.block)
		c.bytes -= b.bytes()
	}
}
