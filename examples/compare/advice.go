package main

import (
	"fmt"
	"strings"

	"github.com/hybridsearch/hybridsearch/internal/bench"
)

const whileEven = "while the keys stay about as evenly spread as they are now"

// rivals has the functions other than Search that need no set-up, each with what its speed depends on.
// InterpolationSearch is not among them, since nothing bounds its time.
var rivals = []struct {
	function  bench.Func
	condition string
}{
	{bench.Hybrid, whileEven},
	{bench.Adaptive, whileEven},
	{bench.Binary, "while the keys stay as few and the lookups as easy to predict as they are now"},
}

// advised has the functions that the advice may name.
var advised = []bench.Func{
	bench.Search, bench.SearchHint, bench.Hybrid, bench.Adaptive, bench.Binary,
	bench.IndexSearch, bench.SearchBatch, bench.IndexBatch,
}

// advise says what to call, given each function's speed and the cases in which Search loses.
func advise(all map[bench.Func]speed, losses []string) string {
	speeds := map[bench.Func]float64{}
	var unsteady []string
	for _, f := range advised {
		if v := all[f]; v.isSteady() {
			speeds[f] = v.median
		} else {
			unsteady = append(unsteady, fmt.Sprintf("%s (%s)", f, v.spread()))
		}
	}
	doubt := "The spread is too wide to tell how fast these are: " + strings.Join(unsteady, ", ") +
		". Run this again on a quieter machine."
	if !all[bench.Search].isSteady() {
		return doubt
	}
	text, best := adviseSingle(speeds, losses)
	if better := adviseWithSetUp(speeds, best); better != "" {
		text += "\n" + better
	}
	if len(unsteady) > 0 {
		text += "\n" + doubt
	}
	return text
}

// adviseSingle names the fastest function for single lookups with no set-up, and returns its speed.
// Search suits any keys, so another function must be clearly faster to be named.
func adviseSingle(speeds map[bench.Func]float64, losses []string) (text string, best float64) {
	usual := "keep slices.BinarySearch"
	text = "Keep slices.BinarySearch for single lookups: Search gains little or nothing here."
	best = max(speeds[bench.Search], 1)
	if best >= worthwhile {
		search := fmt.Sprintf("Search, which is %.1f times as fast here", best)
		if len(losses) > 0 {
			search += ", but keep slices.BinarySearch where " + strings.Join(losses, " or ")
		}
		usual = "call " + search
		text = "Call " + search + "."
	}
	if hint := speeds[bench.SearchHint]; hint >= worthwhile*best {
		best = hint
		text = fmt.Sprintf("Call SearchHint with each answer as the next hint, "+
			"which is %.1f times as fast on your lookups.", hint)
	}
	for _, r := range rivals {
		if speeds[r.function] >= worthwhile*best {
			best = speeds[r.function]
			text = fmt.Sprintf("Call %s, which is %.1f times as fast here, %s.\nOtherwise %s.",
				r.function, best, r.condition, usual)
		}
	}
	return text, best
}

// adviseWithSetUp names the functions that need an Index or a batch, if they are clearly faster than best.
func adviseWithSetUp(speeds map[bench.Func]float64, best float64) string {
	var better []string
	if v := speeds[bench.IndexSearch]; v >= worthwhile*best {
		better = append(better, fmt.Sprintf("Index.Search is %.1f times as fast if the keys seldom change", v))
	}
	batch := bench.SearchBatch
	if speeds[bench.IndexBatch] >= worthwhile*speeds[batch] {
		batch = bench.IndexBatch
	}
	if v := speeds[batch]; v >= worthwhile*best {
		better = append(better, fmt.Sprintf("%s is %.1f times as fast if you have many lookups at once", batch, v))
	}
	if len(better) == 0 {
		return ""
	}
	return strings.Join(better, ", and ") + "."
}
