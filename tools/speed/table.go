package main

import (
	"fmt"
	"log"
	"math"
	"slices"

	"github.com/hybridsearch/hybridsearch/internal/measure"
	"github.com/hybridsearch/hybridsearch/tools/internal/page"
)

// A source makes a set of keys when it is needed. They would not all fit at once.
type source struct {
	name string
	n    int
	make func() measure.Set
}

func (s source) String() string { return page.Count(s.n) + " keys, " + s.name }

// A cell is a metric on one source, or its geometric mean on several.
type cell struct {
	sources []source
	metric  metric
}

func one(s source, c metric) cell { return cell{[]source{s}, c} }

type row struct {
	labels []string
	cells  []cell
}

type table struct {
	name   string
	header []string
	rows   []row
}

// figures holds, by source and metric, one value for each pass.
type figures map[string][]float64

func idOf(s source, c metric) string { return s.String() + ": " + c.id }

// measure adds a pass over the cells of tables that need the purego build, or over
// the others.
func (f figures) measure(tables []table, pure bool) error {
	var sources []source
	metrics, seen := map[string][]metric{}, map[string]bool{}
	for _, t := range tables {
		for _, r := range t.rows {
			for _, c := range r.cells {
				for _, s := range c.sources {
					if c.metric.pure != pure || seen[idOf(s, c.metric)] {
						continue
					}
					if metrics[s.String()] == nil {
						sources = append(sources, s)
					}
					metrics[s.String()], seen[idOf(s, c.metric)] = append(metrics[s.String()], c.metric), true
				}
			}
		}
	}

	for i, s := range sources {
		log.Printf("  [%d/%d] %s", i+1, len(sources), s)
		set := s.make()
		for _, c := range metrics[s.String()] {
			value, err := c.measure(set)
			if err != nil {
				return fmt.Errorf("%s: %w", s, err)
			}
			f[idOf(s, c)] = append(f[idOf(s, c)], value)
		}
	}
	return nil
}

// passes returns the value of c in each pass.
func (f figures) passes(c cell) []float64 {
	values := slices.Repeat([]float64{1}, len(f[idOf(c.sources[0], c.metric)]))
	for _, s := range c.sources {
		for pass, v := range f[idOf(s, c.metric)] {
			values[pass] *= math.Pow(v, 1/float64(len(c.sources)))
		}
	}
	return values
}

func (f figures) value(c cell) float64 { return measure.Median(f.passes(c)) }

// render returns t in Markdown. A mean also shows its range over the passes.
func (t table) render(f figures) string {
	rows := [][]string{t.header}
	for _, r := range t.rows {
		line := slices.Clone(r.labels)
		for _, c := range r.cells {
			passes, format := f.passes(c), c.metric.format
			text := format(f.value(c))
			if lo, hi := format(slices.Min(passes)), format(slices.Max(passes)); len(c.sources) > 1 && lo != hi {
				text += " (" + lo + " to " + hi + ")"
			}
			line = append(line, text)
		}
		rows = append(rows, line)
	}
	return page.Table(1, rows)
}
