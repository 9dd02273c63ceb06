package hybridsearch_test

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hybridsearch/hybridsearch/internal/keyset"
	m "github.com/hybridsearch/hybridsearch/internal/measure"
)

// One operation is one lookup. Keys are drawn afresh every 65,536 lookups and all
// answers are checked, with the timer stopped. Names are keys=/type=/n=/find=/impl=,
// so "benchstat -col /impl" puts the functions side by side.
//
// HYBRIDSEARCH_KEYS=folder adds every key file in that folder. With -short,
// generated keys number 10,000 at most.

var (
	fiveSearches = append(append([]m.Func{m.Slices}, m.Paper...), m.Search)
	hitAndMiss   = []m.Draw{m.Present, m.Absent}
)

// A source makes a set when it is needed, so that a filter can skip the work.
type source struct {
	shape, typ string
	n          int
	make       func() m.Set
}

func generated(typ string, generate func(keyset.Shape, int) m.Set, shapes []keyset.Shape, sizes ...int) (sources []source) {
	if testing.Short() {
		sizes = []int{min(sizes[0], 10_000)}
	}
	for _, shape := range shapes {
		for _, n := range sizes {
			sources = append(sources, source{shape.Name, typ, n, func() m.Set { return generate(shape, n) }})
		}
	}
	return sources
}

func floats(shapes []keyset.Shape, sizes ...int) []source {
	return generated("float64", m.Generated[float64], shapes, sizes...)
}

func uniform(sizes ...int) []source { return floats(keyset.Paper[:1], sizes...) }

func keyFiles(b *testing.B) (sources []source) {
	dir := os.Getenv("HYBRIDSEARCH_KEYS")
	if dir == "" {
		return nil
	}
	sets, err := m.LoadDir(dir, func(note string) { b.Log(note) })
	require.NoError(b, err)
	for _, s := range sets {
		sources = append(sources, source{s.Name(), s.Type(), s.Len(), func() m.Set { return s }})
	}
	return sources
}

func forEachSet(b *testing.B, sources []source, bench func(*testing.B, m.Set)) {
	for _, src := range sources {
		set := sync.OnceValue(src.make)
		b.Run(fmt.Sprintf("keys=%s/type=%s/n=%d", src.shape, src.typ, src.n), func(b *testing.B) {
			s := set()
			b.ResetTimer()
			bench(b, s)
		})
	}
}

// each returns the work of every function on every draw.
func each(draws []m.Draw, funcs ...m.Func) (works []m.Work) {
	for _, draw := range draws {
		for _, f := range funcs {
			works = append(works, m.Work{Func: f, Draw: draw})
		}
	}
	return works
}

func lookUp(b *testing.B, sources []source, works []m.Work) {
	forEachSet(b, sources, func(b *testing.B, s m.Set) {
		for _, work := range works {
			name := fmt.Sprintf("find=%s/impl=%s", work.Draw, work.Func)
			if work.Batch > 0 {
				name = fmt.Sprintf("batch=%d/%s", work.Batch, name)
			}
			if work.Draw == m.Sorted {
				work.Keys = min(s.Len(), 1_000_000)
			}
			var job m.Job
			b.Run(name, func(b *testing.B) {
				if job == nil {
					var err error
					if job, err = s.Job(work); err != nil {
						b.Skip(err)
					}
				}
				run(b, job)
			})
		}
	})
}

func run(b *testing.B, job m.Job) {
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
	if mean, _, ok := job.Iterations(min(b.N, 4096)); ok {
		b.ReportMetric(mean, "iterations/op")
	}
}

// BenchmarkSearch compares the paper's four and Search with slices.BinarySearch.
func BenchmarkSearch(b *testing.B) {
	lookUp(b, slices.Concat(
		floats(keyset.Paper, 1000, 100_000, 1_000_000),
		uniform(4, 16, 23_000_000),
		generated("uint32", m.Generated[uint32], keyset.Paper[:1], 1_000_000),
		generated("int64", m.Generated[int64], keyset.Paper[:1], 1_000_000),
		generated("uint16", m.Generated[uint16], keyset.Paper[:1], 10_000),
		keyFiles(b),
	), each(hitAndMiss, fiveSearches...))
}

