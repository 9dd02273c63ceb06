package main

import (
	"fmt"
	"log"
	"runtime"
	"slices"

	"github.com/hybridsearch/hybridsearch/internal/bench"
	"github.com/hybridsearch/hybridsearch/tools/internal/page"
)

// A table is named as its section in docs/performance.md.
type table struct {
	name, unit string
	rows       []*row
}

// A row is one metric, measured on each of several sources.
type row struct {
	function, work string
	sources        []bench.Source
	metric         metric
	headline       bool        // whether the README repeats the row
	values         [][]float64 // by pass, and then by source
}

// A metric measures one figure on one set of data.
type metric func(bench.Subject) (float64, error)

// measure adds one pass to every row of tables. It makes the data of each source only once.
func measure(tables []table) error {
	type cell struct {
		metric metric
		value  *float64
	}
	var sources []bench.Source
	cells := map[string][]cell{}
	for _, t := range tables {
		for _, r := range t.rows {
			pass := make([]float64, len(r.sources))
			r.values = append(r.values, pass)
			for i, s := range r.sources {
				if cells[s.String()] == nil {
					sources = append(sources, s)
				}
				cells[s.String()] = append(cells[s.String()], cell{r.metric, &pass[i]})
			}
		}
	}
	for i, s := range sources {
		log.Printf("  [%d/%d] %s", i+1, len(sources), s)
		subject := s.Make()
		runtime.GC() // so that the collector does not run while we time
		for _, c := range cells[s.String()] {
			var err error
			*c.value, err = c.metric(subject)
			if err != nil {
				return fmt.Errorf("%s: %w", s, err)
			}
		}
	}
	return nil
}

// medians returns, for each source, the median of its passes.
func (r *row) medians() (medians []float64) {
	for i := range r.sources {
		var passes []float64
		for _, pass := range r.values {
			passes = append(passes, pass[i])
		}
		medians = append(medians, bench.Median(passes))
	}
	return medians
}

// spread gives the least and the greatest of values, or nothing if there is only one.
func spread(values []float64) string {
	if len(values) == 1 {
		return ""
	}
	return fmt.Sprintf("%.2f to %.2f", slices.Min(values), slices.Max(values))
}

// cells returns the function of r, its work, and the mean and the spread over its sources.
func (r *row) cells() []string {
	medians := r.medians()
	return []string{"`" + r.function + "`", r.work, fmt.Sprintf("%.2f", bench.GeometricMean(medians)), spread(medians)}
}

// render returns t in Markdown.
func (t table) render() string {
	lines := [][]string{{"Function", "Work", t.unit, "Over the data", "Over the passes"}}
	for _, r := range t.rows {
		var passes []float64
		for _, pass := range r.values {
			passes = append(passes, bench.GeometricMean(pass))
		}
		lines = append(lines, append(r.cells(), spread(passes)))
	}
	return page.Table(2, lines)
}

// headline returns the table of the README.
func headline(tables []table) string {
	lines := [][]string{{"Function", "Work", speed, "Over the data"}}
	for _, t := range tables {
		for _, r := range t.rows {
			if r.headline {
				lines = append(lines, r.cells())
			}
		}
	}
	return page.Table(2, lines)
}
