package bench

import (
	"fmt"
	"math"
	"slices"
	"time"
)

// A Result is how one function did in a race.
type Result struct {
	Nanos float64 // per lookup: the median of the rounds
	Ratio float64 // the first function's time over this one's: the median of the rounds
	// The least and the greatest that ratio was in any round.
	Lowest, Highest float64
	Keys            int  // lookups per round
	Short           bool // whether the time limit cut the rounds short

	// Iterations per lookup, for the paper's algorithms; otherwise 0.
	Mean  float64
	Worst int
}

// A Race times several kinds of work on the same sorted keys. In each round they
// take turns, each on freshly drawn keys, and every answer is checked.
type Race struct {
	Rounds int
	// Limit is about the longest that one turn may take, or 0 for no limit. Work
	// that would exceed it looks up fewer keys, and at worst sits out some rounds.
	Limit time.Duration
}

// Run returns a result for each of works. The first is the baseline.
func (r Race) Run(s Subject, works ...Work) (results []Result, err error) {
	runners := make([]runner, len(works))
	for i, work := range works {
		runners[i].job, err = s.Job(work)
		if err != nil {
			return nil, err
		}
	}
	for i := range runners {
		runners[i].warmUp(r.Limit)
	}
	for round := range r.Rounds {
		for i := range runners {
			if round > 0 && r.Limit > 0 && runners[i].spent > 2*r.Limit*time.Duration(r.Rounds) {
				continue
			}
			if err := runners[i].turn(); err != nil {
				return nil, fmt.Errorf("%v: %w", works[i], err)
			}
		}
	}

	results = make([]Result, len(works))
	for i, run := range runners {
		ratios := make([]float64, min(len(run.nanos), len(runners[0].nanos)))
		for round := range ratios {
			ratios[round] = runners[0].nanos[round] / run.nanos[round]
		}
		results[i] = Result{Nanos: Median(run.nanos), Ratio: Median(ratios), Keys: run.keys, Short: run.short}
		results[i].Lowest = slices.Min(ratios)
		results[i].Highest = slices.Max(ratios)
		results[i].Mean, results[i].Worst = run.job.Iterations(run.keys)
	}
	return results, nil
}

// A runner is one job in a race.
type runner struct {
	job   Job
	keys  int
	short bool
	spent time.Duration
	nanos []float64
}

// warmUp runs the job on ever more keys, until it has run them all or nears limit.
func (r *runner) warmUp(limit time.Duration) {
	all := r.job.Draw()
	r.keys = all
	if limit > 0 {
		r.keys = 1
	}
	for r.job.Time(r.keys) < limit/2 && r.keys < all {
		r.keys = min(2*r.keys, all)
	}
	r.short = r.keys < all
}

func (r *runner) turn() error {
	r.job.Draw()
	took := r.job.Time(r.keys)
	r.spent += took
	r.nanos = append(r.nanos, float64(took)/float64(r.keys))
	return r.job.Check(r.keys)
}

// Median returns the middle one of values, which must not be empty.
func Median(values []float64) float64 {
	return slices.Sorted(slices.Values(values))[len(values)/2]
}

// GeometricMean returns the geometric mean of values, which must not be empty.
func GeometricMean(values []float64) float64 {
	logs := 0.0
	for _, v := range values {
		logs += math.Log(v)
	}
	return math.Exp(logs / float64(len(values)))
}
