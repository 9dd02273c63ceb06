package main

import (
	"fmt"
	"path/filepath"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hybridsearch/hybridsearch/internal/bench"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
	"github.com/hybridsearch/hybridsearch/tools/internal/chart"
)

// Each line has a glyph too, for readers who cannot tell the colours apart.
var glyphs = []draw.GlyphDrawer{
	draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.CrossGlyph{}, draw.RingGlyph{}, draw.PlusGlyph{},
}

// drawFigures draws two figures for each distribution: the sizes under large, and the rest.
func drawFigures(dir string, points []point, large int) error {
	for i, shape := range keyset.Paper {
		for j, part := range []struct {
			name, unit string
			scale      float64
		}{{"small", "thousands", 1e3}, {"large", "millions", 1e6}} {
			var some []point
			for _, p := range points {
				if p.shape == shape.Name && (p.n >= large) == (part.name == "large") {
					some = append(some, p)
				}
			}
			number := 3 + 2*i + j
			p := chart.New(fmt.Sprintf("Figure %d: %s keys, %s arrays", number, shape.Name, part.name),
				"Keys in the array ("+part.unit+")", "Time per lookup (ns)")
			if err := addLines(p, some, part.scale); err != nil {
				return err
			}
			if err := chart.Save(p, 680, filepath.Join(dir, fmt.Sprintf("figure%d.svg", number))); err != nil {
				return err
			}
		}
	}
	return nil
}

func addLines(p *plot.Plot, points []point, scale float64) error {
	for i, f := range funcs {
		if f == bench.Interpolation && points[0].shape == keyset.Exponential.Name {
			continue // as in the paper: it would flatten the other lines
		}
		var xys plotter.XYs
		for _, pt := range points {
			xys = append(xys, plotter.XY{X: float64(pt.n) / scale, Y: pt.results[f].Nanos})
		}
		line, marks, err := plotter.NewLinePoints(xys)
		if err != nil {
			return err
		}
		line.Color, line.Width = chart.Colors[f], 1.5
		marks.Color = chart.Colors[f]
		marks.Shape = glyphs[i]
		marks.Radius = 3
		if f == bench.Search || f == bench.Slices {
			line.Dashes = []vg.Length{5, 3} // not in the paper
		}
		p.Add(line, marks)
		p.Legend.Add(string(f), line, marks)
	}
	p.X.Min = 0
	if points[0].shape == keyset.Normal.Name {
		chart.LogY(p) // interpolation search is far above the rest
	} else {
		p.Y.Min = 0
	}
	return nil
}
