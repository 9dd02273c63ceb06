package measure

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"sync/atomic"

	"github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// RoundKeys is how many keys a job draws at a time, unless its Work says. Fewer
// would fit in the branch predictor and the cache, and measure those instead.
const RoundKeys = 1 << 16

// A Draw is a way to pick the keys to look up.
type Draw int

// The ways to draw keys.
const (
	Present  Draw = iota // at random positions
	Absent               // from random gaps between keys, among those with room
	Sorted               // at random positions, in ascending order
	Walk                 // each 1 to 16 places after the last
	Repeated             // one key, over and over
)

func (d Draw) String() string {
	return [...]string{"present", "absent", "sorted", "walk", "repeated"}[d]
}

// Work says what a job does.
type Work struct {
	Func  Func
	Draw  Draw
	Keys  int // how many to draw at a time; 0 for RoundKeys
	Batch int // how many to pass to a batch function at a time; 0 for all
}

// A Job looks up keys with one function.
type Job interface {
	// Draw picks fresh keys, and returns how many.
	Draw() int
	// Run looks up the first n of them. It is the part to time.
	Run(n int)
	// Check verifies the answers of Run(n).
	Check(n int) error
	// Iterations counts those of the first n keys. It reports false if the
	// function is not one of the paper's.
	Iterations(n int) (mean float64, worst int, ok bool)
}

type job[E hybridsearch.Number] struct {
	Work
	s    []E
	rng  *rand.Rand
	gaps []int // the positions that have room after them, for Absent
	loop func(pos []int, keys []E)
	keys []E
	pos  []int
}

// jobs seeds each job differently, so that none finds its keys in the cache
// because another has just looked them up.
var jobs atomic.Uint64

func (s *set[E]) Job(work Work) (Job, error) {
	n := cmp.Or(work.Keys, RoundKeys)
	j := &job[E]{
		Work: work, s: s.keys, rng: rand.New(rand.NewPCG(2, jobs.Add(1))),
		loop: s.loop(work), keys: make([]E, n), pos: make([]int, n),
	}
	if work.Draw == Absent {
		for i, key := range s.keys[:len(s.keys)-1] {
			if next, ok := order.Successor(key); ok && next < s.keys[i+1] {
				j.gaps = append(j.gaps, i)
			}
		}
		if j.gaps == nil {
			return nil, errors.New("there is no room for an absent key between any two keys")
		}
	}
	return j, nil
}

func (j *job[E]) Draw() int {
	switch j.Work.Draw {
	case Present:
		for k := range j.keys {
			j.keys[k] = j.s[j.rng.IntN(len(j.s))]
		}
	case Absent:
		for k := range j.keys {
			i := j.gaps[j.rng.IntN(len(j.gaps))]
			j.keys[k] = between(j.rng, j.s[i], j.s[i+1])
		}
	case Sorted:
		for k, u := range keyset.Quantiles(j.rng, make([]float64, len(j.keys))) {
			j.keys[k] = j.s[int(u*float64(len(j.s)-1))]
		}
	case Repeated:
		key := j.s[j.rng.IntN(len(j.s))]
		for k := range j.keys {
			j.keys[k] = key
		}
	case Walk:
		i := j.rng.IntN(max(len(j.s)-9*len(j.keys), 1)) // the mean step is 8.5
		for k := range j.keys {
			i = min(i+1+j.rng.IntN(16), len(j.s)-1)
			j.keys[k] = j.s[i]
		}
	}
	return len(j.keys)
}

// between returns a random value strictly between lo and hi. There must be one.
func between[E hybridsearch.Number](rng *rand.Rand, lo, hi E) E {
	if v := lo + E(rng.Float64()*order.Distance(lo, hi)); lo < v && v < hi {
		return v
	}
	next, _ := order.Successor(lo)
	return next
}

func (j *job[E]) Run(n int) { j.loop(j.pos[:n], j.keys[:n]) }

// Check looks only at the keys on each side of an answer. A second search would
// cost more than the first, and change what is in the cache.
func (j *job[E]) Check(n int) error {
	for k, key := range j.keys[:n] {
		before := func(i int) bool {
			if j.Func.givesUpperBound() {
				return !cmp.Less(key, j.s[i])
			}
			return cmp.Less(j.s[i], key)
		}
		i := j.pos[k]
		if i < 0 || i > len(j.s) || i > 0 && !before(i-1) || i < len(j.s) && before(i) {
			return fmt.Errorf("%s: wrong position %d for key %v", j.Func, i, key)
		}
		j.pos[k] = -1 // so that a Run that writes nothing cannot pass
	}
	return nil
}

func (j *job[E]) Iterations(n int) (mean float64, worst int, ok bool) {
	alg, ok := algorithms[j.Func]
	if !ok {
		return 0, 0, false
	}
	var c hybridsearch.Counter
	for _, key := range j.keys[:n] {
		before := c.Iterations
		hybridsearch.Trace(alg, j.s, key, c.Observe)
		worst = max(worst, c.Iterations-before)
	}
	return float64(c.Iterations) / float64(n), worst, true
}
