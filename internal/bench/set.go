// Package bench has the data and the timed loops of the benchmarks and the tools, beyond
// those of package measure. Like that, it calls the library as a user's code does.
package bench

import (
	"slices"
	"time"
	"unsafe"

	hs "github.com/hybridsearch/hybridsearch"
	m "github.com/hybridsearch/hybridsearch/internal/measure"
)

// A Set is a measure.Set that takes every kind of work, and can count its costs.
type Set interface {
	m.Set
	// Export returns the memory of the keys, and a function that gives the lower bound of key i.
	Export() (bytes []byte, position func(i int) int)
	// Bytes returns the size of the keys, and of an Index over them.
	Bytes() (keys, index int)
	// Build times one NewIndex, and one slices.IsSorted.
	Build() (index, isSorted time.Duration)
	// FileReads returns the mean reads of a lookup in a File, and by bisection with a
	// cache of the same size.
	FileReads(work FileWork) (file, bisection float64, err error)
	// FileBatch looks up n keys at once in a new File, each of whose reads takes a while.
	FileBatch(n, parallel int) (reads int, roundTrips float64, err error)
	// Reads looks up present keys with SearchExternal.
	Reads(lookups int) (external, bisection Cost, err error)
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

func (s *set[E]) Bytes() (keys, index int) {
	return s.Len() * s.keyBytes(), newIndex(s.keys).SizeBytes()
}

func (s *set[E]) Export() (bytes []byte, position func(i int) int) {
	return unsafe.Slice((*byte)(unsafe.Pointer(&s.keys[0])), s.Len()*s.keyBytes()), func(i int) int {
		i, _ = slices.BinarySearch(s.keys, s.keys[i])
		return i
	}
}

func (s *set[E]) keyBytes() int { return int(unsafe.Sizeof(s.keys[0])) }

func newIndex[E hs.Number](keys []E) *hs.Index[E] {
	x, err := hs.NewIndex(keys)
	if err != nil {
		panic(err) // newSet's precondition
	}
	return x
}

func (s *set[E]) Build() (index, isSorted time.Duration) {
	start := time.Now()
	sorted := slices.IsSorted(s.keys)
	isSorted = time.Since(start)
	if !sorted {
		panic("bench: unsorted keys") // newSet's precondition
	}
	start = time.Now()
	newIndex(s.keys)
	return time.Since(start), isSorted
}
