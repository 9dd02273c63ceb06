package kernel

import "unsafe"

// countKeys is the length up to which comparing every key beats a call into the
// assembly (BenchmarkSearch, n=4 and n=16).
const countKeys = 8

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
// enough to inline: a second call would add a tenth to a search in cache.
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
	if v.at(0) >= key {
		return 0, v.at(0) == key
	}
	if !(v.at(v.n-1) >= key) {
		return v.n, false
	}
	if v.n >= max(interpolateBytes/v.stride(), interpolateKeys) {
		if i, ok := interpolate(v, key); ok {
			return i, v.at(i) == key
		}
	}
	v.n-- // the last key is not less, and without it the answer is a valid index
	var i int
	if hasAsm && unsafe.Sizeof(key) >= 4 {
		i = int(bisectAsm(v.first, v.n, v.stride(), bitsOf(key), kindOf[E]()) / uint(v.stride()))
	} else {
		i = bisectGo(v, key)
	}
	return i, v.at(i) == key
}
