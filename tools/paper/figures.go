package main

import (
	"errors"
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
		var smallPoints, largePoints []point
		for _, p := range points {
			switch {
			case p.shape != shape.Name:
			case p.n < large:
				smallPoints = append(smallPoints, p)
			default:
				largePoints = append(largePoints, p)
			}
		}
		number := 3 + 2*i // as in the paper
		err := errors.Join(
			drawFigure(dir, number, smallPoints, sizeClass{"small", "thousands", 1e3}),
			drawFigure(dir, number+1, largePoints, sizeClass{"large", "millions", 1e6}),
		)
		if err != nil {
			return err
		}
	}
	return nil
}

// A sizeClass names the sizes in one figure, and the unit of its horizontal axis.
type sizeClass struct {
	name, unit string
	scale      float64
}

// drawFigure draws points, which are of one distribution.
func drawFigure(dir string, number int, points []point, sizes sizeClass) error {
	title := fmt.Sprintf("Figure %d: %s keys, %s arrays", number, points[0].shape, sizes.name)
	p := chart.New(title, "Keys in the array ("+sizes.unit+")", "Time per lookup (ns)")
	if err := addLines(p, points, sizes.scale); err != nil {
		return err
	}
	return chart.Save(p, 680, filepath.Join(dir, fmt.Sprintf("figure%d.svg", number)))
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
		line.Color = chart.Colors[f]
		line.Width = 1.5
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
