package bench_test

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hybridsearch/hybridsearch/internal/bench"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
)

// One operation is one lookup. Keys are drawn afresh every 65,536 lookups and all
// answers are checked, with the timer stopped. Names are keys=/type=/n=/find=/impl=,
// so "benchstat -col /impl" puts the functions side by side.
//
// HYBRIDSEARCH_KEYS=folder adds every key file in that folder. With -short, only the
// smallest set of each benchmark runs, and any of up to 10,000 keys.

// TestMain shortens the default time of a benchmark. There are hundreds, and each still makes
// 100,000 lookups.
func TestMain(m *testing.M) {
	if err := flag.Set("test.benchtime", "100ms"); err != nil {
		log.Fatal(err)
	}
	os.Exit(m.Run())
}

func keyFiles(b *testing.B) []bench.Source {
	sources, err := bench.KeyFiles(os.Getenv("HYBRIDSEARCH_KEYS"))
	require.NoError(b, err)
	return sources
}

// extended lets sources of the types that key files have take all work on numbers. In package bench,
// this function would make examples/compare compile those loops too.
func extended(sources ...[]bench.Source) []bench.Source {
	return bench.Extend[uint32](bench.Extend[uint64](bench.Extend[int64](bench.Extend[float64](slices.Concat(sources...)))))
}

func forEachSource(b *testing.B, sources []bench.Source, body func(*testing.B, bench.Subject)) {
	least := slices.MinFunc(sources, func(x, y bench.Source) int { return cmp.Compare(x.N, y.N) }).N
	for _, source := range sources {
		if testing.Short() && source.N > max(least, 10_000) {
			continue
		}
		subject := sync.OnceValue(source.Make)
		b.Run(source.String(), func(b *testing.B) {
			s := subject()
			b.ResetTimer()
			body(b, s)
		})
	}
}

// each returns works, each done by every one of funcs.
func each(works []bench.Work, funcs ...bench.Func) (all []bench.Work) {
	for _, work := range works {
		for _, f := range funcs {
			all = append(all, work.With(f))
		}
	}
	return all
}

func loads(loads ...bench.Load) (works []bench.Work) {
	for _, load := range loads {
		works = append(works, bench.Work{Load: load})
	}
	return works
}

var random = loads(bench.Random)

func lookUp(b *testing.B, sources []bench.Source, works []bench.Work) {
	forEachSource(b, sources, func(b *testing.B, s bench.Subject) {
		for _, work := range works {
			prepare := sync.OnceValues(func() (bench.Job, error) { return s.Job(work) })
			b.Run(work.String(), func(b *testing.B) {
				job, err := prepare()
				if errors.Is(err, bench.ErrNoRoom) {
					b.Skip(err)
				}
				require.NoError(b, err)
				run(b, job)
			})
		}
	})
}

func run(b *testing.B, job bench.Job) {
	b.ReportAllocs()
	b.StopTimer()
	b.ResetTimer()
	for left := b.N; left > 0; {
		n := min(job.Draw(), left)
		b.StartTimer()
		job.Run(n)
		b.StopTimer()
		require.NoError(b, job.Check(n))
		left -= n
	}
}

// BenchmarkSearch compares Search with slices.BinarySearch, on each type of key.
func BenchmarkSearch(b *testing.B) {
	lookUp(b, append(bench.Uniform[uint16](4096), bench.Uniform[uint8](100)...), each(random, bench.Slices, bench.Search))
	lookUp(b, extended(
		bench.Generated[float64](keyset.Paper, 1000, 100_000, 1_000_000),
		bench.Uniform[float64](4, 16, 23_000_000),
		bench.Uniform[uint32](1_000_000), bench.Uniform[int64](1_000_000),
		keyFiles(b),
	), each(loads(bench.Random, bench.Absent), bench.Slices, bench.Search))
}

// BenchmarkWorkloads looks keys up in the ways that programs do.
func BenchmarkWorkloads(b *testing.B) {
	lookUp(b, append(bench.Gapped(3000, 10_000, 1_000_000), keyFiles(b)...),
		each(loads(bench.Row, bench.Chained, bench.Popular, bench.Recent, bench.Creeping), bench.Slices, bench.Search, bench.IndexSearch))
}

// BenchmarkCold searches slices that are not in cache.
func BenchmarkCold(b *testing.B) {
	var works []bench.Work
	for _, n := range []int{64, 1000, 10_000, 100_000} {
		works = append(works, bench.Work{Load: bench.Cold, Slice: n}, bench.Work{Load: bench.ColdChained, Slice: n})
	}
	keys := bench.ColdKeys
	if testing.Short() {
		keys = 100_000
	}
	lookUp(b, extended(bench.Gapped(keys)), each(works, bench.Slices, bench.Search, bench.IndexSearch))
}

// BenchmarkHostile uses keys that are built to defeat the heuristics.
func BenchmarkHostile(b *testing.B) {
	lookUp(b, bench.Generated[float64](keyset.Hostile, 10_000, 4_000_000), each(random, bench.Slices, bench.Search, bench.IndexSearch))
}

