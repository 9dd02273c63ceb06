package join

import (
	"math/bits"

	"github.com/hybridsearch/hybridsearch/internal/grow"
	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
	"github.com/hybridsearch/hybridsearch/internal/search"
)

// A union of many lists of integers that lie close together uses a bitmap, with one bit for each value
// in their range. Each key is then handled twice, where merging k lists in pairs copies it log k
// times. But the bitmap takes keys one by one, so it loses on lists with long stretches that a merge
// would copy whole.

// bitmapFor decides whether to unite sublists, which hold the given number of keys, in a bitmap. It
// returns their least key and the bitmap's length in words, which is 0 if a bitmap does not suit.
func bitmapFor[S ~[]E, E order.Key](lists []S, sublists []sublist, keys int) (least E, words int) {
	if kind.IsString[E]() || kind.IsFloat[E]() || len(sublists) < bitmapLists {
		return least, 0
	}
	least = keysOf(lists, sublists[0])[0]
	greatest := least
	for _, sub := range sublists {
		least = min(least, lists[sub.list][sub.from])
		greatest = max(greatest, lists[sub.list][sub.to-1])
	}
	// If signed integers of under 8 bytes lie on both sides of zero, width is huge, and no bitmap is
	// used.
	width := kind.Bits(greatest) - kind.Bits(least)
	if width/uint64(min(len(sublists), mostBitsPerKey)) >= uint64(keys) {
		return least, 0
	}
	var previous []E
	interleaved := 0
	narrow := max(width*probeKeys*probeSpread/uint64(keys), probeKeys)
	for _, sub := range sublists {
		s := keysOf(lists, sub)
		if len(s) <= probeKeys || interleaves(s[(len(s)-probeKeys)/2:], previous, narrow) {
			interleaved += len(s)
		}
		previous = s
	}
	if interleaved < keys/2 {
		return least, 0
	}
	return least, int(width/64) + 1
}

// bitmapForUnsorted is bitmapFor for keys in any order. The slice must not be empty.
func bitmapForUnsorted[E order.Key](keys []E) (least E, words int) {
	if kind.IsString[E]() || kind.IsFloat[E]() {
		return least, 0
	}
	least, greatest := keys[0], keys[0]
	for _, key := range keys {
		least = min(least, key)
		greatest = max(greatest, key)
	}
	if width := kind.Bits(greatest) - kind.Bits(least); width/mostBitsPerKey < uint64(len(keys)) {
		return least, int(width/64) + 1
	}
	return least, 0
}

// interleaves guesses whether other lists have keys between the first probeKeys keys of s. It answers no if
// the range of those keys is at most narrow, or if another, which is one of the other lists, seems to hold
// the same keys.
func interleaves[E order.Key](s, another []E, narrow uint64) bool {
	if kind.Bits(s[probeKeys])-kind.Bits(s[0]) <= narrow {
		return false
	}
	i, found := search.Bound(another, s[0], order.Lower)
	return !found || probeKeys >= len(another)-i || another[i+probeKeys] != s[probeKeys]
}

// setBits sets bit key-least of bitmap for each of keys. It is not inlined, so that its loop has all the
// registers.
//
//go:noinline
func setBits[E order.Key](bitmap []uint64, least E, keys []E) {
	first := kind.Bits(least)
	for _, key := range keys {
		if at := kind.Bits(key) - first; at/64 < uint64(len(bitmap)) { // only unsorted keys can fall outside
			bitmap[at/64] |= 1 << (at % 64)
		}
	}
}

// appendBits appends the integers that the bitmap has, and clears it.
func appendBits[E order.Key](out []E, least E, bitmap []uint64) []E {
	count := 0
	for _, word := range bitmap {
		count += bits.OnesCount64(word)
	}
	out, to := grow.Extend(out, count)
	n := 0
	first := int64(kind.Bits(least)) // the value of the lowest bit of word
	for w, word := range bitmap {
		for ; word != 0; word &= word - 1 {
			to[n] = kind.FromInt[E](first + int64(bits.TrailingZeros64(word)))
			n++
		}
		bitmap[w] = 0
		first += 64
	}
	return out
}
