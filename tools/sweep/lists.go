package main

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/hybridsearch/hybridsearch/internal/bench"
)

// A trial has calls with about trialKeys keys between them, so that the processor cannot learn the branches of
// short lists, but at most mostCalls.
const (
	trialKeys = 100_000
	mostCalls = 4096
)

// A layout is how the lists of a call lie beside each other.
type layout string

const (
	mixed     layout = "mixed"     // all cover the same range
	staggered layout = "staggered" // each covers a range of its own, and those overlap
	apart     layout = "apart"     // none overlaps another
	alike     layout = "alike"     // each lacks a few keys of one model
	oneRange  layout = "one range" // one has consecutive values, as a filter on ids gives
)

// A family describes the lists of one call.
type family struct {
	lists   int
	longest int // keys in a list, at most
	skew    int // the longest list over the shortest, at most
	layout  layout
	density float64 // the share of the values in its range that the longest list has
	run     int     // keys come in runs of about this many consecutive values
	repeats int     // each key comes up to this many times
	dead    bool    // whether most lists are empty, or have one early key
}

func drawFamily(r *rand.Rand, lists int) family {
	f := family{
		lists:   lists,
		longest: between(r, 1, max(2*trialKeys/lists, 4)),
		skew:    oneOf(r, 1, 1, 4, 30, 1000),
		layout:  oneOf(r, mixed, mixed, mixed, staggered, apart, alike, oneRange),
		density: oneOf(r, 0.001, 0.05, 0.5, 0.9),
		run:     oneOf(r, 1, 1, between(r, 2, 1000)),
		repeats: 1,
		dead:    lists > 8 && r.IntN(6) == 0,
	}
	if f.dead {
		f.longest = between(r, 1, 2*trialKeys/(4+lists/1000))
	}
	if r.IntN(7) == 0 {
		f.repeats = between(r, 2, 1000)
	}
	return f
}

func (f family) String() string {
	s := fmt.Sprintf("%d lists of up to %d keys, %s", f.lists, f.longest, f.layout)
	s += fmt.Sprintf(", skew %d, density %g", f.skew, f.density)
	if f.run > 1 {
		s += fmt.Sprintf(", runs of %d", f.run)
	}
	if f.repeats > 1 {
		s += fmt.Sprintf(", up to %d repeats", f.repeats)
	}
	if f.dead {
		s += ", most empty or soon used up"
	}
	return s
}

// drawCalls returns the calls of a trial. KeyOf maps values to keys in the same order.
func drawCalls[E cmp.Ordered](r *rand.Rand, f family, keyOf func(int) E) bench.Calls[E] {
	var calls bench.Calls[E]
	for total := 0; total < trialKeys && len(calls) < mostCalls; {
		var lists [][]E
		for _, values := range f.draw(r) {
			list := make([]E, len(values))
			for i, v := range values {
				list[i] = keyOf(v)
			}
			lists = append(lists, list)
			total += 1 + len(list)
		}
		calls = append(calls, lists)
	}
	return calls
}

// draw returns the lists of one call, in random order but for the first, which is not dead. Every value fits in
// a uint32.
func (f family) draw(r *rand.Rand) [][]int {
	width := min(int(float64(f.longest)/f.density), 1<<30/f.lists)
	model := f.list(r, f.longest, 0, width)
	lists := make([][]int, f.lists)
	for i := range lists {
		n := max(f.longest/between(r, 1, f.skew), 1)
		switch {
		case f.dead && i >= 4 && r.IntN(1000) > 0:
			lists[i] = make([]int, r.IntN(2))
		case f.layout == apart:
			lists[i] = f.list(r, n, i*width, width)
		case f.layout == staggered:
			lists[i] = f.list(r, n, r.IntN(width), width/between(r, 1, 8))
		case f.layout == alike:
			lists[i] = slices.DeleteFunc(slices.Clone(model), func(int) bool { return r.Float64() < f.density/10 })
		case f.layout == oneRange && i == 0:
			lists[i] = f.list(r, f.longest, width-width/between(r, 1, 1000), f.longest)
		default:
			lists[i] = f.list(r, n, 0, width)
		}
	}
	shuffled := lists
	if f.dead {
		shuffled = lists[1:]
	}
	r.Shuffle(len(shuffled), func(i, j int) { shuffled[i], shuffled[j] = shuffled[j], shuffled[i] })
	return lists
}

// list returns up to n ascending values from start to start+width.
func (f family) list(r *rand.Rand, n, start, width int) []int {
	distinct := max(2*n/(f.repeats+1), 1)
	run := min(f.run, distinct)
	gap := max(float64(width-distinct)/float64(distinct)*float64(run), 0)
	var values []int
	for v := start; len(values) < n; v++ {
		if len(values) == 0 || r.IntN(run) == 0 {
			v += int(gap*r.ExpFloat64() + r.Float64())
		}
		if v >= start+max(width, 1) {
			break
		}
		for range min(1+r.IntN(f.repeats), n-len(values)) {
			values = append(values, v)
		}
	}
	return values
}