func BenchmarkHint(b *testing.B) {
	var walks, inStructs []bench.Work
	for _, step := range []int{1, 10, 30, 100, 10_000} {
		walks, inStructs = append(walks, bench.Work{Load: bench.Walk, Step: step}), append(inStructs, bench.Work{Load: bench.Walk, Step: step, Row: 16})
	}
	lookUp(b, extended(bench.Uniform[int64](1_000_000)), each(walks, bench.Galloping, bench.SearchHint))
	lookUp(b, extended(bench.Uniform[uint32](1_000_000)), each(inStructs, bench.Galloping, bench.SearchFieldHint))
	lookUp(b, bench.Records(keyset.BigEndian32, 1_000_000), each(walks, bench.Galloping, bench.SearchBytesHint))
}

func BenchmarkField(b *testing.B) {
	lookUp(b, extended(bench.Uniform[int64](1000, 100_000, 1_000_000), keyFiles(b)),
		each([]bench.Work{{Row: 16}, {Row: 64}, {Row: 256}, {Row: 16, Load: bench.Recent}},
			bench.SortSearch, bench.SearchField, bench.SearchFieldBatch))
}

func BenchmarkThroughput(b *testing.B) {
	lookUp(b, extended(bench.Generated[float64](keyset.EvenAndSkewed, 100_000, 23_000_000), keyFiles(b)), each(random,
		bench.Slices, bench.SearchBatch, bench.FindBatch, bench.IndexSearch, bench.IndexBatch))
}

// BenchmarkSkewed has sizes on both sides of those from which an Index takes segments, and bursts that are
// ever shorter, so that they take ever more levels, and then the tree.
func BenchmarkSkewed(b *testing.B) {
	shapes := append(slices.Clone(keyset.Skewed), keyset.Bursts(20), keyset.Bursts(2000), keyset.Bursts(20_000))
	lookUp(b, append(bench.Generated[int64](shapes, 200_000, 300_000, 1_500_000, 2_000_000, 20_000_000), bench.Generated[uint32](shapes[:2], 20_000_000)...),
		each(random, bench.Slices, bench.IndexSearch, bench.IndexBatch))
}

// BenchmarkIndexSizes shows from how many keys an Index gains.
func BenchmarkIndexSizes(b *testing.B) {
	lookUp(b, bench.Generated[float64](keyset.EvenAndSkewed, 10, 100, 300, 1000), each(random, bench.Search, bench.IndexSearch, bench.SearchBatch, bench.IndexBatch))
}

// BenchmarkBuckets sorts many values among a few bounds.
func BenchmarkBuckets(b *testing.B) {
	lookUp(b, append(bench.Uniform[float64](3, 4, 11, 32, 64, 96, 97), bench.Uniform[uint32](11, 64, 127, 128)...), each(random, bench.Slices, bench.SearchBatch))
}

// BenchmarkSortedBatch looks up ascending keys, from as many as the set has to few.
func BenchmarkSortedBatch(b *testing.B) {
	lookUp(b, extended(bench.Uniform[int64](bench.RoundKeys, 4*bench.RoundKeys, 16*bench.RoundKeys)),
		each(loads(bench.Sorted, bench.InStep), bench.TwoPointers, bench.UpperBoundBatch))
}

// BenchmarkFewKeys looks up random keys, and one again and again, in short slices.
func BenchmarkFewKeys(b *testing.B) {
	lookUp(b, slices.Concat(bench.Uniform[int64](2, 4, 8, 12, 16, 17, 256, 4096), bench.Uniform[float64](2, 8, 16)),
		each(loads(bench.Random, bench.Repeated), bench.Slices, bench.Search))
}

func BenchmarkBatchLengths(b *testing.B) {
	var works []bench.Work
	for _, n := range []int{1, 3, 6, 16, 128, 16_383, 16_384} {
		works = append(works, bench.Work{Batch: n}, bench.Work{Batch: n, Load: bench.Sorted})
	}
	lookUp(b, extended(bench.Uniform[float64](20, 100_000)), each(works, bench.SlicesLoop, bench.FindBatch, bench.SearchLoop, bench.SearchBatch))
	few := []bench.Work{{Batch: 5}, {Batch: 6}, {Batch: 12}}
	lookUp(b, stringFiles(b)[:1], append(each(random, bench.Search), each(few, bench.SearchBatch)...))
	lookUp(b, bench.Records(keyset.Hashes, 10_000), append(each(random, bench.SearchBytes), each(few, bench.SearchBytesBatch)...))
}

func stringFiles(b *testing.B) []bench.Source {
	sources, err := bench.StringFiles(os.Getenv("HYBRIDSEARCH_STRINGS"))
	require.NoError(b, err)
	return sources
}

// BenchmarkStrings uses generated strings, or with HYBRIDSEARCH_STRINGS=folder every gzipped
// list in that folder.
func BenchmarkStrings(b *testing.B) {
	files := stringFiles(b)
	lookUp(b, slices.Concat(bench.FewStrings(files, 8), bench.FewStrings(files, 1000), files), append(
		each(loads(bench.Random, bench.Repeated), bench.Slices, bench.Search),
		each(random, bench.SearchBatch, bench.TwoSearches, bench.PrefixRange, bench.SortSearch, bench.SearchField, bench.BytesFunc, bench.SearchBytesField)...))
}

