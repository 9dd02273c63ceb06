package join

import (
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
)

// dealt deals the numbers below n to k lists in turn, each number as many times as copies says.
func dealt(n, k, copies int) [][]int {
	lists := make([][]int, k)
	for i := range n {
		lists[i%k] = append(lists[i%k], slices.Repeat([]int{i}, copies)...)
	}
	return lists
}

func next[E int | string](c *Cursor[E]) (E, bool) {
	if value, ok := c.TakeReady(); ok {
		return value, true
	}
	return c.Refill()
}

func TestAListThatIsUsedUpIsDropped(t *testing.T) {
	var c Cursor[int]
	Reset(&c, slices.Concat(dealt(100_000, 4, 1), make([][]int, 1000), slices.Repeat([][]int{{0}}, 1000)))
	assert.Len(t, c.source.heap.entries, 1004)
	c.Advance(1)
	assert.Len(t, c.source.heap.entries, 4)
}

func TestEachWayOfReadingGetsItsMode(t *testing.T) {
	for name, way := range map[string]struct {
		copies, step int
		want         mode
	}{
		"every value":  {1, 1, inSlabs},
		"short skips":  {1, 3, inSlabs},
		"long skips":   {1, 100, inHeap},
		"long repeats": {100, 1, inHeap},
	} {
		var c Cursor[int]
		Reset(&c, dealt(50_000, 4, way.copies))
		modes := map[mode]int{}
		for value, ok := next(&c); ok; value, ok = c.Advance(value + way.step) {
			modes[c.source.mode]++
		}
		assert.Greater(t, modes[way.want], 9*modes[1-way.want], name)
	}
}

func TestSkippingASlabEndsSlabs(t *testing.T) {
	var c Cursor[int]
	Reset(&c, dealt(100_000, 4, 1))
	for range 10_000 {
		next(&c)
	}
	assert.Equal(t, inSlabs, c.source.mode)
	c.Advance(30_000)
	c.Advance(50_000)
	assert.Equal(t, inHeap, c.source.mode)
}

// The marks are where only the first, large query has been. A Reset that cleared them would cost as much as that query.
func TestResetClearsOnlyWhatTheLastQueryUsed(t *testing.T) {
	var c Cursor[string]
	query := func(n, k int) {
		lists := make([][]string, k)
		for i := range n {
			lists[i%k] = append(lists[i%k], strconv.Itoa(1e6+i))
		}
		Reset(&c, lists)
		for range n {
			next(&c)
		}
	}
	query(50_000, 500)
	query(5000, 3)
	s := c.source
	entries := s.heap.entries[:cap(s.heap.entries)]
	marks := []*string{&entries[400].head, &s.slabs.buffer[5000], &s.slabs.memory.keys[10_000]}
	for _, mark := range marks {
		*mark = "mark"
	}
	assert.Positive(t, s.slabs.used)
	Reset(&c, [][]string(nil))
	for _, mark := range marks {
		assert.Equal(t, "mark", *mark)
		*mark = ""
	}
	assert.Equal(t, []string{""}, slices.Compact(slices.Concat(s.slabs.buffer, s.slabs.memory.keys)))
}
