package main

import (
	"fmt"

	"github.com/hybridsearch/hybridsearch/internal/keyset"
	m "github.com/hybridsearch/hybridsearch/internal/measure"
	"github.com/hybridsearch/hybridsearch/tools/internal/page"
)

// layOut returns the tables of docs/performance.md, each named as its block there.
func layOut(files []source) []table {
	withFiles := func(name string, generated []source, metrics ...metric) table {
		t := table{name: name, header: []string{"Keys", "Count"}}
		for _, c := range metrics {
			t.header = append(t.header, c.title)
		}
		add := func(label, count string, sources ...source) {
			r := row{labels: []string{label, count}}
			for _, c := range metrics {
				r.cells = append(r.cells, cell{sources, c})
			}
			t.rows = append(t.rows, r)
		}
		for _, s := range files {
			add(s.name, page.Count(s.n), s)
		}
		if len(files) > 1 {
			add("*Real sets, geometric mean*", "", files...)
		}
		for _, s := range generated {
			add(s.name, page.Count(s.n), s)
		}
		return t
	}
	shapes := []keyset.Shape{keyset.Uniform, keyset.Lognormal}
	return []table{
		withFiles("search", floats(shapes, 50_000, 2_300_000),
			baseline,
			usual(m.Search),
			beside("Absent keys", m.Slices, m.Search, m.Absent),
			beside("Dependent", m.SlicesDependent, m.SearchDependent, m.Present),
			usual(m.Search).inPureGo("`purego`"),
			usual(m.Hybrid)),
		sizes(),
		hostile(),
		withFiles("throughput", floats(shapes, 50_000, 23e6),
			usual(m.SearchBatch), usual(m.IndexSearch), usual(m.IndexBatch),
			usual(m.IndexBatch).inPureGo("The last in `purego`")),
		withFiles("index", floats(shapes, 2_300_000, 23e6), indexCosts...),
		withFiles("others", floats(shapes[:1], 50_000, 2_300_000),
			beside("`UpperBound` beside `Search`", m.Search, m.UpperBound, m.Present),
			beside("`Floor` beside `Search`", m.Search, m.Floor, m.Present),
			beside("`SearchField` beside `sort.Search`", m.SortSearch, m.SearchField, m.Present)),
		patterns(),
		withFiles("reads", append(floats(shapes, 23e6), float(keyset.FourValues, 1e6)), readCosts...),
	}
}

func float(shape keyset.Shape, n int) source {
	return source{shape.Name, n, func() m.Set { return m.Generated[float64](shape, n) }}
}

func floats(shapes []keyset.Shape, sizes ...int) (sources []source) {
	for _, shape := range shapes {
		for _, n := range sizes {
			sources = append(sources, float(shape, n))
		}
	}
	return sources
}

func sizes() table {
	t := table{name: "sizes", header: []string{"Keys", "Uniform", "Normal", "Exponential", "`HybridSearch`, uniform"}}
	for _, n := range []int{4, 9, 16, 100, 1000, 10_000, 100_000, 1e6, 1 << 20, 4e6, 23e6} {
		r := row{labels: []string{page.Count(n)}}
		for _, shape := range keyset.Paper {
			r.cells = append(r.cells, one(float(shape, n), usual(m.Search)))
		}
		r.cells = append(r.cells, one(float(keyset.Uniform, n), usual(m.Hybrid)))
		t.rows = append(t.rows, r)
	}
	return t
}

func hostile() table {
	t := table{name: "hostile", header: []string{"Keys", "`Search`, 10,000", "1 million", "23 million", "`Index.Search`, 1 million", "23 million"}}
	for _, shape := range keyset.Hostile {
		small, large, huge := float(shape, 10_000), float(shape, 1e6), float(shape, 23e6)
		search, index := usual(m.Search), usual(m.IndexSearch)
		t.rows = append(t.rows, row{
			[]string{shape.Name},
			[]cell{one(small, search), one(large, search), one(huge, search), one(large, index), one(huge, index)},
		})
	}
	return t
}

func patterns() table {
	sorted := func(f m.Func) m.Work { return m.Work{Func: f, Draw: m.Sorted, Keys: 1e6} }
	metrics := []metric{
		beside("`SearchHint`, 1 to 16 places forward, beside the baseline on the rest of the slice", m.SlicesTail, m.SearchHint, m.Walk),
		speed("`SearchBatch` of a million ascending keys", sorted(m.Slices), sorted(m.SearchBatch)),
	}
	for _, n := range []int{1, 4, 8} {
		metrics = append(metrics, speed(fmt.Sprintf("`SearchBatch` of %d, beside a loop of `Search`", n),
			m.Work{Func: m.SearchLoop, Batch: n}, m.Work{Func: m.SearchBatch, Batch: n}))
	}
	metrics = append(metrics, beside("`Search` for one key over and over", m.Slices, m.Search, m.Repeated))

	ints := source{"uniform int64", 1e6, func() m.Set { return m.Generated[int64](keyset.Uniform, 1e6) }}
	t := table{name: "patterns", header: []string{"In a million uniform keys", "float64", "int64"}}
	for _, c := range metrics {
		t.rows = append(t.rows, row{[]string{c.title}, []cell{one(float(keyset.Uniform, 1e6), c), one(ints, c)}})
	}
	return t
}
