package main

import (
	"fmt"
	"slices"

	"github.com/hybridsearch/hybridsearch/internal/bench"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
)

const speed = "Times as fast"

var race = bench.Race{Rounds: 9}

// beside measures how many times as fast work is as the fastest of baselines.
func beside(work bench.Work, baselines ...bench.Func) metric {
	return func(s bench.Subject) (float64, error) {
		works := []bench.Work{work}
		for _, f := range baselines {
			works = append(works, work.With(f))
		}
		results, err := race.Run(s, works...)
		if err != nil {
			return 0, err
		}
		fastest := 0.0
		for _, r := range results[1:] {
			fastest = max(fastest, r.Ratio)
		}
		return 1 / fastest, nil
	}
}

// timed returns a row that times work beside baselines.
func timed(title string, sources []bench.Source, work bench.Work, baselines ...bench.Func) *row {
	return &row{function: string(work.Func), work: title, sources: sources, metric: beside(work, baselines...)}
}

// lookups returns a row that times f on a load, beside slices.BinarySearch.
func lookups(f bench.Func, title string, sources []bench.Source, load bench.Load) *row {
	return timed(title, sources, bench.Work{Func: f, Load: load}, bench.Slices)
}

func inREADME(r *row) *row {
	r.headline = true
	return r
}

// cold returns a row of lookups in slices of n keys that are not in cache.
func cold(f bench.Func, title string, load bench.Load, n int) *row {
	return timed(title, extended(bench.Gapped(bench.ColdKeys)), bench.Work{Func: f, Load: load, Slice: n}, bench.Slices)
}

// extended applies bench.Extend for each type of key that a key file may have. If this function were in
// package bench, examples/compare would have to compile those loops too.
func extended(sources []bench.Source) []bench.Source {
	return bench.Extend[uint32](bench.Extend[uint64](bench.Extend[int64](bench.Extend[float64](sources))))
}

// layOut returns every table, for these real sets of numbers, lists and strings.
func layOut(keys, lists, words []bench.Source) []table {
	keys = extended(keys)
	return []table{
		{"workloads", speed, workloadRows(keys)},
		{"hybrid", speed, hybridRows(keys)},
		{"sizes", speed, sizeRows()},
		{"index", speed, indexRows(keys)},
		{"batches", speed, batchRows(keys)},
		{"structs", speed, structRows(keys)},
		{"hints", speed, slices.Concat(hintRows(1), hintRows(100))},
		{"strings", speed, stringRows(words)},
		{"joins", speed, slices.Concat(realJoinRows(lists), sampleJoinRows(words))},
		{"unions", speed, unionRows(lists)},
		{"reads", "Reads", readRows(keys)},
		{"purego", speed, pureGoRows(keys, lists, words)},
	}
}

func workloadRows(keys []bench.Source) []*row {
	return []*row{
		inREADME(lookups(bench.Search, "Random lookups", keys, bench.Random)),
		lookups(bench.Search, "Absent keys", keys, bench.Absent),
		inREADME(lookups(bench.Search, "Each answer reads a row", keys, bench.Row)),
		inREADME(lookups(bench.Search, "Each lookup waits for the last", keys, bench.Chained)),
		lookups(bench.Search, "A few keys are popular", keys, bench.Popular),
		lookups(bench.Search, "Lookups among the last 64 keys", keys, bench.Recent),
		lookups(bench.Search, "Lookups that ascend and repeat", keys, bench.Creeping),
	}
}

func hybridRows(keys []bench.Source) []*row {
	const n = 100_000
	spaced := []bench.Source{bench.Numbers("evenly-spaced", n, func() []int64 {
		s := make([]int64, n)
		for i := range s {
			s[i] = 7 * int64(i)
		}
		return s
	})}
	return []*row{
		lookups(bench.Hybrid, "100,000 evenly spaced keys", spaced, bench.Random),
		timed("The same, beside `Search`", spaced, bench.Work{Func: bench.Hybrid}, bench.Search),
		lookups(bench.Hybrid, "100,000 uniform keys", extended(bench.Uniform[int64](n)), bench.Random),
		lookups(bench.Hybrid, "The real sets", keys, bench.Random),
	}
}

