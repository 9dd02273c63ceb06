// Package measure times the searches, for the benchmarks, the compare example
// and the tools. It hides the element type, so that one list can hold keys of
// several.
//
// Generic code is compiled where it is called, and what inlines there depends on what
// that package imports. So this one imports no package that holds a search, other than
// the public one, and exports no generic function.
package measure

import (
	"fmt"
	"slices"
	"sync"
	"time"
	"unsafe"

	hs "github.com/hybridsearch/hybridsearch"
)

// A Set is one or more sorted keys of any element type.
type Set interface {
	Subject
	// String returns "<count> <type> keys from <min> to <max>".
	fmt.Stringer
	Name() string
	Type() string
	Len() int
	// LoadLookups reads the keys for the load Given, and returns how many there are.
	LoadLookups(l Loader, path string) (int, error)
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

// newSet returns a Set of keys, which must be sorted and not empty.
func newSet[E hs.Number](name string, keys []E) *set[E] {
	return &set[E]{
		name: name, keys: keys,
		index: sync.OnceValue(func() *hs.Index[E] { return newIndex(keys) }),
		rows:  sync.OnceValue(func() []parallelRow { return parallelRows(len(keys)) }),
	}
}

type set[E hs.Number] struct {
	name    string
	keys    []E
	unit    string // what they count, if they are times
	lookups []E    // for the load Given

	// Other forms of the keys are made when a job needs them.
	index   func() *hs.Index[E]
	rows    func() []parallelRow
	records struct {
		bytes int
		loops func(Func) loop[E]
	}
}

func (s *set[E]) Name() string { return s.name }
func (s *set[E]) Type() string { return fmt.Sprintf("%T", s.keys[0]) }
func (s *set[E]) Len() int     { return len(s.keys) }

func (s *set[E]) String() string {
	return fmt.Sprintf("%d %s keys from %v to %v", s.Len(), s.Type(), s.keys[0], s.keys[s.Len()-1])
}

func (s *set[E]) Bytes() (keys, index int) { return s.Len() * s.keyBytes(), s.index().SizeBytes() }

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
		panic("measure: unsorted keys") // newSet's precondition
	}
	start = time.Now()
	newIndex(s.keys)
	return time.Since(start), isSorted
}
