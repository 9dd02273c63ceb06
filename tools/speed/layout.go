package main

import (
	"fmt"
	"slices"

	"github.com/hybridsearch/hybridsearch/internal/bench"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
	m "github.com/hybridsearch/hybridsearch/internal/measure"
	"github.com/hybridsearch/hybridsearch/tools/internal/page"
)

// layOut returns every table, each named as its block in its page.
func layOut(files, lists []bench.Source) []table {
	generated := append(bench.Floats(keyset.EvenAndSkewed, 23e6), float(keyset.FourValues, 1e6))
	return slices.Concat(searchTables(files), joinTables(files, lists), storageTables(files, generated))
}

func onPage(page string, tables ...table) []table {
	for i := range tables {
		tables[i].page = page
	}
	return tables
}

func searchTables(files []bench.Source) []table {
	shapes := keyset.EvenAndSkewed
	return onPage("performance-search.md",
		bySet("search", files, bench.Floats(shapes, 50_000, 2_300_000),
			baseline, usual(m.Search), on("Absent keys", m.Search, m.Absent),
			beside("`UpperBound` beside `Search`", m.Search, m.Work{Func: m.UpperBound}),
			beside("`Floor` beside `Search`", m.Search, m.Work{Func: m.Floor}),
			usual(m.Hybrid)),
		bySet("workloads", files, nil, workloads(m.Search)...),
		cold(),
		sizes(),
		bySet("narrow", nil, slices.Concat(bench.Narrow[uint16](64, 4096, 1e7), bench.Narrow[uint8](100, 100_000)),
			usual(m.Search), usual(m.SearchBatch)),
		hostile(),
		bySet("fields", files, bench.Uniform("int64", 100_000, 1e6),
			field(m.SearchField, 16), field(m.SearchField, 64), field(m.SearchField, 128), field(m.SearchField, 256),
			field(m.SearchFieldBatch, 48).titled("Batch, 48")),
		bySet("throughput", files, bench.Floats(shapes, 50_000, 23e6),
			usual(m.SearchBatch), usual(m.FindBatch), usual(m.IndexSearch), usual(m.IndexBatch)),
		bySet("index-workloads", files, nil, workloads(m.IndexSearch)...),
		bySet("small", nil, bench.Floats(shapes[1:], 11, 32, 100, 300, 1000),
			usual(m.SearchBatch),
			beside("`Index.Search` beside `Search`", m.Search, m.Work{Func: m.IndexSearch}),
			beside("`Index.SearchBatch` beside `SearchBatch`", m.SearchBatch, m.Work{Func: m.IndexBatch})),
		batchLengths(),
		bySet("index", files, bench.Floats(shapes, 23e6), indexCosts...),
		bySet("purego", files, nil, usual(m.Search).inPureGo(), on("`Search`, row", m.Search, m.Row).inPureGo(),
			usual(m.SearchBatch).inPureGo(), usual(m.IndexSearch).inPureGo(), usual(m.IndexBatch).inPureGo()))
}

// bySet returns a table with a column for each metric, and a row for each of files,
// for their mean, and for each of generated.
func bySet(name string, files, generated []bench.Source, metrics ...metric) table {
	t := table{name: name, header: []string{"Keys", "Count"}}
	for _, c := range metrics {
		t.header = append(t.header, c.title)
	}
	add := func(label, count string, sources ...bench.Source) {
		r := row{labels: []string{label, count}}
		for _, c := range metrics {
			r.cells = append(r.cells, cell{sources, c})
		}
		t.rows = append(t.rows, r)
	}
	for _, s := range files {
		add("`"+s.Name+"`", page.Count(s.N), s)
	}
	if len(files) > 1 {
		add("*Geometric mean*", "", files...)
	}
	for _, s := range generated {
		add(s.Name+", `"+s.Type+"`", page.Count(s.N), s)
	}
	return t
}

func float(shape keyset.Shape, n int) bench.Source { return bench.Floats([]keyset.Shape{shape}, n)[0] }

func workloads(f m.Func) (metrics []metric) {
	for _, load := range []m.Load{m.Row, m.Chained, m.Popular, m.Recent, m.Creeping} {
		metrics = append(metrics, on(load.String(), f, load))
	}
	return metrics
}

func field(f m.Func, bytes int) metric {
	return beside(fmt.Sprint(bytes, " bytes"), m.SortSearch, m.Work{Func: f, Row: bytes})
}

// coldCell is the speed of f on cold slices of n keys.
func coldCell(f m.Func, load m.Load, n int) cell {
	return one(bench.Gapped(bench.ColdKeys), beside("", m.Slices, m.Work{Func: f, Load: load, Slice: n}))
}

func cold() table {
	t := table{name: "cold", header: []string{"Keys in a slice", "`Search`", "chained", "`Index.Search`", "chained", "`Search`, `purego`"}}
	for _, n := range bench.ColdSlices {
		pure := coldCell(m.Search, m.Cold, n)
		pure.metric = pure.metric.inPureGo()
		t.rows = append(t.rows, row{[]string{page.Count(n)}, []cell{
			coldCell(m.Search, m.Cold, n), coldCell(m.Search, m.ColdChained, n),
			coldCell(m.IndexSearch, m.Cold, n), coldCell(m.IndexSearch, m.ColdChained, n), pure,
		}})
	}
	return t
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

func batchLengths() table {
	t, s := table{name: "lengths", header: []string{"Keys in a batch", "Random", "Ascending"}}, bench.Uniform("int64", 100_000)[0]
	for _, n := range []int{1, 4, 8, 32, 127, 128, 1000} {
		r := row{labels: []string{page.Count(n)}}
		for _, load := range []m.Load{m.Random, m.Sorted} {
			r.cells = append(r.cells, one(s, beside("", m.SearchLoop, m.Work{Func: m.SearchBatch, Load: load, Batch: n})))
		}
		t.rows = append(t.rows, r)
	}
	return t
}
