// Package measure races the searches against each other. It has the loops that
// examples/compare times, for ten types of key, and package bench adds the rest.
//
// The loops call the library as a user's code does, so this package imports no other that
// holds a search. It hides the type of the keys, so that one list can hold sets of several,
// and so that the loops are compiled here alone.
package measure

import (
	"fmt"
	"sync"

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
}

// Keys are what a Set is made of.
type Keys[E hs.Number] struct {
	Sorted  []E // not empty
	Lookups []E // for the load Given
}

// AddLoops gives s, which must have keys of type E, the loops for work that this package has none
// for. It is apart from NewSet because any package that mentions an Input compiles a whole Index.
func AddLoops[E Sized](s Set, more func(Input[E]) Loop[E]) {
	s.(interface{ AddLoops(func(Input[E]) Loop[E]) }).AddLoops(more)
}

func (s *set[E]) AddLoops(more func(Input[E]) Loop[E]) { s.moreLoops = more }

// A Sized is a type of key that a Set may have.
type Sized interface {
	uint8 | uint16 | uint32 | uint64 | int8 | int16 | int32 | int64 | float32 | float64
}

// NewSet returns a Set of keys.
func NewSet[E Sized](name string, keys Keys[E]) Set {
	// A direct call of newSet would compile every loop again, in the caller's package.
	for _, m := range makers {
		if newSet, ok := m.(maker[E]); ok {
			return newSet(name, keys)
		}
	}
	panic("measure: makers lacks a Sized type")
}

type maker[E Sized] func(name string, keys Keys[E]) Set

func (maker[E]) isMaker() {}

var makers = []interface{ isMaker() }{
	maker[uint8](newSet[uint8]), maker[uint16](newSet[uint16]), maker[uint32](newSet[uint32]), maker[uint64](newSet[uint64]),
	maker[int8](newSet[int8]), maker[int16](newSet[int16]), maker[int32](newSet[int32]), maker[int64](newSet[int64]),
	maker[float32](newSet[float32]), maker[float64](newSet[float64]),
}

type set[E hs.Number] struct {
	Keys[E]
	name      string
	moreLoops func(Input[E]) Loop[E] // or nil

	// These are made when a job needs them.
	index func() (*hs.Index[E], error)
	rows  func() []parallelRow
}

func newSet[E Sized](name string, keys Keys[E]) Set {
	return &set[E]{
		Keys: keys, name: name,
		index: sync.OnceValues(func() (*hs.Index[E], error) { return hs.NewIndex(keys.Sorted) }),
		rows:  sync.OnceValue(func() []parallelRow { return parallelRows(len(keys.Sorted)) }),
	}
}

func (s *set[E]) Name() string { return s.name }
func (s *set[E]) Type() string { return fmt.Sprintf("%T", s.Sorted[0]) }
func (s *set[E]) Len() int     { return len(s.Sorted) }

func (s *set[E]) String() string {
	return fmt.Sprintf("%d %s keys from %v to %v", s.Len(), s.Type(), s.Sorted[0], s.Sorted[s.Len()-1])
}
