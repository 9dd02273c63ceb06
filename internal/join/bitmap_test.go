package join

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestABitmapIsChosenWhereItGains(t *testing.T) {
	const keys = 16_000
	// deal gives keys that are gap apart to k lists in turn, run keys at a time.
	deal := func(k, run, gap int) [][]int64 {
		lists := make([][]int64, k)
		for i := range keys {
			lists[i/run%k] = append(lists[i/run%k], int64(i*gap-5000))
		}
		return lists
	}
	for name, c := range map[string]struct {
		lists [][]int64
		words int
	}{
		"interleaved":          {deal(16, 1, 4), keys * 4 / 64},
		"too few lists":        {deal(bitmapLists-1, 1, 1), 0},
		"sparse for the lists": {deal(16, 1, 17), 0},
		"sparse for any":       {deal(100, 1, mostBitsPerKey+1), 0},
		"long stretches":       {deal(16, 1000, 4), 0},
		"the same stretches":   {slices.Repeat(deal(1, 1, 4), 16), 0},
	} {
		var sublists []sublist
		total := 0
		for i, list := range c.lists {
			sublists, total = append(sublists, sublist{i, 0, len(list)}), total+len(list)
		}
		_, words := bitmapFor(c.lists, sublists, total)
		assert.Equal(t, c.words, words, name)
	}
}

func TestAStretchIsTheSameOnlyIfAllOfItIsThere(t *testing.T) {
	s := make([]int, probeKeys+1)
	for i := range s {
		s[i] = 10 * i
	}
	for n := range len(s) + 1 {
		assert.Equal(t, n < len(s), interleaves(s, s[:n], probeKeys), "%d keys", n)
	}
}
