package main

import (
	"fmt"
	"slices"

	"github.com/hybridsearch/hybridsearch/internal/bench"
	m "github.com/hybridsearch/hybridsearch/internal/measure"
	"github.com/hybridsearch/hybridsearch/tools/internal/page"
)

// A finding is one row of a summary: cells of other tables, which it takes together.
type finding struct {
	function, work string
	cells          []cell
	inREADME       bool
}

func findings(files, lists, words []bench.Source) []finding {
	across := func(sources []bench.Source, c metric) (cells []cell) {
		for _, s := range sources {
			cells = append(cells, one(s, c))
		}
		return cells
	}
	onFiles := func(f m.Func, load m.Load) []cell { return across(files, on("", f, load)) }
	cold := func(load m.Load) (cells []cell) {
		for _, n := range bench.ColdSlices {
			cells = append(cells, coldCell(m.Search, load, n))
		}
		return cells
	}
	return []finding{
		{"Search", "Random lookups", onFiles(m.Search, m.Random), true},
		{"Search", "Each answer reads a row", onFiles(m.Search, m.Row), true},
		{"Search", "Each lookup waits for the last", onFiles(m.Search, m.Chained), true},
		{"Search", "Random lookups in 2 to 16 keys", across(bench.Uniform("int64", 2, 4, 8, 12, 16), usual(m.Search)), true},
		{"Search", "A few keys are popular", onFiles(m.Search, m.Popular), false},
		{"Search", "Lookups among the last 64 keys", onFiles(m.Search, m.Recent), false},
		{"Search", "Slices that are not in cache", cold(m.Cold), true},
		{"Search", "Not in cache, and each waits for the last", cold(m.ColdChained), true},
		{"Search", "Lookups that ascend and repeat", onFiles(m.Search, m.Creeping), true},
		{"Index.Search", "Random lookups", onFiles(m.IndexSearch, m.Random), true},
		{"SearchBatch", "Random lookups", onFiles(m.SearchBatch, m.Random), true},
		{"Index.SearchBatch", "Random lookups", onFiles(m.IndexBatch, m.Random), true},
		{"SearchField", "16-byte structs, beside `sort.Search`", across(files, field(m.SearchField, 16)), false},
		{"Search", "Strings", across(words, usual(m.Search)), true},
		{"Union", "Real lists, beside a hand-written loop", across(lists, union), true},
		{"Intersect", "Real lists, beside a hand-written loop", across(lists, intersect), true},
		{"SearchBytes", "Hashes, addresses and words, beside `sort.Search`", across(bench.WideRecords(), searchBytes), true},
		{"HybridSearch", "Random lookups", onFiles(m.Hybrid, m.Random), true},
	}
}

// summary returns a table of findings. The full one shows how far the passes differed.
func summary(all []finding, f figures, full bool) string {
	rows := [][]string{{"Function", "Work", "Times as fast", "Worst case"}}
	if full {
		rows[0] = append(rows[0], "Range over the passes")
	}
	for _, found := range all {
		format, values := found.cells[0].metric.format, make([]float64, len(found.cells))
		for i, c := range found.cells {
			values[i] = f.value(c)
		}
		if !full {
			format = roughly
		}
		row := []string{"`" + found.function + "`", found.work, format(geometricMean(values)), format(slices.Min(values))}
		if full {
			passes := f.passMeans(found.cells)
			rows = append(rows, append(row, fmt.Sprintf("%.2f to %.2f", slices.Min(passes), slices.Max(passes))))
		} else if found.inREADME {
			rows = append(rows, row)
		}
	}
	return page.Table(2, rows)
}

// roughly keeps the digits of a speed that are the same in another run. Losses are in bold.
func roughly(v float64) string {
	switch text := fmt.Sprintf("%.1f", v); {
	case v >= 4.95:
		return fmt.Sprintf("%.0f", v)
	case v < 1-noise:
		return "**" + text + "**"
	default:
		return text
	}
}

// passMeans returns the geometric mean of cells, each of one source, in each pass.
func (f figures) passMeans(cells []cell) (means []float64) {
	passes := func(c cell) []float64 { return f[idOf(c.sources[0], c.metric)] }
	for pass := range passes(cells[0]) {
		var values []float64
		for _, c := range cells {
			values = append(values, passes(c)[pass])
		}
		means = append(means, geometricMean(values))
	}
	return means
}
