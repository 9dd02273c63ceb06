package bench

import (
	"cmp"
	"math/bits"
	"math/rand/v2"

	"github.com/hybridsearch/hybridsearch/internal/keyset"
)

// RoundKeys is how many keys a job draws at a time, unless its Work says. Fewer
// would fit in the branch predictor and the cache, and measure those instead.
const RoundKeys = 1 << 16

// A loop stores in pos the answer for each key. Each function has a loop of its own,
// so that the call being timed is a direct one.
type loop[K any] func(pos []int, keys []K)

// A lookups describes the job of any search, whatever holds its keys.
type lookups[K any] struct {
	loop loop[K]

	// Each round's key number k is take(k, i), for an i below choices that the load picks.
	choices int
	take    func(k, i int) K

	// That key is sought among length sorted keys, and compare(k, i, key) compares the one at position i with it.
	length  int
	compare func(k, i int, key K) int

	iterations func(key K) int // or nil
}

// among returns the lookups of keys of s, with no loop yet.
//
//go:noinline
func among[E cmp.Ordered](s []E) *lookups[E] {
	return &lookups[E]{
		choices: len(s),
		take:    func(_, i int) E { return s[i] },
		length:  len(s),
		compare: func(_, i int, key E) int { return cmp.Compare(s[i], key) },
	}
}

func (l *lookups[K]) job(work Work) (Job, error) {
	if l.loop == nil {
		return Job{}, errNoLoop(work, "these keys")
	}
	keys := make([]K, cmp.Or(work.Keys, RoundKeys))
	repeats := work.Load == Repeated
	take := func(k, i int) {
		if k > 0 && repeats {
			keys[k] = keys[0]
		} else {
			keys[k] = l.take(k, i)
		}
	}
	pos := make([]int, len(keys))
	j := Job{
		Draw:    draws(work, l.choices, len(keys), take),
		Run:     func(n int) { l.loop(pos[:n], keys[:n]) },
		isRight: checks(work, pos, l.length, func(k, i int) int { return l.compare(k, i, keys[k]) }),
	}
	if l.iterations != nil {
		j.iterations = func(k int) int { return l.iterations(keys[k]) }
	}
	return j, nil
}

// draws returns a Job's Draw, which calls take for each of a round's keys with a position below n.
//
//go:noinline
func draws(work Work, n, keys int, take func(k, i int)) func() int {
	rng := newRand()
	drawn := 0
	first := int(work.From * float64(n))
	n = max(int(cmp.Or(work.To, 1)*float64(n))-first, 1)
	return func() int {
		next := positions(work, rng, n, keys, drawn)
		for k := range keys {
			take(k, first+next(k))
		}
		drawn = (drawn + keys) % n
		return keys
	}
}

// positions returns a function that picks, in turn, the position below n of each of a round's keys. The load
// Given goes on from drawn.
func positions(work Work, rng *rand.Rand, n, keys, drawn int) func(k int) int {
	start := rng.IntN(n)
	switch work.Load {
	case Popular:
		ranks := rand.NewZipf(rng, 1.2, 1, uint64(n-1))
		return func(int) int {
			i, _ := bits.Mul64((ranks.Uint64()+1)*0x9e3779b97f4a7c15, uint64(n)) // a hash of the rank
			return int(i)
		}
	case Creeping:
		return func(k int) int { return (start + k/16) % n }
	case Recent:
		return func(int) int { return n - 1 - rng.IntN(min(64, n)) }
	case Sorted:
		quantiles := keyset.Quantiles(rng, make([]float64, keys))
		return func(k int) int { return int(quantiles[k] * float64(n-1)) }
	case InStep:
		return func(k int) int { return k % n }
	case Walk:
		return func(int) int {
			start = (start + rng.IntN(2*work.Step+1)) % n
			return start
		}
	case Given:
		return func(k int) int { return (drawn + k) % n }
	}
	return func(int) int { return rng.IntN(n) }
}

// checks returns a Job's isRight. It looks only at the keys on each side of an answer. A second search would
// cost more than the first, and change what is in the cache.
//
//go:noinline
func checks(work Work, pos []int, length int, compare func(k, i int) int) func(k int) bool {
	i := 0 // the last answer
	return func(call int) bool {
		k := call
		if call > 0 && (work.Load == Chained || work.Load == ColdChained) {
			k = chain(call, i)
		}
		before := func(i int) bool {
			c := compare(k, i)
			return c < 0 || c == 0 && work.Func.givesUpperBound()
		}
		i = pos[call]
		pos[call] = -1
		return 0 <= i && i <= length && (i == 0 || before(i-1)) && (i == length || !before(i))
	}
}
