package bench

import (
	"cmp"
	"slices"

	hs "github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// The joins, and their baselines.
const (
	Intersect    Func = "Intersect"
	Difference   Func = "Difference"
	Union        Func = "Union"
	Matches      Func = "Matches"
	Count        Func = "IntersectCount"
	Intersects   Func = "Intersects"
	IntersectAll Func = "IntersectAll"
	IntersectSeq Func = "IntersectSeq" // the first Work.Step values, or all

	HandIntersect    Func = "intersect-by-hand"
	HandDifference   Func = "difference-by-hand"
	HandUnion        Func = "union-by-hand" // of more than two lists, with a heap
	SortUnion        Func = "union-by-sorting"
	HandMatches      Func = "matches-by-hand"
	HandCount        Func = "count-by-hand"
	HandIntersects   Func = "intersects-by-hand"
	GallopIntersects Func = "intersects-by-galloping"
	HandIntersectAll Func = "intersect-all-by-hand" // from the shortest list on
	Leapfrog         Func = "leapfrog"
)

// lists is a Subject of sorted lists.
type lists[E cmp.Ordered] [][]E

// Job gives each call Work.Batch lists in a row, or two.
func (l lists[E]) Job(work Work) (Job, error) {
	n := min(cmp.Or(work.Batch, 2), len(l))
	step := 1
	if n > 4 { // large groups do not overlap, or the job would take too long
		step = n
	}
	var calls Calls[E]
	for k := 0; k+n <= len(l); k += step {
		calls = append(calls, l[k:k+n])
	}
	return calls.Job(work)
}

// Calls is a Subject that has the lists of each call of a join.
type Calls[E cmp.Ordered] [][][]E

// Job prepares one of the joins.
func (c Calls[E]) Job(work Work) (Job, error) {
	step := c.stepAfterMatch()
	switch work.Func {
	case Intersect:
		return c.filterJob(true, func(dst []E, l [][]E) []E { return hs.Intersect(dst, l[0], l[1]) }), nil
	case HandIntersect:
		return c.filterJob(true, func(dst []E, l [][]E) []E { return handIntersect(dst, l[0], l[1], step) }), nil
	case Difference:
		return c.filterJob(false, func(dst []E, l [][]E) []E { return hs.Difference(dst, l[0], l[1]) }), nil
	case HandDifference:
		return c.filterJob(false, func(dst []E, l [][]E) []E { return handDifference(dst, l[0], l[1], step) }), nil
	case Matches:
		return c.numberJob(sumOfPairs, sumOfMatches[E]), nil
	case HandMatches:
		return c.numberJob(sumOfPairs, func(a, b []E) int { return handMatches(a, b, step) }), nil
	case Count:
		return c.numberJob(countPairs, hs.IntersectCount[[]E]), nil
	case HandCount:
		return c.numberJob(countPairs, func(a, b []E) int { return handCount(a, b, step) }), nil
	case Intersects:
		return c.numberJob(anyPair, func(a, b []E) int { return order.OneIf(hs.Intersects(a, b)) }), nil
	case HandIntersects:
		return c.numberJob(anyPair, func(a, b []E) int { return order.OneIf(handIntersects(a, b)) }), nil
	case GallopIntersects:
		return c.numberJob(anyPair, func(a, b []E) int { return order.OneIf(gallopIntersects(a, b)) }), nil
	case IntersectAll, IntersectSeq, HandIntersectAll, Leapfrog:
		return c.allJob(work, step), nil
	case Union, HandUnion, SortUnion:
		return c.unionJob(work, step), nil
	case Cursor, HeapCursor:
		return c.cursorJob(work), nil
	}
	return Job{}, errNoLoop(work, "lists")
}

// stepAfterMatch returns the step that the baselines take in b after a match: 1 if all the lists are sets, and
// otherwise 0. So the baselines pay for repeats only where there are some.
func (c Calls[E]) stepAfterMatch() int {
	for _, lists := range c {
		for _, list := range lists {
			for i := 1; i < len(list); i++ {
				if list[i] == list[i-1] {
					return 0
				}
			}
		}
	}
	return 1
}

// listJob makes calls that each give a list, into room for all of their keys. Oracle gives the right lists.
func (c Calls[E]) listJob(oracle func(lists [][]E) []E, join func(dst []E, lists [][]E) []E) Job {
	want := make([][]E, len(c))
	got := make([][]E, len(c))
	for k, lists := range c {
		want[k] = oracle(lists)
		got[k] = slices.Concat(lists...)[:0]
	}
	return Job{
		Draw: func() int { return len(c) },
		Run: func(n int) {
			for k, lists := range c[:n] {
				got[k] = join(got[k][:0], lists)
			}
		},
		isRight: func(k int) bool {
			defer func() { got[k] = got[k][:0] }()
			return slices.Equal(want[k], got[k])
		},
	}
}

// filtered returns the keys of a that are in b, or if present is false the others.
func filtered[E cmp.Ordered](a, b []E, present bool) []E {
	return slices.DeleteFunc(slices.Clone(a), func(key E) bool {
		_, found := slices.BinarySearch(b, key)
		return found != present
	})
}

func (c Calls[E]) filterJob(present bool, join func(dst []E, lists [][]E) []E) Job {
	return c.listJob(func(l [][]E) []E { return filtered(l[0], l[1], present) }, join)
}

func (c Calls[E]) allJob(work Work, step int) Job {
	oracle := func(lists [][]E) []E {
		common := lists[0]
		for _, list := range lists {
			common = filtered(common, list, true)
		}
		common = slices.Compact(common)
		if work.Step > 0 {
			common = common[:min(work.Step, len(common))]
		}
		return common
	}
	switch work.Func {
	case IntersectSeq:
		return c.listJob(oracle, func(dst []E, l [][]E) []E {
			for value := range hs.IntersectSeq(l...) {
				dst = append(dst, value)
				if len(dst) == work.Step {
					break
				}
			}
			return dst
		})
	case HandIntersectAll:
		return c.listJob(oracle, func(dst []E, l [][]E) []E { return handIntersectAll(dst, l, step) })
	case Leapfrog:
		at := make([]int, len(c[0]))
		return c.listJob(oracle, func(dst []E, l [][]E) []E { return leapfrog(dst, l, at, work.Step) })
	}
	return c.listJob(oracle, hs.IntersectAll[[]E])
}

func (c Calls[E]) unionJob(work Work, step int) Job {
	oracle := func(lists [][]E) []E { return sortUnion(nil, lists) }
	switch {
	case work.Func == Union:
		return c.listJob(oracle, func(dst []E, l [][]E) []E { return hs.Union(dst, l...) })
	case work.Func == SortUnion:
		return c.listJob(oracle, sortUnion[E])
	case len(c[0]) != 2:
		heap := make([][]E, 0, len(c[0]))
		return c.listJob(oracle, func(dst []E, l [][]E) []E { return heapUnion(dst, l, heap) })
	case step == 0:
		return c.listJob(oracle, func(dst []E, l [][]E) []E { return slices.Compact(handUnion(dst, l[0], l[1])) })
	}
	return c.listJob(oracle, func(dst []E, l [][]E) []E { return handUnion(dst, l[0], l[1]) })
}

// A pair is the position of a key in one list, and its first position in another.
type pair struct{ i, j int }

func countPairs(pairs []pair) int { return len(pairs) }

func anyPair(pairs []pair) int { return min(len(pairs), 1) }

// sumOfPairs adds up positions, as a loop over payloads would use them.
func sumOfPairs(pairs []pair) (sum int) {
	for _, p := range pairs {
		sum += p.i + 3*p.j
	}
	return sum
}

func sumOfMatches[E cmp.Ordered](a, b []E) (sum int) {
	for i, j := range hs.Matches(a, b) {
		sum += i + 3*j
	}
	return sum
}

// numberJob makes calls that each give a number. Oracle computes the right one from the matches.
func (c Calls[E]) numberJob(oracle func([]pair) int, join func(a, b []E) int) Job {
	want := make([]int, len(c))
	got := make([]int, len(c))
	for k, lists := range c {
		var pairs []pair
		for i, key := range lists[0] {
			if j, found := slices.BinarySearch(lists[1], key); found {
				pairs = append(pairs, pair{i, j})
			}
		}
		want[k] = oracle(pairs)
	}
	return Job{
		Draw: func() int { return len(c) },
		Run: func(n int) {
			for k, lists := range c[:n] {
				got[k] = join(lists[0], lists[1])
			}
		},
		isRight: func(k int) bool {
			defer func() { got[k] = -1 }()
			return got[k] == want[k]
		},
	}
}
