package storage

import (
	"slices"
	"sort"
	"unsafe"

	"github.com/hybridsearch/hybridsearch/internal/order"
)

// A span is the first and the last key of a block.
type span[K order.Number] struct {
	block       int
	first, last K
}

// A memory holds the spans of blocks that have been read, in the order of the blocks.
// They are in chunks, so that an insertion moves few.
type memory[K order.Number] struct {
	chunks [][]span[K] // none is empty
}

// A full chunk, of chunkSpans, is split in two.
const chunkSpans = 64

// bytes returns the most that m can hold. Its list of chunks may be half empty.
func (m *memory[K]) bytes() int { return len(m.chunks) * chunkBytes[K]() }

func chunkBytes[K order.Number]() int {
	return chunkSpans*int(unsafe.Sizeof(span[K]{})) + 2*int(unsafe.Sizeof([]span[K]{}))
}

// find returns the place of the first span that has reached something, or else the
// place after the last one. There must be a chunk.
func (m *memory[K]) find(reached func(span[K]) bool) (chunk, i int) {
	chunk = sort.Search(len(m.chunks)-1, func(c int) bool { return reached(m.chunks[c][len(m.chunks[c])-1]) })
	return chunk, sort.Search(len(m.chunks[chunk]), func(i int) bool { return reached(m.chunks[chunk][i]) })
}

// around returns the last span that ends below key, and the next one. One that is
// missing has the block -1.
func (m *memory[K]) around(key K) (below, next span[K]) {
	below.block, next.block = -1, -1
	if len(m.chunks) == 0 {
		return below, next
	}
	c, i := m.find(func(s span[K]) bool { return !order.Less(s.last, key) })
	if i < len(m.chunks[c]) {
		next = m.chunks[c][i]
	}
	if i > 0 {
		below = m.chunks[c][i-1]
	} else if c > 0 {
		below = m.chunks[c-1][len(m.chunks[c-1])-1]
	}
	return below, next
}

// add remembers s, and forgets others to stay within limit bytes.
func (m *memory[K]) add(s span[K], limit int) {
	newChunk := func(spans ...span[K]) []span[K] { return append(make([]span[K], 0, chunkSpans), spans...) }
	if len(m.chunks) == 0 {
		if limit >= chunkBytes[K]() {
			m.chunks = [][]span[K]{newChunk(s)}
		}
		return
	}
	c, i := m.find(func(t span[K]) bool { return t.block >= s.block })
	if i < len(m.chunks[c]) && m.chunks[c][i].block == s.block {
		m.chunks[c][i] = s
		return
	}
	spans := slices.Insert(m.chunks[c], i, s)
	m.chunks[c] = spans
	switch {
	case len(spans) < chunkSpans:
	case m.bytes()+chunkBytes[K]() <= limit:
		m.chunks[c] = spans[:chunkSpans/2]
		m.chunks = slices.Insert(m.chunks, c+1, newChunk(spans[chunkSpans/2:]...))
	default:
		m.thin()
	}
}

// thin forgets every other span. What is left still covers the file as the lookups
// have, and makes room for those to come, wherever they go.
func (m *memory[K]) thin() {
	kept, seen := 0, 0
	const fill = chunkSpans * 3 / 4
	var chunks [][]span[K]
	for c, spans := range m.chunks {
		for _, s := range spans {
			if seen++; seen%2 == 0 {
				continue
			}
			if kept%fill == 0 {
				chunks = append(chunks, make([]span[K], 0, chunkSpans))
			}
			chunks[kept/fill] = append(chunks[kept/fill], s)
			kept++
		}
		m.chunks[c] = nil
	}
	m.chunks = chunks
}
