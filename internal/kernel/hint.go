package kernel

// SearchHint is Search that starts from position hint, which may be any number.
// It takes O(log d) steps if the answer is d places away.
func SearchHint[E Number](s []E, key E, hint int) (int, bool) {
	// The common case is a short step forward. Its branches are predictable,
	// whatever the length of the step.
	v := viewOf(s)
	if hint > 0 && hint < v.n-scanKeys && !(v.at(hint-1) >= key) && v.at(hint+scanKeys) >= key {
		if w := (view[E, E]{v.addr(hint), scanKeys}); w.vectorized() {
			hint += scanAheadAVX2(w.first, w.n, bitsOf(key), kindOf[E]())
		} else {
			hint += scanGo(w, key)
		}
		return hint, v.at(hint) == key
	}
	if key != key {
		return Search(s, Whole, key, Lower)
	}

	// Gallop away from the hint until the answer is known to be in [lo, hi].
	// Reach cannot overflow: it grows only while it is less than what is left.
	lo := clamp(hint, len(s))
	hi := lo
	for reach := 16; hi < len(s) && !(s[hi] >= key); reach += min(reach, len(s)-reach) {
		lo = hi + 1
		hi += min(reach, len(s)-hi)
	}
	for reach := 16; lo > 0 && s[lo-1] >= key; reach += min(reach, len(s)-reach) {
		hi = lo - 1
		lo -= min(reach, lo)
	}
	i, _ := Search(s[lo:hi], Whole, key, Lower)
	i += lo
	return i, i < len(s) && s[i] == key
}
