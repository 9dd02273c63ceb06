package storage

import (
	"slices"
	"sort"

	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// A span is the first and the last key of a block.
type span[K order.Key] struct {
	block       int
	first, last K
}

// textBytes bounds the memory that the strings of s take, with what the allocator adds.
func (s span[K]) textBytes() int {
	if !kind.IsString[K]() {
		return 0
	}
	return (len(kind.As[string](s.first))+len(kind.As[string](s.last)))/4*5 + 32
}

// A memory holds the spans of the blocks that have been read, sorted by block. The spans are kept in
// chunks, so that an insertion moves only a few.
type memory[K order.Key] struct {
	chunks [][]span[K] // none is empty
	text   int         // the textBytes of them all
}

// A full chunk, of chunkSpans, is split in two.
const chunkSpans = 64

// bytes returns an upper bound on the memory that m occupies. It allows for m.chunks being half empty.
func (m *memory[K]) bytes() int { return len(m.chunks)*chunkBytes[K]() + m.text }

func chunkBytes[K order.Key]() int {
	return chunkSpans*kind.SizeOf[span[K]]() + 2*kind.SizeOf[[]span[K]]()
}

// find returns the chunk and the index of the first span for which reached is true, or else those just after the last
// span. There must be at least one chunk.
func (m *memory[K]) find(reached func(*span[K]) bool) (chunk, i int) {
	chunk = sort.Search(len(m.chunks)-1, func(c int) bool { return reached(&m.chunks[c][len(m.chunks[c])-1]) })
	return chunk, sort.Search(len(m.chunks[chunk]), func(i int) bool { return reached(&m.chunks[chunk][i]) })
}

// around returns the first span for which reached is true, and the one before. One that is missing has
// the block -1.
func (m *memory[K]) around(reached func(*span[K]) bool) (before, first span[K]) {
	before.block, first.block = -1, -1
	if len(m.chunks) == 0 {
		return before, first
	}
	c, i := m.find(reached)
	if i < len(m.chunks[c]) {
		first = m.chunks[c][i]
	}
	if i > 0 {
		before = m.chunks[c][i-1]
	} else if c > 0 {
		before = m.chunks[c-1][len(m.chunks[c-1])-1]
	}
	return before, first
}

func newChunk[K order.Key](spans ...span[K]) []span[K] {
	return append(make([]span[K], 0, chunkSpans), spans...)
}

// add remembers s, and forgets others to stay within limit bytes.
func (m *memory[K]) add(s span[K], limit int) {
	if chunkBytes[K]()+s.textBytes() > limit {
		return
	}
	m.insert(s)
	for m.bytes() > limit {
		m.thin()
	}
}

func (m *memory[K]) insert(s span[K]) {
	m.text += s.textBytes()
	if len(m.chunks) == 0 {
		m.chunks = [][]span[K]{newChunk(s)}
		return
	}
	c, i := m.find(func(t *span[K]) bool { return t.block >= s.block })
	if i < len(m.chunks[c]) && m.chunks[c][i].block == s.block {
		m.text -= m.chunks[c][i].textBytes()
		m.chunks[c][i] = s
		return
	}
	spans := slices.Insert(m.chunks[c], i, s)
	m.chunks[c] = spans
	if len(spans) == chunkSpans {
		m.chunks = slices.Insert(m.chunks, c+1, newChunk(spans[chunkSpans/2:]...))
		// Delete clears the spans that have moved, so their strings can be collected.
		m.chunks[c] = slices.Delete(spans, chunkSpans/2, chunkSpans)
	}
}

// thin forgets every second span. The spans that remain are still densest where the lookups have been.
func (m *memory[K]) thin() {
	const fill = chunkSpans * 3 / 4
	old := m.chunks
	kept := 0
	seen := 0
	*m = memory[K]{}
	for c, spans := range old {
		for _, s := range spans {
			seen++
			if seen%2 == 0 {
				continue
			}
			if kept%fill == 0 {
				m.chunks = append(m.chunks, newChunk[K]())
			}
			m.chunks[kept/fill] = append(m.chunks[kept/fill], s)
			m.text += s.textBytes()
			kept++
		}
		old[c] = nil
	}
}
