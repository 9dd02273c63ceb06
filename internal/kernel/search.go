package kernel

import "unsafe"

// The sizes at which Search changes method, as BenchmarkSearch chose them.
const (
	// Up to countKeys, comparing every key beats a call into the assembly.
	countKeys = 8

	// Below largeBytes, bisection runs in cache and interpolation costs more than it
	// saves. So it does on fewer than largeKeys keys, however large their records.
	largeBytes = 1 << 20
	largeKeys  = 1 << 15

	// From farBytes on, bisection misses the cache often enough to prefetch.
	farBytes = 4 << 20

	// The first 1<<cachedShift probes of any input stay in cache.
	cachedShift = 7

	// From blockBytes on, a miss costs so much that uneven keys get a second look,
	// at the one of 1<<blockShift blocks that holds the key.
	blockBytes = 8 << 20
	blockShift = 8

	// From wideKeys on, interpolation errs by enough to need twice the scan. This
	// one is calculated: the error grows as the fourth root of the number of keys.
	wideKeys = 1 << 26
)

// A Side chooses an end of the run of keys that equal the one sought.
type Side bool

// The two ends of a run.
const (
	Lower Side = false // its first position
	Upper Side = true  // the position after it
)

// Search returns the position of one side of key in s. For the lower side it
// also reports whether key is there.
//
// One function serves every caller so that the exported wrappers stay small
// enough to inline: a second call shows in the time of a search in cache.
func Search[T any, E Number](s []T, place Place, key E, side Side) (int, bool) {
	if len(s) == 0 {
		return 0, false
	}
	v := view[T, E]{unsafe.Add(unsafe.Pointer(&s[0]), place), len(s)}
	if side == Upper {
		next, ok := Successor(key)
		if !ok {
			return v.n, false
		}
		key = next
	}
	if key != key {
		return 0, IsNaN(v.at(0))
	}
	if v.n <= countKeys {
		i := 0
		for j := range v.n {
			i += below(v.at(j), key)
		}
		return i, i < v.n && v.at(i) == key
	}

	// Keys at or beyond an end are common and predictable, as when each new
	// timestamp is the latest. A branching search would win on those.
	first, last := v.at(0), v.at(v.n-1)
	if first >= key {
		return 0, first == key
	}
	if !(last >= key) {
		return v.n, false
	}

	far := 0
	if v.n >= max(largeBytes/v.stride(), largeKeys) {
		// The look does not depend on key, so it is predicted and stays cached.
		mid := v.n >> 1
		middle, slope := v.at(mid), float64(v.n-1)/Distance(first, last)
		if centred(first, middle, mid, slope) && dense(middle, v.at(mid+nearKeys), slope) {
			if i, ok := interpolate(v, key, mid+int(offset(middle, key)*slope), slope, true); ok {
				return i, v.at(i) == key
			}
		} else if v.n >= blockBytes/v.stride() && v.at(mid-4) < middle && middle < v.at(mid+4) {
			i := searchBlock(v, key)
			return i, v.at(i) == key
		}
		if v.n >= farBytes/v.stride() {
			far = v.n >> cachedShift
		}
	}
	// The last key is not less, and without it the answer is a valid index. This
	// is the function bisect, which is too large to inline.
	v.n--
	var i int
	if hasAsm && unsafe.Sizeof(key) >= 4 {
		i = int(bisectAsm(v.first, v.n, v.stride(), far, bitsOf(key), kindOf[E]()) / uint(v.stride()))
	} else {
		i = bisectGo(v, key, far)
	}
	return i, v.at(i) == key
}