// BenchmarkDependent measures latency: each key waits for the last answer.
func BenchmarkDependent(b *testing.B) {
	lookUp(b, append(uniform(1000, 1_000_000), keyFiles(b)...), each(hitAndMiss[:1], m.SlicesDependent, m.SearchDependent))
}

// BenchmarkHostile uses keys that are built to defeat the heuristics.
func BenchmarkHostile(b *testing.B) {
	lookUp(b, floats(keyset.Hostile, 1_000_000, 4_000_000), each(hitAndMiss[:1], m.Slices, m.Search, m.IndexSearch))
}

func BenchmarkBounds(b *testing.B) {
	lookUp(b, uniform(1000, 1_000_000), each(hitAndMiss[:1], m.Search, m.UpperBound, m.Floor, m.EqualRange, m.Nearest))
}

func BenchmarkHint(b *testing.B) {
	lookUp(b, uniform(1_000_000), each([]m.Draw{m.Walk}, m.SlicesTail, m.SearchHint))
}

func BenchmarkField(b *testing.B) {
	lookUp(b, append(uniform(1000, 1_000_000), keyFiles(b)...), each(hitAndMiss[:1], m.SortSearch, m.SearchField, m.UpperBoundField))
}

func BenchmarkThroughput(b *testing.B) {
	lookUp(b, append(floats([]keyset.Shape{keyset.Uniform, keyset.Lognormal}, 100_000, 23_000_000), keyFiles(b)...),
		each(hitAndMiss[:1], m.Slices, m.SearchBatch, m.UpperBoundBatch, m.IndexSearch, m.IndexUpperBound, m.IndexBatch))
}

// BenchmarkSortedBatch looks up a million ascending keys at a time.
func BenchmarkSortedBatch(b *testing.B) {
	lookUp(b, uniform(1_000_000, 3_000_000, 5_000_000), each([]m.Draw{m.Sorted}, m.Slices, m.SearchBatch))
}

func BenchmarkSmallBatch(b *testing.B) {
	var works []m.Work
	for _, n := range []int{1, 4, 8, 32} {
		works = append(works, m.Work{Func: m.SearchLoop, Batch: n}, m.Work{Func: m.SearchBatch, Batch: n})
	}
	lookUp(b, uniform(100_000), works)
}

// BenchmarkExternal reports what a lookup reads, beside bisection.
func BenchmarkExternal(b *testing.B) {
	forEachSet(b, append(floats(keyset.Paper, 1_000_000), keyFiles(b)...), func(b *testing.B, s m.Set) {
		ours, bisection, err := s.Reads(b.N)
		require.NoError(b, err)
		b.ReportMetric(0, "ns/op") // the time is the counting's
		b.ReportMetric(ours.Reads, "reads/op")
		b.ReportMetric(ours.Pages, "pages/op")
		b.ReportMetric(bisection.Reads, "bisection-reads/op")
		b.ReportMetric(bisection.Pages, "bisection-pages/op")
	})
}

// BenchmarkNewIndex reports the time to build, beside slices.IsSorted.
func BenchmarkNewIndex(b *testing.B) {
	forEachSet(b, append(floats([]keyset.Shape{keyset.Uniform, keyset.Lognormal}, 2_300_000), keyFiles(b)...), func(b *testing.B, s m.Set) {
		var build, check float64
		for range b.N {
			index, isSorted := s.Build()
			build, check = build+float64(index), check+float64(isSorted)
		}
		keyBytes, indexBytes := s.Bytes()
		b.ReportMetric(build/float64(b.N), "ns/op")
		b.ReportMetric(build/cmp.Or(check, 1), "IsSorteds/op")
		b.ReportMetric(100*float64(indexBytes)/float64(keyBytes), "%-of-keys")
	})
}
