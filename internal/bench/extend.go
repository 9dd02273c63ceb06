package bench

import (
	"errors"
	"slices"

	hs "github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
)

// Extend adds abilities to each of sources that makes a Set of E. The Set can then be timed as structs, as
// cold slices, with absent keys and with the loops of extraLoop, and it implements [Stored].
func Extend[E hs.Number](sources []Source) []Source {
	sources = slices.Clone(sources)
	for i, s := range sources {
		if s.Type == typeName[E]() {
			sources[i].Make = func() Subject { return &extended[E]{setOf: s.Make().(setOf[E])} }
		}
	}
	return sources
}

type extended[E hs.Number] struct {
	setOf[E]

	// fields gives the loops over the keys as structs of row bytes. Only the size that the last job needed is
	// kept.
	row    int
	fields func(Work) loop[E]
}

func (s *extended[E]) Job(work Work) (Job, error) {
	l := among(s.sorted)
	switch {
	case work.Load == Cold || work.Load == ColdChained:
		return coldJob(work, s.sorted)
	case work.Load == Row || work.Load == Chained:
		return s.Set.Job(work)
	case work.Load == Absent:
		l.loop = orderedLoop(work, s.sorted)
		if !seekAbsent(l, s.sorted) {
			return Job{}, ErrNoRoom
		}
	case work.Row != 0:
		if s.row != work.Row {
			makers := map[int]func([]E) func(Work) loop[E]{
				16:  fieldLoops[E, [1]uint64],
				64:  fieldLoops[E, [7]uint64],
				256: fieldLoops[E, [31]uint64],
			}
			s.row = work.Row
			s.fields = makers[work.Row](s.sorted)
		}
		l.loop = s.fields(work)
	default:
		l.loop = extraLoop(work, s.sorted)
		if l.loop == nil {
			return s.Set.Job(work)
		}
	}
	return l.job(work)
}

// ErrNoRoom is the error for a job of absent keys in a set that has no gaps.
var ErrNoRoom = errors.New("there is no room for an absent key between any two keys")

// seekAbsent makes l take keys from the gaps of s, and reports whether s has any.
func seekAbsent[E hs.Number](l *lookups[E], s []E) bool {
	gaps := keyset.Gaps(s)
	rng := newRand()
	l.choices = len(gaps)
	l.take = func(_, i int) E { return keyset.Between(rng, s[gaps[i]], s[gaps[i]+1]) }
	return gaps != nil
}
