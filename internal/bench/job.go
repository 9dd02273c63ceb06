// Package bench times the library beside its baselines, for the benchmarks, the tools and examples/compare.
//
// A [Source] makes a [Subject], which is some data. A Subject turns a [Work] into a [Job], and a [Race] or a
// benchmark runs the Job. The timed loops call the library as a user's code does, and every answer is checked.
//
// examples/compare must compile quickly, and needs only a [Set]. So the loops over structs, files and lists are
// generic, and this package never instantiates them. They are compiled by the callers of [Extend], [Pointers] and
// the sources in lists.go. Functions that return closures are marked noinline, because inlining one compiles its
// closures a second time, and calls within those copies may not be inlined as they would be in a program.
package bench

import (
	"fmt"
	"math/rand/v2"
	"sync/atomic"
	"time"
)

// A Subject is data to time work on.
type Subject interface {
	// Job prepares work. It fails if the work does not suit the data.
	Job(work Work) (Job, error)
}

// A Job calls one function, over and over.
type Job struct {
	Draw func() int  // picks fresh input, and returns for how many calls
	Run  func(n int) // makes the first n of those calls; only this is timed

	// isRight reports whether call k gave the right answer. It is called for each k in turn. It forgets the
	// answer, so that a Run that writes nothing cannot pass.
	isRight func(k int) bool

	iterations func(k int) int // how many iterations call k takes; nil unless the function is one of the paper's
}

// Check verifies the answers of Run(n).
func (j Job) Check(n int) error {
	for k := range n {
		if !j.isRight(k) {
			return fmt.Errorf("call %d gave a wrong answer", k)
		}
	}
	return nil
}

// Time returns how long Run(n) takes.
func (j Job) Time(n int) time.Duration {
	start := time.Now()
	j.Run(n)
	return max(time.Since(start), 1) // a coarse clock can show no time at all
}

// Iterations returns the mean and the most iterations of the first n calls. It returns zeros unless the
// function is one of the paper's.
func (j Job) Iterations(n int) (mean float64, worst int) {
	sum := 0
	for k := 0; k < n && j.iterations != nil; k++ {
		count := j.iterations(k)
		sum += count
		worst = max(worst, count)
	}
	return float64(sum) / float64(n), worst
}

// jobs seeds each job differently, so that none finds its keys in the cache because another has just looked them up.
var jobs atomic.Uint64

func newRand() *rand.Rand { return rand.New(rand.NewPCG(2, jobs.Add(1))) }

func errNoLoop(work Work, data string) error {
	return fmt.Errorf("there is no loop for %v on %s", work, data)
}
