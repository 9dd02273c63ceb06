package order

// Each step of a gallop is growth times as long as the last. A step is a branch that may be
// mispredicted, so it costs more than the three steps of bisection that a longer step adds
// (BenchmarkHint).
const growth = 8

// Gallop is an exponential search for the first position in [from, n] for which before is false.
// Its first step is reach positions long. It returns a range [lo, hi] that holds the position.
//
// The compiler inlines Gallop, and the function before with it. The variable reach cannot overflow, because it grows
// only while it is at most the number of positions that are left.
func Gallop[I ~int](from, n I, reach uint64, before func(I) bool) (lo, hi I) {
	for ; reach <= uint64(n-from); reach *= growth {
		hi = from + I(reach)
		if !before(hi - 1) {
			return from, hi - 1
		}
		from = hi
	}
	return from, n
}

// Bracket is Gallop among all n positions, in either direction from a hint, which may be any number.
func Bracket(n, hint int, reach uint64, before func(int) bool) (lo, hi int) {
	hint = min(max(hint, 0), n)
	if hint < n && before(hint) {
		return Gallop(hint+1, n, reach, before)
	}
	if hint == 0 || before(hint-1) {
		return hint, hint
	}
	near, far := Gallop(1, hint, reach, func(back int) bool { return !before(hint - 1 - back) })
	return hint - far, hint - near
}
