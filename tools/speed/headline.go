package main

import (
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"github.com/hybridsearch/hybridsearch/internal/bench"
	m "github.com/hybridsearch/hybridsearch/internal/measure"
	"github.com/hybridsearch/hybridsearch/tools/internal/chart"
)

var headliners = []m.Func{m.Hybrid, m.Search, m.IndexSearch, m.SearchBatch, m.IndexBatch}

// drawHeadline draws the summary's plot: a group of bars for each real set.
func drawHeadline(path string, files []bench.Source, f figures) error {
	const barWidth = 9
	p := chart.New("Random lookups in real keys, beside slices.BinarySearch", "Key set", "Times as fast, log scale")
	for i, fn := range headliners {
		// A bar starts at the baseline, so that a loss hangs below it as far as an equal gain stands above.
		var values plotter.Values
		for _, s := range files {
			values = append(values, math.Log2(f.value(one(s, usual(fn)))))
		}
		bars, err := plotter.NewBarChart(values, barWidth)
		if err != nil {
			return err
		}
		bars.Color, bars.LineStyle.Width, bars.Offset = chart.Colors[fn], 0, barWidth*vg.Length(i-len(headliners)/2)
		p.Add(bars)
		p.Legend.Add(string(fn), bars)
	}

	level := plotter.NewFunction(func(float64) float64 { return 0 })
	level.Color, level.Width, level.Dashes = chart.Ink, 1.5, []vg.Length{5, 3}
	p.Add(level)
	p.Legend.Add(string(m.Slices), level)

	var names []string
	for _, s := range files {
		words := strings.Split(s.Name, "_")
		names = append(names, strings.Join(words[:max(len(words)-1, 1)], "\n")) // without the key type
	}
	p.NominalX(names...)
	p.X.Min, p.X.Max = -0.5, float64(len(files))-0.5
	p.Y.Min, p.Y.Max = math.Floor(p.Y.Min), math.Ceil(p.Y.Max)
	var ticks plot.ConstantTicks
	for y := p.Y.Min; y <= p.Y.Max; y++ {
		ticks = append(ticks, plot.Tick{Value: y, Label: fmt.Sprintf("%g× ", math.Exp2(y))})
	}
	p.Y.Tick.Marker = ticks
	return chart.Save(p, 800, path)
}
