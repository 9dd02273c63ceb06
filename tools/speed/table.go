package main

import (
	"fmt"
	"log"
	"math"
	"runtime"
	"slices"

	"github.com/hybridsearch/hybridsearch/internal/bench"
	"github.com/hybridsearch/hybridsearch/internal/measure"
	"github.com/hybridsearch/hybridsearch/tools/internal/page"
)

// A cell is a metric on one source, or its geometric mean or its least on several.
type cell struct {
	sources []bench.Source
	metric  metric
	least   bool
}

func one(s bench.Source, c metric) cell { return mean([]bench.Source{s}, c) }

func mean(sources []bench.Source, c metric) cell  { return cell{sources, c, false} }
func worst(sources []bench.Source, c metric) cell { return cell{sources, c, true} }

type row struct {
	labels []string
	cells  []cell
}

type table struct {
	page   string // in docs/
	name   string
	header []string
	rows   []row
}

func (t table) needsPureGo() bool {
	return slices.ContainsFunc(t.rows, func(r row) bool {
		return slices.ContainsFunc(r.cells, func(c cell) bool { return c.metric.pure })
	})
}

// figures holds, by source and metric, one value for each pass.
type figures map[string][]float64

func idOf(s bench.Source, c metric) string { return s.String() + ": " + c.id }

// measure adds a pass over the cells of tables that need the purego build, or over
// the others.
func (f figures) measure(tables []table, pure bool) error {
	var sources []bench.Source
	metrics, seen := map[string][]metric{}, map[string]bool{}
	for _, t := range tables {
		for _, r := range t.rows {
			for _, c := range r.cells {
				for _, s := range c.sources {
					if c.metric.pure != pure || seen[idOf(s, c.metric)] || c.metric.exact && f[idOf(s, c.metric)] != nil {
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
		set := s.Make()
		runtime.GC() // so that it does not run during a race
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

// value returns the geometric mean or the least, over the sources of c, of the median of their passes.
func (f figures) value(c cell) float64 {
	var medians []float64
	for _, s := range c.sources {
		medians = append(medians, measure.Median(f[idOf(s, c.metric)]))
	}
	if c.least {
		return slices.Min(medians)
	}
	return geometricMean(medians)
}

func geometricMean(values []float64) float64 {
	mean := 1.0
	for _, v := range values {
		mean *= math.Pow(v, 1/float64(len(values)))
	}
	return mean
}

// render returns t in Markdown.
func (t table) render(f figures) string {
	rows := [][]string{t.header}
	for _, r := range t.rows {
		line := slices.Clone(r.labels)
		for _, c := range r.cells {
			line = append(line, c.metric.format(f.value(c)))
		}
		rows = append(rows, line)
	}
	return page.Table(1, rows)
}
