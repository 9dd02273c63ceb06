package main

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/hybridsearch/hybridsearch/internal/bench"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// A trial looks up soughtKeys keys in each round.
const soughtKeys = 20_000

const (
	standard   = "`slices.BinarySearch`"
	sortSearch = "`sort.Search`"
	galloping  = "Galloping"
	inOrder    = "Two pointers, or galloping"
)

var lookupSubjects = []subject{
	{"`Search`", standard, lookUp(numbers, anyOrder, bench.Search, bench.Slices)},
	{"`Search`, strings", standard, lookUp(texts, anyOrder, bench.Search, bench.Slices)},
	{"`SearchField`", sortSearch, lookUp(structs, anyOrder, bench.SearchField, bench.SortSearch)},
	{"`SearchField`, pointers", sortSearch, lookUp(pointers, anyOrder, bench.SearchField, bench.SortSearch)},
	{"`SearchBytes`", sortSearch, lookUp(records, anyOrder, bench.SearchBytes, bench.SortSearch)},
	{
		"`SearchBytesField`", "`slices.BinarySearchFunc`",
		lookUp(texts, anyOrder, bench.SearchBytesField, bench.BytesFunc),
	},

	{"`SearchBatch`", standard, lookUp(numbers, batches, bench.SearchBatch, bench.Slices)},
	{"`SearchBatch`, strings", standard, lookUp(texts, batches, bench.SearchBatch, bench.Slices)},
	{"`SearchFieldBatch`", sortSearch, lookUp(structs, batches, bench.SearchFieldBatch, bench.SortSearch)},
	{"`SearchFieldBatch`, pointers", sortSearch, lookUp(pointers, batches, bench.SearchFieldBatch, bench.SortSearch)},
	{"`SearchBytesBatch`", sortSearch, lookUp(records, batches, bench.SearchBytesBatch, bench.SortSearch)},
	{
		"`UpperBoundBatch`, ascending", inOrder,
		lookUp(numbers, ascending, bench.UpperBoundBatch, bench.TwoPointers, bench.Galloping),
	},
	{
		"`UpperBoundFieldBatch`, ascending", inOrder,
		lookUp(structs, ascending, bench.UpperFieldBatch, bench.TwoPointers, bench.Galloping),
	},

	{"`SearchHint`", galloping, lookUp(numbers, walks, bench.SearchHint, bench.Galloping)},
	{"`SearchHint`, strings", galloping, lookUp(texts, walks, bench.SearchHint, bench.Galloping)},
	{"`SearchFieldHint`", galloping, lookUp(structs, walks, bench.SearchFieldHint, bench.Galloping)},
	{"`SearchBytesHint`", galloping, lookUp(records, walks, bench.SearchBytesHint, bench.Galloping)},

	{"`Index.Search`", "`Search`", lookUp(numbers, anyOrder, bench.IndexSearch, bench.Search)},
	{"`Index.SearchBatch`", "`SearchBatch`", lookUp(numbers, batches, bench.IndexBatch, bench.SearchBatch)},
}

// A keyDraw returns sorted keys. It may set the size of their structs in work.
type keyDraw func(r *rand.Rand, work *bench.Work) bench.Source

// A loadDraw sets in work which of n sorted keys are sought, and in what order.
type loadDraw func(r *rand.Rand, work *bench.Work, n int)

// lookUp returns a function that draws a trial of f.
func lookUp(keys keyDraw, load loadDraw, f bench.Func, baselines ...bench.Func) func(*rand.Rand) trial {
	return func(r *rand.Rand) trial {
		work := bench.Work{Func: f, Keys: soughtKeys}
		source := keys(r, &work)
		load(r, &work, source.N)
		input := fmt.Sprintf("%v %v", source, work)
		if work.To > 0 {
			input += fmt.Sprintf(", among the keys from %.4f to %.4f", work.From, work.To)
		}
		return trial{input: input, data: source.Make(), work: work, baselines: baselines}
	}
}

func numbers(r *rand.Rand, _ *bench.Work) bench.Source {
	draw := oneOf(r, numbersOf[uint32], numbersOf[int64], numbersOf[float32], numbersOf[float64])
	return draw(r, oneOf(r, between(r, 2, 300_000), between(r, 300_000, 4_000_000)))
}

// numbersOf returns n numbers. In a quarter of the sets, the last is the greatest of its type.
func numbersOf[E bench.Number](r *rand.Rand, n int) bench.Source {
	bursts := []keyset.Shape{keyset.Bursts(between(r, 2, 20_000))}
	shape := oneOf(r, slices.Concat(keyset.Paper, keyset.Skewed, keyset.Hostile, bursts)...)
	keys := keyset.Generate[E](shape, n)
	name := shape.Name
	if r.IntN(4) == 0 {
		keys[n-1] = order.Greatest[E]()
		name += "-and-sentinel"
	}
	return bench.Extend[E]([]bench.Source{bench.Numbers(name, n, func() []E { return keys })})[0]
}

func structs(r *rand.Rand, work *bench.Work) bench.Source {
	work.Row = oneOf(r, 16, 16, 64, 256)
	draw := oneOf(r, numbersOf[uint32], numbersOf[int64], numbersOf[float64])
	return draw(r, between(r, 2, (64<<20)/work.Row))
}

func pointers(r *rand.Rand, _ *bench.Work) bench.Source {
	return bench.Pointers[int64](between(r, 2, 1_000_000))[0]
}

func texts(r *rand.Rand, _ *bench.Work) bench.Source {
	n := between(r, 2, 200_000)
	if r.IntN(2) == 0 {
		return bench.Strings("words", keyset.Words(n))
	}
	return bench.Strings("paths", keyset.Paths(n))
}

func records(r *rand.Rand, _ *bench.Work) bench.Source {
	shape := oneOf(r, keyset.Hashes, keyset.Addresses, keyset.PaddedWords, keyset.BigEndian32, keyset.BigEndian64,
		keyset.Grouped48, keyset.MostlyZeros, keyset.SharedPrefix)
	return bench.Records(shape, between(r, 2, 200_000))[0]
}

// anyOrder seeks keys at random, or in a quarter of the trials ascending. In a third, those gather in a narrow range.
func anyOrder(r *rand.Rand, work *bench.Work, n int) {
	work.Load = oneOf(r, bench.Random, bench.Random, bench.Random, bench.Sorted)
	if r.IntN(3) == 0 {
		width := min(max(1/float64(between(r, 10, 1000)), 300/float64(n)), 1)
		work.From = (1 - width) * oneOf(r, 0, 1, r.Float64())
		work.To = min(work.From+width, 1)
	}
}

func batches(r *rand.Rand, work *bench.Work, n int) {
	anyOrder(r, work, n)
	work.Batch = between(r, 4, soughtKeys)
}

// ascending seeks every key in turn, or random keys in order, all in one batch.
func ascending(r *rand.Rand, work *bench.Work, n int) {
	work.Load = bench.Sorted
	if n >= 1000 && r.IntN(3) == 0 {
		work.Load = bench.InStep
		work.Keys = min(n, soughtKeys)
	}
}

// walks seeks keys that are each a little past the last.
func walks(r *rand.Rand, work *bench.Work, n int) {
	work.Load = bench.Walk
	work.Step = between(r, 1, max(n/100, 1))
}
