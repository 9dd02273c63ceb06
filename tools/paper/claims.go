package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/hybridsearch/hybridsearch/internal/bench"
	"github.com/hybridsearch/hybridsearch/tools/internal/page"
)

// A claim says that a ratio lies in [lo, hi] at some of the points.
type claim struct {
	text   string
	at     func(point) bool
	ratio  ratio
	lo, hi float64
}

type ratio struct {
	name string
	of   func(point) float64
}

var shortNames = map[bench.Func]string{
	bench.Hybrid:        "hybrid",
	bench.Binary:        "binary",
	bench.Interpolation: "interpolation",
	bench.Adaptive:      "adaptive",
}

func times(a, b bench.Func) ratio {
	name := "time, " + shortNames[a] + " / " + shortNames[b]
	return ratio{name, func(p point) float64 { return p.results[a].Nanos / p.results[b].Nanos }}
}

func iterations(a, b bench.Func) ratio {
	name := "iterations, " + shortNames[a] + " / " + shortNames[b]
	return ratio{name, func(p point) float64 { return p.results[a].Mean / p.results[b].Mean }}
}

var binaryOverTheRest = ratio{"time, binary / slowest other", func(p point) float64 {
	r := p.results
	return r[bench.Binary].Nanos / max(r[bench.Hybrid].Nanos, r[bench.Interpolation].Nanos, r[bench.Adaptive].Nanos)
}}

func everywhere(point) bool { return true }

// on picks the points of a shape that have at least from keys, and fewer than to.
func on(shape string, from, to int) func(point) bool {
	return func(p point) bool { return p.shape == shape && from <= p.n && p.n < to }
}

const all = math.MaxInt

var claims = []claim{
	{
		"Hybrid takes under half of binary's iterations",
		everywhere, iterations(bench.Hybrid, bench.Binary), 0, 0.5,
	},
	{
		"Hybrid takes about as many iterations as adaptive",
		everywhere, iterations(bench.Hybrid, bench.Adaptive), 0.9, 1.1,
	},
	{
		"Uniform: hybrid is within 6% of interpolation",
		on("uniform", 0, all), times(bench.Hybrid, bench.Interpolation), 0, 1.06,
	},
	{
		"Uniform, large arrays: adaptive is about 50% behind",
		on("uniform", 500_000, all), times(bench.Adaptive, bench.Interpolation), 1.35, 1.65,
	},
	{
		"Uniform: binary is the slowest",
		on("uniform", 0, all), binaryOverTheRest, 1, math.Inf(1),
	},
	{
		"Normal, under 250,000: hybrid is up to 12% slower than binary",
		on("normal", 0, 250_000), times(bench.Hybrid, bench.Binary), 0, 1.12,
	},
	{
		"Normal, above: hybrid is up to 100% slower than binary",
		on("normal", 250_000, all), times(bench.Hybrid, bench.Binary), 0, 2,
	},
	{
		"Normal: hybrid is ahead of adaptive",
		on("normal", 0, all), times(bench.Hybrid, bench.Adaptive), 0, 1,
	},
	{
		"Exponential, under 300,000: hybrid is level with binary",
		on("exponential", 0, 300_000), times(bench.Hybrid, bench.Binary), 0.9, 1.1,
	},
	{
		"Exponential, above: hybrid is 10% faster than binary",
		on("exponential", 300_000, all), times(bench.Hybrid, bench.Binary), 0, 0.95,
	},
	{
		"Exponential: adaptive is 35 to 75% slower than binary",
		on("exponential", 0, all), times(bench.Adaptive, bench.Binary), 1.35, 1.75,
	},
}

func claimsTable(points []point) string {
	rows := [][]string{{"The paper says", "Verdict", "Ratio", "Holds if", "Measured: median (range)"}}
	for _, c := range claims {
		rows = append(rows, c.row(points))
	}
	return page.Table(4, rows)
}

func (c claim) row(points []point) []string {
	var values []float64
	held := 0
	for _, p := range points {
		if c.at(p) {
			v := c.ratio.of(p)
			values = append(values, v)
			if c.lo <= v && v <= c.hi {
				held++
			}
		}
	}

	test := fmt.Sprintf("%g to %g", c.lo, c.hi)
	if c.lo == 0 {
		test = fmt.Sprintf("≤ %g", c.hi)
	} else if math.IsInf(c.hi, 1) {
		test = fmt.Sprintf("≥ %g", c.lo)
	}
	if len(values) == 0 {
		return []string{c.text, "Not measured", c.ratio.name, test, ""}
	}

	verdict := "Fails"
	switch {
	case held == len(values):
		verdict = "Holds"
	case 2*held > len(values):
		verdict = "Mostly holds"
	case held > 0:
		verdict = "Mostly fails"
	}
	return []string{
		c.text, fmt.Sprintf("**%s**: true in %d of %d", verdict, held, len(values)), c.ratio.name, test,
		fmt.Sprintf("%.2f (%.2f to %.2f)", bench.Median(values), slices.Min(values), slices.Max(values)),
	}
}
