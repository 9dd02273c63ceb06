package bench

import (
	"fmt"
	"path/filepath"

	"github.com/hybridsearch/hybridsearch/internal/keyset"
	m "github.com/hybridsearch/hybridsearch/internal/measure"
)

// A Source makes data when it is needed. It would not all fit in memory at once, and
// a filter can then skip the work.
type Source struct {
	Name, Type string
	N          int
	Make       func() m.Subject
}

// String returns the source as part of a benchmark's name.
func (s Source) String() string { return fmt.Sprintf("keys=%s/type=%s/n=%d", s.Name, s.Type, s.N) }

// Generated returns a source of a Set for each shape and size, with keys of the named type.
func Generated(typ string, shapes []keyset.Shape, sizes ...int) (sources []Source) {
	for _, shape := range shapes {
		for _, n := range sizes {
			sources = append(sources, Source{shape.Name, typ, n, func() m.Subject { return Generate(typ, shape, n) }})
		}
	}
	return sources
}

// Floats is Generated for float64.
func Floats(shapes []keyset.Shape, sizes ...int) []Source {
	return Generated("float64", shapes, sizes...)
}

// Uniform is Generated for uniform keys.
func Uniform(typ string, sizes ...int) []Source {
	return Generated(typ, []keyset.Shape{keyset.Uniform}, sizes...)
}

// ColdKeys is the number of int64 keys, 256 MiB of them, that no cache holds.
const ColdKeys = 32 << 20

// ColdSlices lists the lengths of slice into which the cold loads cut their keys.
var ColdSlices = []int{64, 1000, 10_000, 100_000}

// WalkSteps lists the mean lengths of step for the load Walk.
var WalkSteps = []int{1, 10, 100, 10_000}

// Gapped returns the source of n keys for the cold loads.
func Gapped(n int) Source {
	const name = "lognormal-gaps"
	return Source{name, "int64", n, func() m.Subject { return NewSet(name, keyset.LognormalGaps(n)) }}
}

// KeyFiles returns a source for each of [keyset.KeyFiles].
func KeyFiles(dir string) (sources []Source, err error) {
	paths, err := keyset.KeyFiles(dir)
	for _, path := range paths {
		s, err := keyTypes[keyset.TypeOfFile(path)].read(path)
		if err != nil {
			return nil, err
		}
		sources = append(sources, Source{s.Name(), s.Type(), s.Len(), func() m.Subject { return s }})
	}
	return sources, err
}

// Generate returns a Set of n keys of a shape and of the named type.
func Generate(typ string, shape keyset.Shape, n int) Set { return keyTypes[typ].generate(shape, n) }

// NewSet returns a Set of the caller's keys, which must be sorted and not empty.
func NewSet[E uint32 | uint64 | int64 | float64](name string, keys []E) Set {
	// As in measure.NewSet, a direct call would compile the loops again.
	return keyTypes[fmt.Sprintf("%T", E(0))].(interface{ Set(string, []E) Set }).Set(name, keys)
}

// Narrow is Uniform for uint8 or uint16, whose sets have only the loops of package measure.
func Narrow[E uint8 | uint16](sizes ...int) (sources []Source) {
	for _, n := range sizes {
		sources = append(sources, Source{keyset.Uniform.Name, fmt.Sprintf("%T", E(0)), n, func() m.Subject {
			return m.NewSet(keyset.Uniform.Name, m.Keys[E]{Sorted: keyset.Generate[E](keyset.Uniform, n)})
		}})
	}
	return sources
}

// A keyType does what depends on the type of the keys.
type keyType interface {
	generate(shape keyset.Shape, n int) Set
	read(path string) (Set, error)
}

// keyTypes lists the types for which this package's loops are compiled.
var keyTypes = map[string]keyType{
	"uint32": typeOf[uint32]{}, "uint64": typeOf[uint64]{}, "int64": typeOf[int64]{}, "float64": typeOf[float64]{},
}

type typeOf[E m.Sized] struct{}

func (typeOf[E]) Set(name string, keys []E) Set { return newSet(name, keys) }

func (typeOf[E]) generate(shape keyset.Shape, n int) Set {
	return newSet(shape.Name, keyset.Generate[E](shape, n))
}

func (typeOf[E]) read(path string) (Set, error) {
	keys, err := keyset.ReadKeys[E](path)
	if err != nil {
		return nil, err
	}
	return newSet(filepath.Base(path), keys), nil
}
