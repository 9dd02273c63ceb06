package main

import (
	"fmt"
	"math"
	"runtime"

	"github.com/hybridsearch/hybridsearch/internal/bench"
	m "github.com/hybridsearch/hybridsearch/internal/measure"
	"github.com/hybridsearch/hybridsearch/tools/internal/page"
)

var race = m.Race{Rounds: 9}

// A metric is one thing to measure on a set of keys.
type metric struct {
	title   string
	id      string // tells it from every other metric
	pure    bool   // whether it needs the purego build
	exact   bool   // whether it is a count, the same in every pass
	measure func(m.Subject) (float64, error)
	format  func(float64) string
}

func decimals(n int) func(float64) string {
	return func(v float64) string { return fmt.Sprintf("%.*f", n, v) }
}

// noise is how far under 1 a speed must be to count as a loss.
const noise = 0.05

// beside is the time that base takes for some work, over that of the work's own
// function. Losses are in bold.
func beside(title string, base m.Func, work m.Work) metric {
	return metric{
		title: title, id: fmt.Sprint(base, " ", work),
		measure: func(s m.Subject) (float64, error) {
			results, err := race.Run(s, work.With(base), work)
			if err != nil {
				return 0, err
			}
			return results[1].Ratio, nil
		},
		format: func(v float64) string {
			if math.Round(100*v) < 100*(1-noise) {
				return fmt.Sprintf("**%.2f**", v)
			}
			return fmt.Sprintf("%.2f", v)
		},
	}
}

// on is the speed of f on a load, beside slices.BinarySearch.
func on(title string, f m.Func, load m.Load) metric {
	return beside(title, m.Slices, m.Work{Func: f, Load: load})
}

// usual is the speed of f on present keys in random order.
func usual(f m.Func) metric { return on("`"+string(f)+"`", f, m.Random) }

func (c metric) titled(title string) metric {
	c.title = title
	return c
}

func (c metric) inPureGo() metric {
	c.id, c.pure = c.id+" purego", true
	return c
}

// plain is a figure that is not a speed, for a source of a Set.
func plain(title string, format func(float64) string, measure func(bench.Set) (float64, error)) metric {
	return metric{title: title, id: title, format: format, measure: func(s m.Subject) (float64, error) { return measure(s.(bench.Set)) }}
}

var baseline = plain("Baseline, ns", decimals(0), func(s bench.Set) (float64, error) {
	results, err := race.Run(s, m.Work{Func: m.Slices})
	if err != nil {
		return 0, err
	}
	return results[0].Nanos, nil
})

// build returns the medians of the time to build an Index, and of that over the
// time of slices.IsSorted.
func build(s bench.Set) (nanos, ratio float64) {
	var times, ratios []float64
	for range race.Rounds {
		runtime.GC()
		index, isSorted := s.Build()
		times, ratios = append(times, float64(index)), append(ratios, float64(index)/float64(isSorted))
	}
	return m.Median(times), m.Median(ratios)
}

var indexCosts = []metric{
	plain("Memory, % of the keys", decimals(1), func(s bench.Set) (float64, error) {
		keys, index := s.Bytes()
		return 100 * float64(index) / float64(keys), nil
	}),
	plain("Build, ns per key", decimals(1), func(s bench.Set) (float64, error) {
		nanos, _ := build(s)
		return nanos / float64(s.Len()), nil
	}),
	plain("Build over `slices.IsSorted`", decimals(1), func(s bench.Set) (float64, error) {
		_, ratio := build(s)
		return ratio, nil
	}),
	payback("Lookups to repay it, from the baseline", m.Slices),
	payback("From `Search`", m.Search),
}

// payback is the number of lookups after which an Index has saved, beside f, the
// time that it took to build.
func payback(title string, f m.Func) metric {
	format := func(v float64) string {
		if math.IsInf(v, 1) {
			return "never"
		}
		unit := math.Pow(10, max(math.Floor(math.Log10(v))-1, 0)) // two figures
		return page.Count(int(math.Round(v/unit) * unit))
	}
	return plain(title, format, func(s bench.Set) (float64, error) {
		results, err := race.Run(s, m.Work{Func: f}, m.Work{Func: m.IndexSearch})
		if err != nil {
			return 0, err
		}
		nanos, _ := build(s)
		return nanos / max(results[0].Nanos-results[1].Nanos, 0), nil
	})
}

func reads(title string, digits int, pick func(ours, bisection bench.Cost) float64) metric {
	c := plain(title, decimals(digits), func(s bench.Set) (float64, error) {
		ours, bisection, err := s.Reads(m.RoundKeys)
		return pick(ours, bisection), err
	})
	c.exact = true
	return c
}

var readCosts = []metric{
	reads("Reads", 1, func(ours, _ bench.Cost) float64 { return ours.Reads }),
	reads("Share of bisection's", 2, func(ours, bisection bench.Cost) float64 { return ours.Reads / bisection.Reads }),
	reads("Pages", 1, func(ours, _ bench.Cost) float64 { return ours.Pages }),
	reads("Bisection's pages", 1, func(_, bisection bench.Cost) float64 { return bisection.Pages }),
}
