package main

// A ladder is an unrolled bisection. Each rung takes one step, which cuts a window
// of a fixed size to that of the rung below. A search enters by the length of its
// keys, with a first step that cuts them to the size of a rung.
//
// The rungs come in rounds of three. At the top of a round the search prefetches
// all seven keys that the round may read, so one cache miss covers three steps.
// That takes no more instructions than prefetching both next probes at every step,
// which covers only two.
//
// The first rung takes no step: it is where the search ends.
type ladder []rung

type rung struct {
	keys int // in the window, which so has keys+1 possible answers
	part int // the last step of this round, in keys; the steps before it double
	left int // steps to the end of the round, this one included
	top  bool
	// Whether this round prefetches its whole window, which the final count reads too.
	whole bool
}

// step returns how many parts the rung's step is long.
func (r rung) step() int { return 1 << (r.left - 1) }

const (
	roundSteps = 3

	// wholeBytes is the largest window to prefetch whole. Half as much loses a tenth
	// on cold, chained lookups in 64 keys (BenchmarkCold).
	wholeBytes = 9 * lineBytes

	// topKeys ends the ladder. Longer inputs are halved in a loop until they fit.
	topKeys = 1 << 20

	// From endKeys on, a search first asks if the answer is at the very start or near
	// the end, as for the newest times in a series. Random keys are there so seldom
	// that the processor predicts the branches either way.
	endKeys = 4000

	// Near the end means on the first rung of recentKeys (BenchmarkWorkloads).
	recentKeys = 50

	// In largeBytes of keys or more, a search tries interpolation on the first rung of
	// blockKeys, if the keys there are evenly spread. The rungs above stay in cache.
	blockKeys = 4000

	// If the guess was good, it goes on from the first rung of guessKeys.
	guessKeys = 32

	// While it reads its one probe, it prefetches so many keys on each side (BenchmarkSearch).
	aroundProbe = 32
)

// keyLadder returns the ladder for adjacent keys, which ends with a vector count.
func keyLadder(k kind) ladder {
	l := ladder{{keys: k.windowKeys(), whole: true}}
	part := l[0].keys + 1
	l = l.withRound(part, log2(wholeBytes/(part*k.size)), true)
	for l.height() < topKeys {
		// Parts are an odd number of lines, or their ends would share a few cache sets.
		part = l.height() + 1
		if lines := part * k.size / lineBytes; lines > 16 {
			part = odd(lines) * lineBytes / k.size
		}
		l = l.withRound(part, roundSteps, false)
	}
	return l
}

// rowLadder returns the ladder for keys at any stride, which steps to the end.
func rowLadder() ladder {
	l := ladder{{}}
	for l.height() < topKeys {
		l = l.withRound(odd(l.height()+1), roundSteps, false)
	}
	return l
}

// odd returns the greatest odd number up to n.
func odd(n int) int { return (n - 1) | 1 }

func (l ladder) height() int { return l[len(l)-1].keys }

func (l ladder) withRound(part, steps int, whole bool) ladder {
	for left := 1; left <= steps; left++ {
		r := rung{part: part, left: left, top: left == steps, whole: whole}
		r.keys = l.height() + r.step()*part
		l = append(l, r)
	}
	return l
}

// above returns the lowest rung whose window has at least so many keys.
func (l ladder) above(keys int) int {
	i := 0
	for l[i].keys < keys {
		i++
	}
	return i
}

// ahead returns the probes, in parts, to prefetch on reaching the top of r's round.
// Its own step is about to read the one that is left out.
func (r rung) ahead() (parts []int) {
	for step := r.step() / 2; step > 0; step /= 2 {
		for p := step; p < 2*r.step(); p += 2 * step {
			parts = append(parts, p)
		}
	}
	return parts
}

// onEntry returns the probes, in parts, that the first step prefetches in each of
// the two windows that it may pass to r.
func (r rung) onEntry() []int {
	if r.top {
		return []int{r.step()}
	}
	return append([]int{r.step()}, r.ahead()...)
}

// lines returns an offset in every cache line of so many bytes, however aligned.
func lines(bytes int) (offsets []int) {
	for at := 0; at < bytes-1; at += lineBytes {
		offsets = append(offsets, at)
	}
	return append(offsets, bytes-1)
}
