package main

import (
	"fmt"
	"math/rand/v2"

	"github.com/hybridsearch/hybridsearch/internal/bench"
)

// A join may take callNanos longer than a loop that the compiler inlines, since it is a call.
const callNanos = 10

const twoPointers = "Two pointers"

var joinSubjects = []subject{
	{"`Intersect`", twoPointers, join(two, bench.Intersect, bench.HandIntersect)},
	{"`Difference`", twoPointers, join(two, bench.Difference, bench.HandDifference)},
	{"`IntersectCount`", twoPointers, join(two, bench.Count, bench.HandCount)},
	{"`Intersects`", twoPointers, join(two, bench.Intersects, bench.HandIntersects)},
	{"`Matches`", twoPointers, join(two, bench.Matches, bench.HandMatches)},
	{
		"`IntersectAll`", "A leapfrog, or the shortest first",
		join(several, bench.IntersectAll, bench.Leapfrog, bench.HandIntersectAll),
	},
	{
		"`IntersectSeq`", "The same",
		join(several, bench.IntersectSeq, bench.Leapfrog, bench.HandIntersectAll),
	},
	{"`IntersectSeq`, ten values", "A leapfrog", firstTen(join(several, bench.IntersectSeq, bench.Leapfrog))},
	{"`Union` of two", twoPointers, join(two, bench.Union, bench.HandUnion)},
	{"`Union` of many", "A heap, or sorting", join(many, bench.Union, bench.HandUnion, bench.SortUnion)},
	{"`Cursor.Next`", "A heap", sometimesStopping(join(many, bench.Cursor, bench.HeapCursor))},
	{"`Cursor.Advance`", "A heap", underAnd(join(many, bench.Cursor, bench.HeapCursor))},
}

// These draw the number of lists in a call.
func two(*rand.Rand) int       { return 2 }
func several(r *rand.Rand) int { return between(r, 2, 20) }
func many(r *rand.Rand) int    { return between(r, 3, oneOf(r, 30, 30_000)) }

// join returns a function that draws a trial of f.
func join(count func(*rand.Rand) int, f bench.Func, baselines ...bench.Func) func(*rand.Rand) trial {
	return func(r *rand.Rand) trial {
		family := drawFamily(r, count(r))
		t := trial{work: bench.Work{Func: f}, baselines: baselines, allowance: callNanos}
		keys := oneOf(r, "uint32", "int64", "float64", "string")
		switch keys {
		case "uint32":
			t.data = drawCalls(r, family, func(v int) uint32 { return uint32(v) })
		case "int64":
			t.data = drawCalls(r, family, func(v int) int64 { return int64(v) })
		case "float64":
			t.data = drawCalls(r, family, func(v int) float64 { return float64(v) / 4 })
		default:
			t.data = drawCalls(r, family, func(v int) string { return fmt.Sprintf("%011d", v) })
		}
		t.input = fmt.Sprintf("%s, %v", keys, family)
		return t
	}
}

// firstTen makes a trial read only its first ten values.
func firstTen(draw func(*rand.Rand) trial) func(*rand.Rand) trial {
	return func(r *rand.Rand) trial {
		t := draw(r)
		t.work.Step = 10
		return t
	}
}

// sometimesStopping makes a third of the trials read only their first few values.
func sometimesStopping(draw func(*rand.Rand) trial) func(*rand.Rand) trial {
	return func(r *rand.Rand) trial {
		t := draw(r)
		if r.IntN(3) == 0 {
			t.work.Step = between(r, 1, 1000)
			t.input += fmt.Sprintf("; the first %d values", t.work.Step)
		}
		return t
	}
}

// underAnd makes a trial intersect a union with another list.
func underAnd(draw func(*rand.Rand) trial) func(*rand.Rand) trial {
	return func(r *rand.Rand) trial {
		t := draw(r)
		t.work.Load = bench.Walk
		return t
	}
}
