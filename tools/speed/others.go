package main

import (
	"fmt"
	"slices"

	"github.com/hybridsearch/hybridsearch/internal/bench"
	m "github.com/hybridsearch/hybridsearch/internal/measure"
	"github.com/hybridsearch/hybridsearch/tools/internal/page"
)

// This file lays out the tables of strings, joins and storage.

var (
	intersect  = beside("`Intersect`", bench.HandIntersect, m.Work{Func: bench.Intersect})
	difference = beside("`Difference`", bench.HandDifference, m.Work{Func: bench.Difference})
	union      = beside("`Union`", bench.HandUnion, m.Work{Func: bench.Union})

	searchBytes = beside("`SearchBytes`", m.SortSearch, m.Work{Func: bench.SearchBytes})
	records     = []metric{
		searchBytes, beside("`SearchBytesBatch`", m.SortSearch, m.Work{Func: bench.SearchBytesBatch}),
		searchBytes.titled("`SearchBytes`, `purego`").inPureGo(),
	}
	bytesField = beside("`SearchBytesField`", bench.BytesFunc, m.Work{Func: bench.SearchBytesField})
)

func stringTables(words []bench.Source) []table {
	few := table{name: "few-strings", header: []string{"Strings", "Random", "Worst set", "One again and again", "Worst set"}}
	for _, n := range []int{8, 30, 1000} {
		sources, random, same := bench.FewStrings(words, n), usual(m.Search), on("", m.Search, m.Repeated)
		few.rows = append(few.rows, row{[]string{page.Count(n)}, []cell{mean(sources, random), worst(sources, random), mean(sources, same), worst(sources, same)}})
	}
	return onPage("performance-strings.md", few,
		bySet("strings", words, nil, usual(m.Search), on("One again and again", m.Search, m.Repeated), usual(m.SearchBatch),
			beside("`SearchField`", bench.StringFunc, m.Work{Func: m.SearchField}), bytesField,
			usual(m.Search).titled("`Search`, `purego`").inPureGo()),
		bySet("ids", nil, bench.IDs(1000, 100_000, 1e6), bytesField),
		bySet("wide", bench.WideRecords(), nil, records...),
		bySet("long", nil, bench.LongRecords(), records...),
		bySet("integers", nil, bench.OtherRecords(), records...))
}

// manyLists is the speed of a union of k lists, beside the faster of its baselines.
func manyLists(k int) metric {
	work := m.Work{Func: bench.Union, Batch: k}
	c := beside(fmt.Sprint(k, " lists"), bench.HandUnion, work)
	c.measure = func(s m.Subject) (float64, error) {
		results, err := race.Run(s, work, work.With(bench.HandUnion), work.With(bench.SortUnion))
		if err != nil {
			return 0, err
		}
		return 1 / max(results[1].Ratio, results[2].Ratio), nil
	}
	return c
}

// stringJoins has a row for each pair of shares, over all the sets of strings.
func stringJoins(words []bench.Source) table {
	t := table{name: "string-joins", header: []string{"Samples", intersect.title, difference.title, union.title}}
	all := bench.StringSamples(words)
	for i, pair := range bench.Samples(0) {
		var sources []bench.Source
		for set := range slices.Chunk(all, len(all)/len(words)) {
			sources = append(sources, set[i])
		}
		t.rows = append(t.rows, row{[]string{pair.Name}, []cell{mean(sources, intersect), mean(sources, difference), mean(sources, union)}})
	}
	t.rows = append(t.rows, row{[]string{"*Geometric mean*"}, []cell{mean(all, intersect), mean(all, difference), mean(all, union)}},
		row{[]string{"*Worst*"}, []cell{worst(all, intersect), worst(all, difference), worst(all, union)}})
	return t
}

