package kernel

import "unsafe"

// Search returns the number of keys in k that are less than key, and whether
// the next one equals it.
func Search[E Number](k Keys[E], key E) (int, bool) {
	if key != key {
		return 0, k.n > 0 && IsNaN(k.at(0))
	}
	if k.n*k.stride >= interpolateBytes {
		if i, ok := interpolate(k, key); ok {
			return i, k.at(i) == key
		}
	}
	var i int
	if hasAsm && unsafe.Sizeof(key) >= 4 {
		i = bisectAsm(k.first, k.n, k.stride, bitsOf(key), kindOf[E]())
	} else {
		i = bisectGo(k, key)
	}
	if i == k.n {
		return i, false
	}
	return i, k.at(i) == key
}

// UpperBound returns the number of keys in k that are not greater than key.
func UpperBound[E Number](k Keys[E], key E) int {
	next, ok := Successor(key)
	if !ok {
		return k.n
	}
	i, _ := Search(k, next)
	return i
}
