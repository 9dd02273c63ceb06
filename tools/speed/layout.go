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
func layOut(files, lists, words []bench.Source) []table {
	generated := append(bench.Floats(keyset.EvenAndSkewed, 23e6), float(keyset.FourValues, 1e6))
	return slices.Concat(searchTables(files), stringTables(words), joinTables(files, lists, words), storageTables(files, generated))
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
			beside("`Floor` beside `Search`", m.Search, m.Work{Func: m.Floor}),
			usual(m.Hybrid)),
		bySet("workloads", files, nil, workloads(m.Search)...),
		cold(),
		fewKeys(),
		bySet("narrow", nil, slices.Concat(bench.Narrow[uint16](64, 4096, 1e7), bench.Narrow[uint8](100, 100_000)),
			usual(m.Search), usual(m.SearchBatch)),
		hostile(),
		bySet("fields", files, bench.Uniform("int64", 100_000, 1e6),
			field(m.SearchField, 16), field(m.SearchField, 64), field(m.SearchField, 256),
			field(m.SearchFieldBatch, 48).titled("In a batch, 48 bytes")),
		bySet("pointers", bench.Pointers(30, 1000, 100_000, 1e6), nil,
			beside("`SearchField`", m.SortSearch, m.Work{Func: m.SearchField}),
			beside("`SearchFieldBatch`", m.SortSearch, m.Work{Func: m.SearchFieldBatch})),
		bySet("throughput", files, bench.Floats(shapes, 50_000, 23e6),
			usual(m.SearchBatch), usual(m.FindBatch), usual(m.IndexSearch), usual(m.IndexBatch)),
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
			r.cells = append(r.cells, mean(sources, c))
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

func fewKeys() table {
	t := table{name: "few", header: []string{"Keys", "Random `int64`", "Random `float64`", "One `int64` again and again"}}
	for _, n := range []int{2, 4, 8, 12, 16, 64, 256, 4096} {
		ints := bench.Uniform("int64", n)[0]
		t.rows = append(t.rows, row{[]string{page.Count(n)}, []cell{
			one(ints, usual(m.Search)), one(float(keyset.Uniform, n), usual(m.Search)), one(ints, on("", m.Search, m.Repeated)),
		}})
	}
	return t
}

func hostile() table {
	t := table{name: "hostile", header: []string{"Keys", "`Search` in 1 million", "in 23 million", "`Index.Search` in 1 million"}}
	for _, shape := range keyset.Hostile {
		large, huge := float(shape, 1e6), float(shape, 23e6)
		search, index := usual(m.Search), usual(m.IndexSearch)
		t.rows = append(t.rows, row{
			[]string{shape.Name},
			[]cell{one(large, search), one(huge, search), one(large, index)},
		})
	}
	return t
}

func batchLengths() table {
	t, s := table{name: "lengths", header: []string{"Keys in a batch", "Random", "Ascending", "`FindBatch` in 20 keys"}}, bench.Uniform("int64", 100_000)[0]
	for _, n := range []int{1, 3, 6, 16, 128, 1000, 16_384} {
		r := row{labels: []string{page.Count(n)}}
		for _, load := range []m.Load{m.Random, m.Sorted} {
			r.cells = append(r.cells, one(s, beside("", m.SearchLoop, m.Work{Func: m.SearchBatch, Load: load, Batch: n})))
		}
		r.cells = append(r.cells, one(bench.Uniform("int64", 20)[0], beside("", m.SlicesLoop, m.Work{Func: m.FindBatch, Batch: n})))
		t.rows = append(t.rows, r)
	}
	return t
}
