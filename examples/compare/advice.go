package main

import (
	"fmt"
	"strings"

	m "github.com/hybridsearch/hybridsearch/internal/measure"
)

// advise says what to call, given each function's speed and the cases in which Search loses.
func advise(all map[m.Func]speed, losses []string) string {
	speeds := map[m.Func]float64{}
	var unsteady []string
	for _, f := range []m.Func{m.Search, m.SearchHint, m.IndexSearch, m.SearchBatch, m.IndexBatch} {
		if v := all[f]; v.isSteady() {
			speeds[f] = v.median
		} else {
			unsteady = append(unsteady, fmt.Sprintf("%s (%s)", f, v.spread()))
		}
	}
	doubt := "The spread is too wide to tell how fast these are: " + strings.Join(unsteady, ", ") + ". Run this again on a quieter machine."
	if !all[m.Search].isSteady() {
		return doubt
	}

	text, best := "Keep slices.BinarySearch for single lookups: Search gains little or nothing here.", 1.0
	if hint := speeds[m.SearchHint]; hint >= worthwhile*max(speeds[m.Search], 1) {
		text, best = fmt.Sprintf("Call SearchHint with each answer as the next hint, which is %.1f times as fast on your lookups.", hint), hint
	} else if speeds[m.Search] >= worthwhile {
		best = speeds[m.Search]
		if text = fmt.Sprintf("Call Search, which is %.1f times as fast here", best); len(losses) > 0 {
			text += ", but keep slices.BinarySearch where " + strings.Join(losses, " or ")
		}
		text += "."
	}
	var better []string
	if speed := speeds[m.IndexSearch]; speed >= worthwhile*best {
		better = append(better, fmt.Sprintf("Index.Search is %.1f times as fast if the keys seldom change", speed))
	}
	batch := m.SearchBatch
	if speeds[m.IndexBatch] >= worthwhile*speeds[batch] {
		batch = m.IndexBatch
	}
	if speeds[batch] >= worthwhile*best {
		better = append(better, fmt.Sprintf("%s is %.1f times as fast if you have many lookups at once", batch, speeds[batch]))
	}
	if len(better) > 0 {
		text += "\n" + strings.Join(better, ", and ") + "."
	}
	if len(unsteady) > 0 {
		text += "\n" + doubt
	}
	return text
}
