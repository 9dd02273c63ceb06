package hybridsearch

import (
	"iter"

	"golang.org/x/exp/constraints"

	"github.com/hybridsearch/hybridsearch/internal/join"
	"github.com/hybridsearch/hybridsearch/internal/kind"
)

// Intersect appends to dst each element of a that is in b, and returns the result.
// Both must ascend. The elements keep their order and a's repeats, so on sets this
// is the usual intersection. NaNs equal each other, and -0 equals +0.
//
// If dst has room for the result, it does not grow, and nothing past the result is written.
// Dst may be a[:0], to filter in place. Any other overlap of dst's room with a list gives the right
// result too, but may take scratch memory.
//
// It takes O(m log(n/m)) steps plus its output, where m and n are the shorter and
// the longer length. If a or b is unsorted, it appends at most len(a) elements.
func Intersect[S ~[]E, E constraints.Ordered](dst, a, b S) S { return join.Filter(dst, a, b, true) }

// IntersectAll appends to dst each value that is in all of the lists, once and in order, and returns the
// result. Of no lists, that is nothing. Each list must ascend, and may have repeats.
//
// Any list can make the others skip, so their order does not matter. IntersectAll does not reorder lists. If
// dst has room for the result, dst does not grow, and nothing past the result is written. IntersectAll takes
// scratch memory only for more than 16 lists, or if dst's room overlaps a list. If a list is unsorted,
// IntersectAll appends no more elements than the shortest list has.
func IntersectAll[S ~[]E, E constraints.Ordered](dst S, lists []S) S {
	return join.IntersectAll(dst, lists)
}

// IntersectSeq yields the values that [IntersectAll] would append, and works only a little ahead of the loop.
// So the first few hits, their count, or whether there is any, need no dst. It allocates only for more than
// 16 lists.
//
// The sequence can be ranged over again. Each loop reads the lists, and the slice that holds them, as they are
// at that time, and they must not change until the loop ends.
func IntersectSeq[S ~[]E, E constraints.Ordered](lists ...S) iter.Seq[E] {
	return func(yield func(E) bool) { join.IntersectSeq(lists, yield) }
}

// Difference is like [Intersect], but appends each element of a that is not in b. So
// the two results partition a.
func Difference[S ~[]E, E constraints.Ordered](dst, a, b S) S { return join.Filter(dst, a, b, false) }

// IntersectCount returns the length of what [Intersect] would append, in the same number of
// steps, but with no output.
func IntersectCount[S ~[]E, E constraints.Ordered](a, b S) int { return join.Count(a, b) }

// Intersects reports whether [IntersectCount] would return more than 0. It stops soon after the
// first element that it finds in both.
func Intersects[S ~[]E, E constraints.Ordered](a, b S) bool { return join.Any(a, b) }

// Matches yields, in order, each i for which a[i] is in b, with the first position of that
// value in b. Both must ascend. The positions can index slices of payloads that are parallel to
// the lists.
//
// It works only a little ahead of the loop, so the first few matches cost little. The whole
// sequence takes as many steps as [Intersect]. If a or b is unsorted, it yields at most len(a)
// pairs, each of valid positions.
func Matches[S ~[]E, E constraints.Ordered](a, b S) iter.Seq2[int, int] {
	// Short lists, and lists that are much alike, are fastest with two pointers. That loop is here so that
	// the compiler inlines it into the caller, with the body of the caller's loop.
	return func(yield func(i, j int) bool) {
		// Each miss takes 1 from credit and each match adds 2, so the general walk takes over where
		// the matches are fewer than half of the misses.
		credit := join.FirstMisses(a, b)
		for i, j := 0, 0; uint(i) < uint(len(a)) && uint(j) < uint(len(b)); {
			key := a[i]
			switch {
			case key == b[j]:
				if !yield(i, j) {
					return
				}
				credit += 2
				i++
				if uint(i) < uint(len(a)) && !kind.Same(key, a[i]) {
					j++
				}
			case credit <= 0:
				i, j, credit = join.Matches(a, b, i, j, yield)
			case key < b[j]:
				credit--
				i++
			default:
				credit--
				j++
			}
		}
	}
}

// Union appends to dst each value that is in any of the lists, once and in order, and returns
// the result. Each list must ascend, and may have repeats. Of values that are equal but differ,
// as the two zeros and NaNs may, it keeps any one.
//
// If dst has room for the result, it does not grow, and nothing past the result is written. For more
// than two lists, Union may allocate scratch memory: up to about twice their elements, or three times if most lists
// are tiny, plus a few words for each list. It takes far less if the lists are long. To read only the start of
// a union, use a [Cursor].
//
// Dst's room may overlap the lists in any way, at the cost of scratch memory. A union of two in place
// needs none, if a is at the start or at the end of room for len(a)+len(b) elements, and b is elsewhere:
//
//	a = slices.Grow(a, len(b))
//	a = Union(a[:0], a, b)
//
// In that one case, it may write to all of that room.
//
// It takes O(total log k) steps for k lists. If a list is unsorted, it appends no more elements
// than the lists have, in an unspecified order, and among them every value of each list that is sorted.
func Union[S ~[]E, E constraints.Ordered](dst S, lists ...S) S { return join.Union(dst, lists) }
