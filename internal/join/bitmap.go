package join

import (
	"math/bits"

	"github.com/hybridsearch/hybridsearch/internal/grow"
	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
	"github.com/hybridsearch/hybridsearch/internal/search"
)

// Many lists of integers that lie close together are united in a bitmap, which has a bit for each
// value in their range. That handles a key twice, and not log k times. But it takes every key singly,
// so it loses where uniting in pairs would copy or pass long stretches.

// bitmapFor returns the least of so many keys in parts, and how many words a bitmap of them needs.
// That is 0 if a bitmap does not suit them.
func bitmapFor[S ~[]E, E order.Key](lists []S, parts []part, keys int) (least E, words int) {
	if kind.IsString[E]() || kind.IsFloat[E]() || len(parts) < bitmapParts {
		return least, 0
	}
	least = keysOf(lists, parts[0])[0]
	greatest := least
	for _, p := range parts {
		least, greatest = min(least, lists[p.list][p.from]), max(greatest, lists[p.list][p.to-1])
	}
	// Short signed integers on both sides of zero seem very far apart, and so do without.
	span := kind.Bits(greatest) - kind.Bits(least)
	if span/uint64(min(len(parts), mostBitsPerKey)) >= uint64(keys) {
		return least, 0
	}
	var previous []E
	mingled, narrow := 0, max(span*probeKeys*probeSpread/uint64(keys), probeKeys)
	for _, p := range parts {
		s := keysOf(lists, p)
		if len(s) <= probeKeys || mingles(s[(len(s)-probeKeys)/2:], previous, narrow) {
			mingled += len(s)
		}
		previous = s
	}
	if mingled < keys/2 {
		return least, 0
	}
	return least, int(span/64) + 1
}

// bitmapForUnsorted is bitmapFor for keys in any order, of which there must be one.
func bitmapForUnsorted[E order.Key](keys []E) (least E, words int) {
	if kind.IsString[E]() || kind.IsFloat[E]() {
		return least, 0
	}
	least, greatest := keys[0], keys[0]
	for _, key := range keys {
		least, greatest = min(least, key), max(greatest, key)
	}
	if span := kind.Bits(greatest) - kind.Bits(least); span/mostBitsPerKey < uint64(len(keys)) {
		return least, int(span/64) + 1
	}
	return least, 0
}

// mingles guesses whether other lists have keys among the first probeKeys of s. They seem not
// to if those span a narrow range, or if another list has the same stretch.
func mingles[E order.Key](s, another []E, narrow uint64) bool {
	if kind.Bits(s[probeKeys])-kind.Bits(s[0]) <= narrow {
		return false
	}
	i, found := search.Bound(another, s[0], order.Lower)
	return !found || probeKeys >= len(another)-i || another[i+probeKeys] != s[probeKeys]
}

// setBits is not inlined, so that its loop has all the registers.
//
//go:noinline
func setBits[E order.Key](bitmap []uint64, least E, keys []E) {
	first := kind.Bits(least)
	for _, key := range keys {
		if at := kind.Bits(key) - first; at/64 < uint64(len(bitmap)) { // or else keys are unsorted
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
	n, first := 0, int64(kind.Bits(least))
	for w, word := range bitmap {
		for ; word != 0; n, word = n+1, word&(word-1) {
			to[n] = kind.FromInt[E](first + int64(bits.TrailingZeros64(word)))
		}
		bitmap[w], first = 0, first+64
	}
	return out
}
