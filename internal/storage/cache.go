package storage

import "github.com/hybridsearch/hybridsearch/internal/order"

// A block is the bytes of some records, which never change once they are read.
type block[K order.Key] struct {
	span[K]
	data      []byte
	dataBytes int // the bytes of heap that data occupies

	older, newer *block[K] // cached blocks form a ring, in the order of their last use
}

// blockOverhead bounds the memory of a cached block apart from its data and its strings: the struct,
// and its entry in the map.
const blockOverhead = 200

func (b *block[K]) bytes() int { return b.dataBytes + b.textBytes() + blockOverhead }

// A cache holds the blocks that were used last.
type cache[K order.Key] struct {
	blocks map[int]*block[K]
	ring   block[K] // the sentinel: ring.older is the newest block, and ring.newer the oldest
	bytes  int
}

func (c *cache[K]) init() {
	c.blocks = map[int]*block[K]{}
	c.ring.older = &c.ring
	c.ring.newer = &c.ring
}

func (b *block[K]) unlink() {
	b.older.newer = b.newer
	b.newer.older = b.older
}

// use makes b the newest block, and adds b if it is not cached. No other block with the same number
// may be in c.
func (c *cache[K]) use(b *block[K]) {
	if b.older == nil {
		c.blocks[b.block] = b
		c.bytes += b.bytes()
	} else {
		b.unlink()
	}
	b.older = c.ring.older
	b.newer = &c.ring
	b.older.newer = b
	c.ring.older = b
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
