package main

import (
	"fmt"
	"slices"

	"github.com/hybridsearch/hybridsearch/internal/bench"
	m "github.com/hybridsearch/hybridsearch/internal/measure"
	"github.com/hybridsearch/hybridsearch/tools/internal/page"
)

// This file lays out the tables of docs/performance-joins.md and docs/performance-storage.md.

var (
	intersect  = beside("`Intersect`", bench.HandIntersect, m.Work{Func: bench.Intersect})
	difference = beside("`Difference`", bench.HandDifference, m.Work{Func: bench.Difference})

	searchBytes = beside("`SearchBytes`", m.SortSearch, m.Work{Func: bench.SearchBytes})
	bytesBatch  = beside("`SearchBytesBatch`", m.SortSearch, m.Work{Func: bench.SearchBytesBatch})
)

func joinTables(files, lists []bench.Source) []table {
	joins := []metric{intersect, difference, intersect.titled("`Intersect`, `purego`").inPureGo()}
	var hints []metric
	for _, step := range bench.WalkSteps {
		hints = append(hints, beside("About "+page.Count(step), m.Galloping, m.Work{Func: m.SearchHint, Load: m.Walk, Step: step}))
	}
	return onPage("performance-joins.md",
		bySet("lists", lists, []bench.Source{bench.Words(200_000)}, joins...),
		bySet("samples", bench.Samples(1e6), nil, joins...),
		bySet("containers", bench.Containers(64, 256, 1024, 4096), nil, joins...),
		bySet("as-of", files, nil, asOf("At random", m.Sorted), asOf("In step", m.InStep)),
		bySet("hints", nil, slices.Concat(bench.Uniform("uint32", 1e6), bench.Uniform("int64", 1e6), bench.Uniform("float64", 1e6)), hints...))
}

// asOf is the speed of a batch of as many ascending keys as the set has.
func asOf(title string, load m.Load) metric {
	c := beside(title, m.TwoPointers, m.Work{Func: m.UpperBoundBatch, Load: load})
	c.measure = func(s m.Subject) (float64, error) {
		return beside(title, m.TwoPointers, m.Work{Func: m.UpperBoundBatch, Load: load, Keys: s.(bench.Set).Len()}).measure(s)
	}
	return c
}

func storageTables(files, generated []bench.Source) []table {
	bytes := []metric{
		searchBytes, beside("`UpperBoundBytes`", m.SortSearch, m.Work{Func: bench.UpperBoundBytes}), bytesBatch,
		searchBytes.titled("`SearchBytes`, `purego`").inPureGo(),
	}
	alone, inTurn := bench.FileWork{Files: 2000, Lookups: 1}, bench.FileWork{Files: 10, Lookups: 1000}
	return onPage("performance-storage.md",
		bySet("wide", bench.WideRecords(), nil, bytes...),
		bySet("integers", nil, bench.OtherRecords(), bytes...),
		bySet("file", files, generated,
			fileReads("One lookup", alone, false), fileReads("Share", alone, true),
			fileReads("Each of 1,000", inTurn, false), fileReads("Share", inTurn, true),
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
