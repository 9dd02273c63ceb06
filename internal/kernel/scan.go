package kernel

import "unsafe"

// scanKeys is the unit of a scan, which compares a key with a short window all
// at once. Its loads do not wait for each other, so it misses the cache once.
const scanKeys = 16

// vectorized reports whether the AVX2 routines can run on v.
func (view[T, E]) vectorized() bool {
	return hasAsm && unsafe.Sizeof(E(0)) >= 4 && unsafe.Sizeof(*(*T)(nil)) == unsafe.Sizeof(E(0)) && useAVX2
}

// scanGo returns how many keys in v are less than key, which must not be NaN.
// Their number must be a positive multiple of scanKeys. It is the twin of
// scanAVX2. Callers choose between the two themselves: a function that did it
// for them would not inline, and the extra call shows in a short lookup.
func scanGo[T any, E Number](v view[T, E], key E) int {
	// Every fourth key picks a group of four.
	i := below(v.at(3), key) + below(v.at(7), key) + below(v.at(11), key)
	for j := scanKeys - 1; j < v.n-1; j += scanKeys {
		i += below(v.at(j), key) + below(v.at(j+4), key) + below(v.at(j+8), key) + below(v.at(j+12), key)
	}
	i *= 4
	return i + (below(v.at(i), key) + below(v.at(i+1), key)) + (below(v.at(i+2), key) + below(v.at(i+3), key))
}

// scanLanes adds to each pos[j] the number of keys in s[pos[j]:pos[j]+scanKeys]
// that are less than keys[j]. It lists in full the lanes in which all were, and
// returns their number. The caller guarantees that those windows lie in s, and
// that there are one to chunkKeys keys, each with a position. For a NaN key the
// result is some position in the window.
func scanLanes[E Number](full *[chunkKeys]int, pos []int, s, keys []E) int {
	v := viewOf(s)
	if v.vectorized() {
		return scanLanesAVX2(v.first, unsafe.Pointer(&keys[0]), &pos[0], len(keys), &full[0], kindOf[E]())
	}
	n := 0
	for j, key := range keys {
		less := scanGo(view[E, E]{v.addr(pos[j]), scanKeys}, key)
		pos[j] += less
		full[n] = j
		n += less / scanKeys
	}
	return n
}
