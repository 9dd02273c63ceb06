package measure

import (
	"cmp"
	"errors"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"strings"
	"sync/atomic"

	hs "github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
)

// RoundKeys is how many keys a job draws at a time, unless its Work says. Fewer
// would fit in the branch predictor and the cache, and measure those instead.
const RoundKeys = 1 << 16

// A Subject is data to time work on.
type Subject interface {
	// Job prepares work. It fails if the work does not suit the data.
	Job(work Work) (Job, error)
}

// A Job calls one function, over and over.
type Job interface {
	// Draw picks fresh input, and returns for how many calls.
	Draw() int
	// Run makes the first n of them. It is the part to time.
	Run(n int)
	// Check verifies the answers of Run(n).
	Check(n int) error
	// Iterations counts those of the first n calls. It reports false if the
	// function is not one of the paper's.
	Iterations(n int) (mean float64, worst int, ok bool)
}

// jobs seeds each job differently, so that none finds its keys in the cache
// because another has just looked them up.
var jobs atomic.Uint64

// NewRand returns a source of random numbers for one job.
func NewRand() *rand.Rand { return rand.New(rand.NewPCG(2, jobs.Add(1))) }

// A job looks up keys in a set.
type job[E hs.Number] struct {
	Input[E]
	rng     *rand.Rand
	loop    Loop[E]
	gaps    []int // the positions that have room after them, for Absent
	pos     []int
	lookups []E // for Given
	given   int // how many of those it has drawn
}

// ErrNoRoom is the error for a job of absent keys in a set that has no gaps.
var ErrNoRoom = errors.New("there is no room for an absent key between any two keys")

func (s *set[E]) Job(work Work) (Job, error) {
	n := cmp.Or(work.Keys, RoundKeys)
	j := &job[E]{Input: Input[E]{Work: work, Sorted: s.Sorted, Sought: make([]E, n)}, rng: NewRand(), pos: make([]int, n), lookups: s.Lookups}
	switch work.Load {
	case Absent:
		if j.gaps = keyset.Gaps(s.Sorted); j.gaps == nil {
			return nil, ErrNoRoom
		}
	case Cold, ColdChained:
		j.Part = make([]int, n)
		for keys := s.Sorted; len(keys) >= work.Slice; keys = keys[work.Slice:] {
			j.Parts = append(j.Parts, keys[:work.Slice])
		}
	}
	if j.Parts == nil && strings.HasPrefix(string(work.Func), "Index.") {
		var err error
		if j.Index, err = s.index(); err != nil {
			return nil, err
		}
	}
	switch {
	case work.Load == Row:
		j.loop = rowLoop(j.Input, s.rows())
	case work.Load == Chained:
		j.loop = chainedLoop(j.Input)
	case j.Parts == nil:
		j.loop = plainLoop(j.Input)
	}
	if j.loop == nil && s.moreLoops != nil {
		j.loop = s.moreLoops(j.Input)
	}
	if j.loop == nil {
		return nil, fmt.Errorf("there is no loop for %v on keys of %s", work, s.Type())
	}
	return j, nil
}

func (j *job[E]) Draw() int {
	next := j.source()
	for k := range j.Sought {
		j.Sought[k] = next(k)
	}
	return len(j.Sought)
}

// source returns a function that draws each key of a round in turn.
func (j *job[E]) source() func(k int) E {
	s, rng := j.Sorted, j.rng
	start := rng.IntN(len(s))
	switch j.Load {
	case Absent:
		return func(int) E {
			i := j.gaps[rng.IntN(len(j.gaps))]
			return keyset.Between(rng, s[i], s[i+1])
		}
	case Popular:
		ranks := rand.NewZipf(rng, 1.2, 1, uint64(len(s)-1))
		return func(int) E {
			i, _ := bits.Mul64((ranks.Uint64()+1)*0x9e3779b97f4a7c15, uint64(len(s))) // a hash of the rank
			return s[i]
		}
	case Creeping:
		return func(k int) E { return s[(start+k/16)%len(s)] }
	case Recent:
		return func(int) E { return s[len(s)-1-rng.IntN(min(64, len(s)))] }
	case Cold, ColdChained:
		return func(k int) E {
			j.Part[k] = rng.IntN(len(j.Parts))
			return j.Parts[j.Part[k]][rng.IntN(j.Slice)]
		}
	case Sorted:
		places := keyset.Quantiles(rng, make([]float64, len(j.Sought)))
		return func(k int) E { return s[int(places[k]*float64(len(s)-1))] }
	case InStep:
		return func(k int) E { return s[k%len(s)] }
	case Walk:
		return func(int) E {
			start = (start + rng.IntN(2*j.Step+1)) % len(s)
			return s[start]
		}
	case Repeated:
		return func(int) E { return s[start] }
	case Given:
		return func(int) E {
			j.given++
			return j.lookups[(j.given-1)%len(j.lookups)]
		}
	}
	return func(int) E { return s[rng.IntN(len(s))] }
}

func (j *job[E]) Run(n int) { j.loop(j.pos[:n], j.Sought[:n]) }

// Check looks only at the keys on each side of an answer. A second search would
// cost more than the first, and change what is in the cache.
func (j *job[E]) Check(n int) error {
	i, upper := 0, j.Func.givesUpperBound()
	for k := range n {
		s, query := j.Sorted, k
		if j.Load == Chained || j.Load == ColdChained {
			query = Chain(k, i)
		}
		if j.Parts != nil {
			s = j.Parts[j.Part[query]]
		}
		key := j.Sought[query]
		before := func(i int) bool { return cmp.Less(s[i], key) || upper && !cmp.Less(key, s[i]) }
		if i = j.pos[k]; i < 0 || i > len(s) || i > 0 && !before(i-1) || i < len(s) && before(i) {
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
	var c hs.Counter
	for _, key := range j.Sought[:n] {
		before := c.Iterations
		hs.Trace(alg, j.Sorted, key, c.Observe)
		worst = max(worst, c.Iterations-before)
	}
	return float64(c.Iterations) / float64(n), worst, true
}