func sizeRows() []*row {
	few := bench.Uniform[int64](2, 4, 8, 12, 16)
	huge := bench.Generated[float64](keyset.EvenAndSkewed, 23e6)
	hostile := bench.Generated[float64](keyset.Hostile, 1e6)
	return []*row{
		lookups(bench.Search, "2 to 16 keys", few, bench.Random),
		lookups(bench.Search, "2 to 16 keys, always the same lookup", few, bench.Repeated),
		lookups(bench.Search, "23 million keys, uniform and lognormal", huge, bench.Random),
		lookups(bench.Search, "A million keys, built to fool interpolation", hostile, bench.Random),
		cold(bench.Search, "Cold slices of 64 keys", bench.Cold, 64),
		cold(bench.Search, "Cold slices of 10,000 keys", bench.Cold, 10_000),
		cold(bench.Search, "The same, and each waits for the last", bench.ColdChained, 10_000),
	}
}

func indexRows(keys []bench.Source) []*row {
	bursts := bench.Generated[int64]([]keyset.Shape{keyset.Bursts(20_000)}, 20e6)
	return []*row{
		inREADME(lookups(bench.IndexSearch, "Random lookups", keys, bench.Random)),
		lookups(bench.IndexSearch, "23 million uniform keys", bench.Uniform[float64](23e6), bench.Random),
		lookups(bench.IndexSearch, "20 million keys in 20,000 bursts, which get the tree", bursts, bench.Random),
		cold(bench.IndexSearch, "Cold slices of 10,000 keys", bench.Cold, 10_000),
	}
}

func batchRows(keys []bench.Source) []*row {
	uniform := extended(bench.Uniform[int64](100_000))
	batchOf := func(n int) bench.Work { return bench.Work{Func: bench.SearchBatch, Batch: n} }
	inStep := bench.Work{Func: bench.UpperBoundBatch, Load: bench.InStep, Keys: 20_000}
	return []*row{
		lookups(bench.SearchBatch, "Random lookups", keys, bench.Random),
		lookups(bench.IndexBatch, "Random lookups", keys, bench.Random),
		lookups(bench.SearchBatch, "Into 11 to 64 bounds", bench.Uniform[float64](11, 32, 64), bench.Random),
		timed("3 keys at a time, beside a loop of `Search`", uniform, batchOf(3), bench.SearchLoop),
		timed("16 keys at a time, likewise", uniform, batchOf(16), bench.SearchLoop),
		timed("Every key in turn, beside two pointers", keys, inStep, bench.TwoPointers),
	}
}

func structRows(keys []bench.Source) []*row {
	pointers := bench.Pointers[int64](30, 1000, 100_000, 1e6)
	return []*row{
		timed("16-byte structs", keys, bench.Work{Func: bench.SearchField, Row: 16}, bench.SortSearch),
		timed("64-byte structs", keys, bench.Work{Func: bench.SearchField, Row: 64}, bench.SortSearch),
		timed("64-byte structs", keys, bench.Work{Func: bench.SearchFieldBatch, Row: 64}, bench.SortSearch),
		timed("30 to a million pointers", pointers, bench.Work{Func: bench.SearchField}, bench.SortSearch),
		timed("30 to a million pointers", pointers, bench.Work{Func: bench.SearchFieldBatch}, bench.SortSearch),
	}
}

// hintRows times lookups that are about step positions apart.
func hintRows(step int) []*row {
	title := fmt.Sprintf("About %d ahead", step)
	walk := bench.Work{Load: bench.Walk, Step: step}
	inStructs := bench.Work{Func: bench.SearchFieldHint, Load: bench.Walk, Step: step, Row: 16}
	return []*row{
		timed(title, extended(bench.Uniform[int64](100_000)), walk.With(bench.SearchHint), bench.Galloping),
		timed(title, extended(bench.Uniform[uint32](1e6)), inStructs, bench.Galloping),
		timed(title, bench.Records(keyset.BigEndian32, 1e6), walk.With(bench.SearchBytesHint), bench.Galloping),
	}
}

// plain returns the work of calling f in the usual way.
func plain(f bench.Func) bench.Work { return bench.Work{Func: f} }

