// Package measure times the searches, for the benchmarks, the compare example
// and the tools. It hides the element type, so that one list can hold keys of
// several.
package measure

import (
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// A Set is one or more sorted keys of any element type.
type Set interface {
	// String returns "<count> <type> keys from <min> to <max>".
	fmt.Stringer
	Name() string
	Type() string
	Len() int
	// Bytes returns the size of the keys, and of an Index over them.
	Bytes() (keys, index int)
	// Job prepares work on the keys. It fails if it has no keys to draw.
	Job(work Work) (Job, error)
	// Build times one NewIndex, and one slices.IsSorted.
	Build() (index, isSorted time.Duration)
	// Reads looks up present keys as if they were in a file.
	Reads(lookups int) (external, bisection Cost, err error)
}

// NewSet returns a Set of keys, which must be sorted and not empty.
func NewSet[E hybridsearch.Number](name string, keys []E) Set {
	s := &set[E]{name: name, keys: keys}
	s.index = sync.OnceValue(s.newIndex)
	return s
}

// Generated returns a Set of n keys of a shape.
func Generated[E hybridsearch.Number](shape keyset.Shape, n int) Set {
	return NewSet(shape.Name, keyset.Generate[E](shape, n))
}

type set[E hybridsearch.Number] struct {
	name  string
	keys  []E
	index func() *hybridsearch.Index[E]
}

func (s *set[E]) Name() string { return s.name }
func (s *set[E]) Type() string { return fmt.Sprintf("%T", s.keys[0]) }
func (s *set[E]) Len() int     { return len(s.keys) }

func (s *set[E]) String() string {
	return fmt.Sprintf("%d %s keys from %v to %v", s.Len(), s.Type(), s.keys[0], s.keys[s.Len()-1])
}

func (s *set[E]) Bytes() (keys, index int) {
	return s.Len() * order.SizeOf[E](), s.index().SizeBytes()
}

func (s *set[E]) newIndex() *hybridsearch.Index[E] {
	x, err := hybridsearch.NewIndex(s.keys)
	if err != nil {
		panic(err) // NewSet's precondition
	}
	return x
}

func (s *set[E]) Build() (index, isSorted time.Duration) {
	start := time.Now()
	sorted := slices.IsSorted(s.keys)
	isSorted = time.Since(start)
	if !sorted {
		panic("measure: unsorted keys") // NewSet's precondition
	}
	start = time.Now()
	s.newIndex()
	return time.Since(start), isSorted
}
