package bench

import (
	"cmp"
	"fmt"

	hs "github.com/hybridsearch/hybridsearch"
)

// A Set is a Subject of one or more sorted numbers or strings. It hides their type, so that one list can hold
// sets of several types.
type Set struct {
	Name, Type string
	Len        int
	Range      string // "from <min> to <max>"

	job func(Work) (Job, error)
}

// Job prepares lookups in s.
func (s Set) Job(work Work) (Job, error) { return s.job(work) }

func (s Set) String() string { return fmt.Sprintf("%d %s keys %s", s.Len, s.Type, s.Range) }

// A Number is a type of number that a Set may have.
type Number interface {
	uint8 | uint16 | uint32 | uint64 | int8 | int16 | int32 | int64 | float32 | float64
}

// NewSet returns a Set of the sorted numbers. Given is for the load of that name, and may be nil.
func NewSet[E Number](name string, sorted, given []E) Set {
	// A direct call of numberJobs would compile every loop again, in the caller's package.
	for _, m := range makers {
		if jobs, ok := m.(maker[E]); ok {
			ends := fmt.Sprintf("from %v to %v", sorted[0], sorted[len(sorted)-1])
			return Set{name, typeName[E](), len(sorted), ends, jobs(sorted, given)}
		}
	}
	panic("bench: makers lacks a type of Number")
}

func typeName[E cmp.Ordered]() string { return fmt.Sprintf("%T", *new(E)) }

type maker[E Number] func(sorted, given []E) func(Work) (Job, error)

func (maker[E]) isMaker() {}

var makers = []interface{ isMaker() }{
	maker[uint8](numberJobs[uint8]),
	maker[uint16](numberJobs[uint16]),
	maker[uint32](numberJobs[uint32]),
	maker[uint64](numberJobs[uint64]),
	maker[int8](numberJobs[int8]),
	maker[int16](numberJobs[int16]),
	maker[int32](numberJobs[int32]),
	maker[int64](numberJobs[int64]),
	maker[float32](numberJobs[float32]),
	maker[float64](numberJobs[float64]),
}

//go:noinline
func numberJobs[E Number](s, given []E) func(Work) (Job, error) {
	// The first job that needs one of these makes it.
	var x *hs.Index[E]
	var rows []parallelRow
	return func(work Work) (_ Job, err error) {
		if x == nil && (work.Func == IndexSearch || work.Func == IndexBatch) {
			x, err = hs.NewIndex(s)
			if err != nil {
				return Job{}, err
			}
		}
		l := among(s)
		l.loop = numberLoop(work, s, x)
		switch work.Load {
		case Row:
			if rows == nil {
				rows = parallelRows(len(s))
			}
			l.loop = rowLoop(work.Func, s, x, rows)
		case Chained:
			l.loop = chainedLoop(work.Func, s, x)
		case Absent, Cold, ColdChained:
			l.loop = nil
		case Given:
			l.choices = len(given)
			l.take = func(_, i int) E { return given[i] }
		}
		if alg, ok := algorithms[work.Func]; ok {
			l.iterations = func(key E) int {
				var c hs.Counter
				hs.Trace(alg, s, key, c.Observe)
				return c.Iterations
			}
		}
		return l.job(work)
	}
}