func stringRows(words []bench.Source) []*row {
	wide := bench.WideRecords()
	fewHashes := bench.Records(keyset.Hashes, 1, 2, 4, 12)
	byField := plain(bench.SearchBytesField)
	return []*row{
		inREADME(lookups(bench.Search, "Strings", words, bench.Random)),
		lookups(bench.Search, "30 strings, always the same lookup", bench.FewStrings(words, 30), bench.Repeated),
		lookups(bench.SearchBatch, "Strings", words, bench.Random),
		timed("Strings, beside two calls of `sort.Search`", words, plain(bench.PrefixRange), bench.TwoSearches),
		timed("`[]byte` fields, beside `slices.BinarySearchFunc`", words, byField, bench.BytesFunc),
		timed("Hashes, addresses and words, beside `sort.Search`", wide, plain(bench.SearchBytes), bench.SortSearch),
		timed("1 to 12 hashes, beside `sort.Find`", fewHashes, plain(bench.SearchBytes), bench.SortFind),
	}
}

const besideALoop = "Real lists, beside a hand-written loop"

func realJoinRows(lists []bench.Source) []*row {
	four := bench.Work{Func: bench.IntersectAll, Batch: 4}
	firstTen := bench.Work{Func: bench.IntersectSeq, Batch: 4, Step: 10}
	return []*row{
		inREADME(timed(besideALoop, lists, plain(bench.Intersect), bench.HandIntersect)),
		inREADME(timed(besideALoop, lists, plain(bench.Union), bench.HandUnion)),
		timed("Real lists", lists, plain(bench.Difference), bench.HandDifference),
		timed("Real lists", lists, plain(bench.Matches), bench.HandMatches),
		timed("Real lists", lists, plain(bench.Count), bench.HandCount),
		timed("Real lists, beside a loop that gallops in both", lists, plain(bench.Intersects), bench.GallopIntersects),
		timed("Four real lists, beside a loop that starts with the shortest", lists, four, bench.HandIntersectAll),
		timed("The first ten values of four real lists, beside a leapfrog", lists, firstTen, bench.Leapfrog),
	}
}

func sampleJoinRows(words []bench.Source) []*row {
	ids := bench.Samples[uint64](bench.Uniform[uint64](1e6), bench.Shares...)
	texts := bench.Samples[string](words[:1], bench.Shares...)
	return []*row{
		timed("Random samples of a million 8-byte ids", ids, plain(bench.Intersect), bench.HandIntersect),
		timed("Random samples of a million 8-byte ids", ids, plain(bench.Union), bench.HandUnion),
		timed("Random samples of strings", texts, plain(bench.Intersect), bench.HandIntersect),
	}
}

func unionRows(lists []bench.Source) []*row {
	cursor := func(title string, load bench.Load, values int) *row {
		work := bench.Work{Func: bench.Cursor, Batch: 100, Load: load, Step: values}
		return timed(title, lists, work, bench.HeapCursor)
	}
	return []*row{
		timed("16 real lists", lists, bench.Work{Func: bench.Union, Batch: 16}, bench.HandUnion, bench.SortUnion),
		cursor("All of 100 real lists", bench.Random, 0),
		cursor("The same, by `Advance` alone", bench.InStep, 0),
		cursor("99 real lists, under an AND with another", bench.Walk, 0),
		cursor("The first ten values of 100 real lists", bench.Random, 10),
	}
}

func readRows(keys []bench.Source) []*row {
	return slices.Concat(
		fileReads("The first lookup", keys, bench.FileWork{Files: 300, Lookups: 1}),
		fileReads("Each of the first 1,000", keys, bench.FileWork{Files: 3, Lookups: 1000}),
	)
}

func pureGoRows(keys, lists, words []bench.Source) []*row {
	return []*row{
		lookups(bench.Search, "Random lookups", keys, bench.Random),
		lookups(bench.Search, "Each answer reads a row", keys, bench.Row),
		cold(bench.Search, "Cold slices of 10,000 keys", bench.Cold, 10_000),
		lookups(bench.Search, "Strings", words, bench.Random),
		lookups(bench.SearchBatch, "Random lookups", keys, bench.Random),
		timed(besideALoop, lists, plain(bench.Intersect), bench.HandIntersect),
	}
}

// fileReads returns a row for the reads of a lookup in a File, and a row for those of bisection.
func fileReads(title string, sources []bench.Source, work bench.FileWork) []*row {
	inFile := func(s bench.Subject) (float64, error) {
		reads, _, err := s.(bench.Stored).FileReads(work)
		return reads, err
	}
	byBisection := func(s bench.Subject) (float64, error) {
		_, reads, err := s.(bench.Stored).FileReads(work)
		return reads, err
	}
	return []*row{
		{function: "File.Search", work: title, sources: sources, metric: inFile},
		{function: "sort.Search", work: title, sources: sources, metric: byBisection},
	}
}