func joinTables(files, lists, words []bench.Source) []table {
	joins := []metric{intersect, difference, union, beside("`IntersectCount`", bench.HandCount, m.Work{Func: bench.IntersectCount})}
	matches := beside("`Matches`", bench.HandMatches, m.Work{Func: bench.Matches})
	var hints []metric
	for _, step := range bench.WalkSteps {
		hints = append(hints, beside("About "+page.Count(step), m.Galloping, m.Work{Func: m.SearchHint, Load: m.Walk, Step: step}))
	}
	return onPage("performance-joins.md",
		bySet("lists", lists, []bench.Source{bench.Words(200_000)}, append(slices.Clip(joins), matches, intersect.titled("`Intersect`, `purego`").inPureGo())...),
		bySet("many-lists", lists, []bench.Source{bench.Words(200_000)}, manyLists(4), manyLists(16), manyLists(200)),
		bySet("samples", bench.Samples(1e6), nil, joins...),
		bySet("samples32", bench.Samples32(1e6), nil, intersect, union),
		bySet("containers", bench.Containers(64, 256, 1024, 4096), nil, joins...),
		bySet("short-lists", bench.ShortLists(1, 2, 4, 8, 16), nil, joins...),
		bySet("first", nil, []bench.Source{bench.Overlapping(1000), bench.Disjoint(1000)},
			beside("`Intersects`", bench.HandIntersects, m.Work{Func: bench.Intersects}),
			beside("The first ten of `Matches`", bench.HandMatches, m.Work{Func: bench.Matches, Batch: 10})),
		stringJoins(words),
		bySet("as-of", files, bench.Uniform("int64", 1e6),
			asOf("At random", m.Work{Func: m.UpperBoundBatch, Load: m.Sorted}), asOf("In step", m.Work{Func: m.UpperBoundBatch, Load: m.InStep}),
			asOf("In step, with 16-byte structs", m.Work{Func: m.UpperBoundFieldBatch, Load: m.InStep, Row: 16})),
		bySet("hints", nil, slices.Concat(bench.Uniform("uint32", 1e6), bench.Uniform("int64", 1e6), bench.Uniform("float64", 1e6)), hints...))
}

// asOf is the speed of a batch of as many ascending keys as the set has.
func asOf(title string, work m.Work) metric {
	c := beside(title, m.TwoPointers, work)
	c.measure = func(s m.Subject) (float64, error) {
		work.Keys = s.(bench.Set).Len()
		return beside(title, m.TwoPointers, work).measure(s)
	}
	return c
}

func storageTables(files, generated []bench.Source) []table {
	alone, inTurn := bench.FileWork{Files: 2000, Lookups: 1}, bench.FileWork{Files: 10, Lookups: 1000}
	return onPage("performance-storage.md",
		bySet("file", files, generated,
			fileReads("One lookup", alone, false), fileReads("Its share of bisection's", alone, true),
			fileReads("Each of 1,000", inTurn, false), fileReads("Their share of bisection's", inTurn, true),
			fileReads("After 100,000", bench.FileWork{Files: 1, Warm: 100_000, Lookups: 10_000}, false)),
		bySet("file-batch", nil, bench.Uniform("uint64", 1e6),
			fileBatch("Reads", func(reads int, _ float64) float64 { return float64(reads) }),
			fileBatch("Time, in round trips", func(_ int, trips float64) float64 { return trips })),
		bySet("reads", files, generated, readCosts...))
}

// fileReads is the reads of a lookup in a File, or their share of bisection's.
func fileReads(title string, work bench.FileWork, share bool) metric {
	c := plain(title, decimals(2), func(s bench.Set) (float64, error) {
		ours, bisection, err := s.FileReads(work)
		if share {
			return ours / bisection, err
		}
		return ours, err
	})
	c.id, c.exact = fmt.Sprint(work, share), true
	return c
}

func fileBatch(title string, pick func(reads int, roundTrips float64) float64) metric {
	c := plain(title, func(v float64) string { return page.Count(int(v + 0.5)) }, func(s bench.Set) (float64, error) {
		reads, trips, err := s.FileBatch(1000, 32)
		return pick(reads, trips), err
	})
	c.id += " of a batch"
	return c
}
