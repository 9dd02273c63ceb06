// Package bench has the data and the timed loops of the benchmarks and the tools, beyond
// those of package measure. Like that, it calls the library as a user's code does.
package bench

import (
	hs "github.com/hybridsearch/hybridsearch"
	m "github.com/hybridsearch/hybridsearch/internal/measure"
)

// A Set is a measure.Set that takes every kind of work, and can count its costs.
type Set interface {
	m.Set
	// FileReads returns the mean reads of a lookup in a File, and by bisection with a
	// cache of the same size.
	FileReads(work FileWork) (file, bisection float64, err error)
	// Reads looks up present keys with SearchExternal, and returns the mean reads of a lookup.
	Reads(lookups int) (mean float64, err error)
}

type set[E hs.Number] struct {
	m.Set
	keys []E

	// The keys as structs, of the last size that a job needed.
	records struct {
		bytes int
		loops func(m.Func) m.Loop[E]
	}
}

// newSet returns a Set of keys, which must be sorted and not empty.
func newSet[E m.Sized](name string, keys []E) Set {
	s := &set[E]{keys: keys}
	s.Set = m.NewSet(name, m.Keys[E]{Sorted: keys})
	m.AddLoops(s.Set, s.loop)
	return s
}
