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

// extended lets sources of the types that key files have take all work on numbers. In package bench,
// this function would make examples/compare compile those loops too.
func extended(sources []bench.Source) []bench.Source {
	return bench.Extend[uint32](bench.Extend[uint64](bench.Extend[int64](bench.Extend[float64](sources))))
}

// layOut returns every table, for these real sets of numbers, lists and strings.
func layOut(keys, lists, words []bench.Source) []table {
	huge := bench.Generated[float64](keyset.EvenAndSkewed, 23e6)
	few := bench.Uniform[int64](2, 4, 8, 12, 16)
	keys = extended(keys)
	uniform := extended(bench.Uniform[int64](100_000))
	pointers := bench.Pointers[int64](30, 1000, 100_000, 1e6)
	var hints []*row
	for _, step := range []int{1, 100} {
		title := fmt.Sprintf("About %d ahead", step)
		hints = append(hints,
			timed(title, uniform, bench.Work{Func: bench.SearchHint, Load: bench.Walk, Step: step}, bench.Galloping),
			timed(title, extended(bench.Uniform[uint32](1e6)), bench.Work{Func: bench.SearchFieldHint, Load: bench.Walk, Step: step, Row: 16}, bench.Galloping),
			timed(title, bench.Records(keyset.BigEndian32, 1e6), bench.Work{Func: bench.SearchBytesHint, Load: bench.Walk, Step: step}, bench.Galloping))
	}
	return []table{
		{"workloads", speed, []*row{
			inREADME(lookups(bench.Search, "Random lookups", keys, bench.Random)),
			lookups(bench.Search, "Absent keys", keys, bench.Absent),
			inREADME(lookups(bench.Search, "Each answer reads a row", keys, bench.Row)),
			inREADME(lookups(bench.Search, "Each lookup waits for the last", keys, bench.Chained)),
			lookups(bench.Search, "A few keys are popular", keys, bench.Popular),
			lookups(bench.Search, "Lookups among the last 64 keys", keys, bench.Recent),
			lookups(bench.Search, "Lookups that ascend and repeat", keys, bench.Creeping),
			lookups(bench.Hybrid, "Random lookups", keys, bench.Random),
		}},
		{"sizes", speed, []*row{
			lookups(bench.Search, "2 to 16 keys", few, bench.Random),
			lookups(bench.Search, "2 to 16 keys, always the same lookup", few, bench.Repeated),
			lookups(bench.Search, "23 million keys, uniform and lognormal", huge, bench.Random),
			lookups(bench.Search, "A million keys, built to fool interpolation", bench.Generated[float64](keyset.Hostile, 1e6), bench.Random),
			cold(bench.Search, "Cold slices of 64 keys", bench.Cold, 64),
			cold(bench.Search, "Cold slices of 10,000 keys", bench.Cold, 10_000),
			cold(bench.Search, "The same, and each waits for the last", bench.ColdChained, 10_000),
		}},
		{"index", speed, []*row{
			inREADME(lookups(bench.IndexSearch, "Random lookups", keys, bench.Random)),
			lookups(bench.IndexSearch, "23 million uniform keys", huge[:1], bench.Random),
			lookups(bench.IndexSearch, "20 million keys in 20,000 bursts, which get the tree", bench.Generated[int64]([]keyset.Shape{keyset.Bursts(20_000)}, 20e6), bench.Random),
			cold(bench.IndexSearch, "Cold slices of 10,000 keys", bench.Cold, 10_000),
		}},
		{"batches", speed, []*row{
			lookups(bench.SearchBatch, "Random lookups", keys, bench.Random),
			lookups(bench.IndexBatch, "Random lookups", keys, bench.Random),
			lookups(bench.SearchBatch, "Into 11 to 64 bounds", bench.Uniform[float64](11, 32, 64), bench.Random),
			timed("3 keys at a time, beside a loop of `Search`", uniform, bench.Work{Func: bench.SearchBatch, Batch: 3}, bench.SearchLoop),
			timed("16 keys at a time, likewise", uniform, bench.Work{Func: bench.SearchBatch, Batch: 16}, bench.SearchLoop),
			timed("Every key in turn, beside two pointers", keys, bench.Work{Func: bench.UpperBoundBatch, Load: bench.InStep, Keys: 20_000}, bench.TwoPointers),
		}},
		{"structs", speed, []*row{
			timed("16-byte structs", keys, bench.Work{Func: bench.SearchField, Row: 16}, bench.SortSearch),
			timed("64-byte structs", keys, bench.Work{Func: bench.SearchField, Row: 64}, bench.SortSearch),
			timed("64-byte structs", keys, bench.Work{Func: bench.SearchFieldBatch, Row: 64}, bench.SortSearch),
			timed("30 to a million pointers", pointers, bench.Work{Func: bench.SearchField}, bench.SortSearch),
			timed("30 to a million pointers", pointers, bench.Work{Func: bench.SearchFieldBatch}, bench.SortSearch),
		}},
		{"hints", speed, hints},
		{"strings", speed, []*row{
			inREADME(lookups(bench.Search, "Strings", words, bench.Random)),
			lookups(bench.Search, "30 strings, always the same lookup", bench.FewStrings(words, 30), bench.Repeated),
			lookups(bench.SearchBatch, "Strings", words, bench.Random),
			timed("Strings, beside two calls of `sort.Search`", words, bench.Work{Func: bench.PrefixRange}, bench.TwoSearches),
			timed("`[]byte` fields, beside `slices.BinarySearchFunc`", words, bench.Work{Func: bench.SearchBytesField}, bench.BytesFunc),
			timed("Hashes, addresses and words, beside `sort.Search`", bench.WideRecords(), bench.Work{Func: bench.SearchBytes}, bench.SortSearch),
			timed("1 to 12 hashes, beside `sort.Find`", bench.Records(keyset.Hashes, 1, 2, 4, 12), bench.Work{Func: bench.SearchBytes}, bench.SortFind),
		}},
		{"joins", speed, []*row{
			inREADME(timed("Real lists, beside a hand-written loop", lists, bench.Work{Func: bench.Intersect}, bench.HandIntersect)),
			inREADME(timed("Real lists, beside a hand-written loop", lists, bench.Work{Func: bench.Union}, bench.HandUnion)),
			timed("Real lists", lists, bench.Work{Func: bench.Difference}, bench.HandDifference),
			timed("Real lists", lists, bench.Work{Func: bench.Matches}, bench.HandMatches),
			timed("Real lists", lists, bench.Work{Func: bench.Count}, bench.HandCount),
			timed("Real lists, beside a loop that gallops in both", lists, bench.Work{Func: bench.Intersects}, bench.GallopIntersects),
			timed("Four real lists, beside a loop that starts with the shortest", lists, bench.Work{Func: bench.IntersectAll, Batch: 4}, bench.HandIntersectAll),
			timed("The first ten values of four real lists, beside a leapfrog", lists, bench.Work{Func: bench.IntersectSeq, Batch: 4, Step: 10}, bench.Leapfrog),
			timed("Random samples of a million 8-byte ids", bench.Samples[uint64](bench.Uniform[uint64](1e6), bench.Shares...), bench.Work{Func: bench.Intersect}, bench.HandIntersect),
			timed("Random samples of a million 8-byte ids", bench.Samples[uint64](bench.Uniform[uint64](1e6), bench.Shares...), bench.Work{Func: bench.Union}, bench.HandUnion),
			timed("Random samples of strings", bench.Samples[string](words[:1], bench.Shares...), bench.Work{Func: bench.Intersect}, bench.HandIntersect),
		}},
		{"unions", speed, []*row{
			timed("16 real lists", lists, bench.Work{Func: bench.Union, Batch: 16}, bench.HandUnion, bench.SortUnion),
			timed("All of 100 real lists", lists, bench.Work{Func: bench.Cursor, Batch: 100}, bench.HeapCursor),
			timed("The same, by `Advance` alone", lists, bench.Work{Func: bench.Cursor, Batch: 100, Load: bench.InStep}, bench.HeapCursor),
			timed("99 real lists, under an AND with another", lists, bench.Work{Func: bench.Cursor, Batch: 100, Load: bench.Walk}, bench.HeapCursor),
			timed("The first ten values of 100 real lists", lists, bench.Work{Func: bench.Cursor, Batch: 100, Step: 10}, bench.HeapCursor),
		}},
		{"reads", "Reads", slices.Concat(
			fileReads("The first lookup", keys, bench.FileWork{Files: 300, Lookups: 1}),
			fileReads("Each of the first 1,000", keys, bench.FileWork{Files: 3, Lookups: 1000}))},
		{"purego", speed, []*row{
			lookups(bench.Search, "Random lookups", keys, bench.Random),
			lookups(bench.Search, "Each answer reads a row", keys, bench.Row),
			cold(bench.Search, "Cold slices of 10,000 keys", bench.Cold, 10_000),
			lookups(bench.Search, "Strings", words, bench.Random),
			lookups(bench.SearchBatch, "Random lookups", keys, bench.Random),
			timed("Real lists, beside a hand-written loop", lists, bench.Work{Func: bench.Intersect}, bench.HandIntersect),
		}},
	}
}

// fileReads returns a row for the reads of a lookup in a File, and a row for those of bisection.
func fileReads(title string, sources []bench.Source, work bench.FileWork) (rows []*row) {
	for i, function := range []string{"File.Search", "sort.Search"} {
		rows = append(rows, &row{function: function, work: title, sources: sources, metric: func(s bench.Subject) (float64, error) {
			file, bisection, err := s.(bench.Stored).FileReads(work)
			return []float64{file, bisection}[i], err
		}})
	}
	return rows
}