func BenchmarkPointers(b *testing.B) {
	lookUp(b, bench.Pointers[int64](30, 1000, 10_000, 1_000_000), each(random, bench.SortSearch, bench.SearchField, bench.SearchFieldBatch))
}

func listFiles(b *testing.B) []bench.Source {
	files, err := bench.ListFiles[uint32](os.Getenv("HYBRIDSEARCH_LISTS"))
	require.NoError(b, err)
	return files
}

// lists returns generated lists, and with HYBRIDSEARCH_LISTS=folder every zip file of lists in
// that folder.
func lists(b *testing.B) []bench.Source {
	return slices.Concat(
		bench.Samples[uint64](bench.Uniform[uint64](1_000_000), bench.Shares...),
		bench.Samples[uint32](bench.Uniform[uint32](1_000_000), bench.Shares...),
		bench.Containers[uint16](64, 4096),
		bench.Samples[string](stringFiles(b)[:1], bench.Shares...),
		[]bench.Source{bench.Words[uint32](200_000)},
		listFiles(b),
	)
}

// BenchmarkJoin counts one pair of lists as an operation.
func BenchmarkJoin(b *testing.B) {
	lookUp(b, lists(b), each(random, bench.HandIntersect, bench.Intersect, bench.HandDifference, bench.Difference,
		bench.HandMatches, bench.Matches, bench.HandCount, bench.Count, bench.HandIntersects, bench.Intersects))
}

func BenchmarkIntersectAll(b *testing.B) {
	sources := append(listFiles(b), bench.Words[uint32](200_000))
	whole := each([]bench.Work{{Batch: 4}}, bench.HandIntersectAll, bench.Leapfrog, bench.IntersectAll, bench.IntersectSeq)
	firstTen := each([]bench.Work{{Batch: 4, Step: 10}}, bench.Leapfrog, bench.IntersectSeq)
	lookUp(b, sources, append(whole, firstTen...))
}

func BenchmarkUnion(b *testing.B) {
	lookUp(b, lists(b), each(random, bench.HandUnion, bench.Union))
	lookUp(b, append([]bench.Source{bench.Words[uint32](20_000), bench.Words[uint32](2_000_000)}, listFiles(b)...), each([]bench.Work{{Batch: 4}, {Batch: 16}, {Batch: 100}}, bench.HandUnion, bench.SortUnion, bench.Union))
}

func BenchmarkBytes(b *testing.B) {
	lookUp(b, bench.Records(keyset.Hashes, 1, 2, 4, 12, 15, 16), each(random, bench.SortFind, bench.SearchBytes))
	lookUp(b, slices.Concat(bench.WideRecords(),
		bench.Records(keyset.BigEndian32, 1000, 100_000, 1e6), bench.Records(keyset.BigEndian64, 1000, 100_000, 1e6), bench.Records(keyset.SharedPrefix, 1000, 100_000),
		bench.Records(keyset.Grouped48, 1000, 100_000), bench.Records(keyset.Grouped64, 100_000, 1e6), bench.Records(keyset.MostlyZeros, 10_000),
	), each(random, bench.SortSearch, bench.SearchBytes, bench.SearchBytesBatch))
}

// BenchmarkFile reports the reads of a lookup in a File, beside bisection with a cache.
func BenchmarkFile(b *testing.B) {
	sources := extended(bench.Generated[float64](slices.Concat(keyset.Paper, keyset.Hostile), 1_000_000), keyFiles(b))
	forEachSource(b, sources, func(b *testing.B, s bench.Subject) {
		for _, lookups := range []int{1, 1000} {
			b.Run(fmt.Sprint("lookups=", lookups), func(b *testing.B) {
				ours, bisection, err := s.(bench.Stored).FileReads(bench.FileWork{Files: b.N, Lookups: lookups})
				require.NoError(b, err)
				b.ReportMetric(0, "ns/op") // the time is the counting's
				b.ReportMetric(ours, "reads/lookup")
				b.ReportMetric(bisection, "bisection-reads/lookup")
			})
		}
	})
}

// BenchmarkCursor reads a union whole, under an AND with another list, and for its first ten values: by Next, and
// by Advance alone.
func BenchmarkCursor(b *testing.B) {
	works := []bench.Work{{Batch: 16, Load: bench.Walk}, {Batch: 100, Load: bench.Walk}}
	for _, load := range []bench.Load{bench.Random, bench.InStep} {
		works = append(works, bench.Work{Load: load, Batch: 16}, bench.Work{Load: load, Batch: 100}, bench.Work{Load: load, Batch: 16, Step: 10}, bench.Work{Load: load, Batch: 100, Step: 10})
	}
	lookUp(b, append([]bench.Source{bench.Words[uint32](200_000)}, listFiles(b)...), each(works, bench.HeapCursor, bench.Cursor))
}
