// Package chart gives the plots one look, which reads on light and dark pages.
package chart

import (
	"bytes"
	"fmt"
	"image/color"
	"math"
	"os"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/hybridsearch/hybridsearch/internal/bench"
)

// ink is the colour of text and axes. The background is transparent.
var ink = color.RGBA{0x7d, 0x83, 0x8c, 0xff}

// Colors gives each function a mid-toned colour of its own.
var Colors = map[bench.Func]color.Color{
	bench.Slices:        ink,
	bench.Hybrid:        color.RGBA{0xe0, 0x55, 0x1f, 0xff},
	bench.Binary:        color.RGBA{0x9a, 0x6f, 0xe0, 0xff},
	bench.Interpolation: color.RGBA{0x10, 0x9e, 0x73, 0xff},
	bench.Adaptive:      color.RGBA{0xbf, 0x90, 0x00, 0xff},
	bench.Search:        color.RGBA{0x22, 0x88, 0xe6, 0xff},
	bench.SearchBatch:   color.RGBA{0x10, 0x9e, 0x73, 0xff},
	bench.IndexSearch:   color.RGBA{0xbf, 0x90, 0x00, 0xff},
	bench.IndexBatch:    color.RGBA{0x9a, 0x6f, 0xe0, 0xff},
}

// New returns an empty plot with a grid.
func New(title, xLabel, yLabel string) *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil
	p.Title.Text = title
	p.X.Label.Text = xLabel
	p.Y.Label.Text = yLabel
	p.Title.Padding = 8
	style := func(s *text.Style, size vg.Length) {
		s.Color = ink
		s.Font.Variant = "Sans"
		s.Font.Size = size
	}
	style(&p.Title.TextStyle, 14)
	style(&p.Legend.TextStyle, 11)
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		style(&axis.Label.TextStyle, 12)
		style(&axis.Tick.Label, 11)
		axis.Color = ink
		axis.Tick.Color = ink
		axis.Label.Padding = 6
		axis.Tick.Marker = roundTicks("%g ")
	}
	grid := plotter.NewGrid()
	grid.Vertical.Color = nil
	grid.Horizontal.Color = color.NRGBA{ink.R, ink.G, ink.B, 0x60}
	p.Add(grid)
	return p
}

// roundValue returns value i of the series 1, 2, 5, 10, 20, 50 and so on.
func roundValue(i int) float64 { return [...]float64{1, 2, 5}[i%3] * math.Pow10(i/3) }

// roundTicks marks an axis that starts at zero, at a round step.
func roundTicks(format string) plot.Ticker {
	return plot.TickerFunc(func(_, limit float64) (ticks []plot.Tick) {
		step := 1.0
		for i := 0; limit/step > 8; i++ {
			step = roundValue(i)
		}
		for v := 0.0; v <= limit; v += step {
			ticks = append(ticks, plot.Tick{Value: v, Label: fmt.Sprintf(format, v)})
		}
		return ticks
	})
}

// LogY gives p, once it has its data, a logarithmic vertical axis.
func LogY(p *plot.Plot) {
	var ticks plot.ConstantTicks
	for i := 0; roundValue(i) <= p.Y.Max; i++ {
		v := roundValue(i)
		if v <= p.Y.Min {
			ticks = ticks[:0] // start at the last round value under the data
		}
		ticks = append(ticks, plot.Tick{Value: v, Label: fmt.Sprintf("%g ", v)})
	}
	p.Y.Scale = plot.LogScale{}
	p.Y.Tick.Marker = ticks
	p.Y.Min = min(p.Y.Min, ticks[0].Value)
	p.Y.Label.Text += ", log scale"
}

// Save writes p to path as SVG, with its legend to the right of the data.
func Save(p *plot.Plot, width vg.Length, path string) error {
	const (
		height      = 320
		legendWidth = 165
		margin      = 6
	)
	svg := vgsvg.New(width, height)
	canvas := draw.Crop(draw.New(svg), margin, -margin, margin, -margin)

	legend := p.Legend
	bare := *p
	bare.Legend = plot.NewLegend()
	bare.Draw(draw.Crop(canvas, 0, -legendWidth, 0, 0))
	legend.Top = true
	legend.Left = true
	legend.Padding = 5
	legend.Draw(draw.Crop(canvas, width-legendWidth, 0, 0, -30))

	var b bytes.Buffer
	if _, err := svg.WriteTo(&b); err != nil {
		return err
	}
	// Few readers have the font that the text was laid out in. These have its metrics.
	const font = "Liberation Sans"
	data := bytes.ReplaceAll(b.Bytes(), []byte(font), []byte(font+",Arial,Helvetica,sans-serif"))
	return os.WriteFile(path, data, 0o644)
}
