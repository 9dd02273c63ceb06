package order

// Each leap of a gallop is growth times as long as the last. A leap is a branch that may be
// mispredicted, and so costs more than the three steps of bisection that it adds (BenchmarkHint).
const growth = 8

// Gallop looks for the first position, from this one up to n, for which before is false. It leaps
// ever farther, at first by reach, and returns once it knows that the position is from lo to hi.
//
// It inlines, and then so does before. Reach cannot overflow: it grows only after that many places
// are passed, and stops when it is more than are left.
func Gallop[I ~int](from, n I, reach uint64, before func(I) bool) (lo, hi I) {
	for ; reach <= uint64(n-from); reach *= growth {
		if hi = from + I(reach); !before(hi - 1) {
			return from, hi - 1
		}
		from = hi
	}
	return from, n
}

// Bracket is Gallop among all n positions, in either direction from a hint, which may be any number.
func Bracket(n, hint int, reach uint64, before func(int) bool) (lo, hi int) {
	if hint = min(max(hint, 0), n); hint < n && before(hint) {
		return Gallop(hint+1, n, reach, before)
	}
	if hint == 0 || before(hint-1) {
		return hint, hint
	}
	near, far := Gallop(1, hint, reach, func(back int) bool { return !before(hint - 1 - back) })
	return hint - far, hint - near
}
