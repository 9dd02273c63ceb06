package main

import (
	"hash/fnv"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hybridsearch/hybridsearch/internal/bench"
)

// A subject is a way to call the library, and a row of the table.
type subject struct {
	name, beside string
	draw         func(r *rand.Rand) trial
}

func subjects() []subject { return slices.Concat(joinSubjects, lookupSubjects) }

// trial returns the case of s that has the given number.
func (s subject) trial(number int) trial {
	seed := fnv.New64a()
	_, _ = seed.Write([]byte(s.name)) // a hash never fails
	return s.draw(rand.New(rand.NewPCG(seed.Sum64(), uint64(number))))
}

// A trial is one input, and the work to time on it.
type trial struct {
	input     string
	data      bench.Subject
	work      bench.Work
	baselines []bench.Func // the fastest one counts
	allowance float64      // nanoseconds that are added to each call of the baseline
}

// speed returns the time of the fastest baseline over the library's. It fails if any answer is wrong.
func (t trial) speed(rounds int) (float64, error) {
	works := []bench.Work{t.work}
	for _, f := range t.baselines {
		works = append(works, t.work.With(f))
	}
	results, err := bench.Race{Rounds: rounds}.Run(t.data, works...)
	if err != nil {
		return 0, err
	}
	fastest := math.Inf(1)
	for _, r := range results[1:] {
		fastest = min(fastest, r.Nanos)
	}
	return (fastest + t.allowance) / results[0].Nanos, nil
}

// between draws a whole number from lo to hi, evenly in its logarithm.
func between(r *rand.Rand, lo, hi int) int {
	return min(int(float64(lo)*math.Pow(float64(hi+1)/float64(lo), r.Float64())), hi)
}

func oneOf[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }
