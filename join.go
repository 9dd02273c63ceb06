package hybridsearch

import "github.com/hybridsearch/hybridsearch/internal/join"

// Intersect appends to dst each element of a that is in b, and returns the result.
// Both must ascend. The elements keep their order and a's repeats, so on sets this
// is the usual intersection. NaNs equal each other, and -0 equals +0.
//
// Dst may be a[:0], to filter in place. It must not otherwise overlap a or b. If it
// has room for the result, it does not grow, and nothing past the result is written.
//
// It takes O(m log(n/m)) steps plus its output, where m and n are the shorter and
// the longer length. If a or b is unsorted, it appends at most len(a) elements.
func Intersect[S ~[]E, E Number](dst, a, b S) S { return join.Filter(dst, a, b, true) }

// Difference is like [Intersect], but appends each element of a that is not in b. So
// the two results partition a.
func Difference[S ~[]E, E Number](dst, a, b S) S { return join.Filter(dst, a, b, false) }
