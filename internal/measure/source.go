package measure

import (
	"fmt"
	"strings"
	"unicode"

	hs "github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/keyfile"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
)

// A Source makes data when it is needed. It would not all fit in memory at once, and
// a filter can then skip the work.
type Source struct {
	Name, Type string
	N          int
	Make       func() Subject
}

// String returns the source as part of a benchmark's name.
func (s Source) String() string { return fmt.Sprintf("keys=%s/type=%s/n=%d", s.Name, s.Type, s.N) }

// Generated returns a source of a Set for each shape and size, with keys of the named type.
func Generated(typ string, shapes []keyset.Shape, sizes ...int) (sources []Source) {
	for _, shape := range shapes {
		for _, n := range sizes {
			sources = append(sources, Source{shape.Name, typ, n, func() Subject { return typeNamed(typ).generate(shape, n) }})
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
	return Source{name, "int64", n, func() Subject { return newSet(name, keyset.LognormalGaps(n)) }}
}

// KeyFiles returns a source for each key file in dir, or none if dir is "".
func KeyFiles(dir string, note func(string)) (sources []Source, err error) {
	if dir == "" {
		return nil, nil
	}
	sets, err := LoadDir(dir, note)
	for _, s := range sets {
		sources = append(sources, Source{s.Name(), s.Type(), s.Len(), func() Subject { return s }})
	}
	return sources, err
}

// CodePoints returns real keys that need no file.
func CodePoints() Set {
	var keys []uint32
	for r := range rune(unicode.MaxRune + 1) {
		if unicode.IsGraphic(r) {
			keys = append(keys, uint32(r))
		}
	}
	return newSet("Unicode's graphic code points", keys)
}

// Generate returns a Set of n keys of a shape and of the named type.
func Generate(typ string, shape keyset.Shape, n int) Set { return typeNamed(typ).generate(shape, n) }

func (typeOf[E]) generate(shape keyset.Shape, n int) Set {
	return newSet(shape.Name, keyset.Generate[E](shape, n))
}

// A keyType does what depends on the type of the keys.
type keyType interface {
	name() string
	generate(shape keyset.Shape, n int) Set
	load(l Loader, name string, k *keyfile.Keys) (Set, error)
}

type typeOf[E hs.Number] struct{}

func (typeOf[E]) name() string { return fmt.Sprintf("%T", E(0)) }

// In keyTypes, an unsigned type comes before the signed one that its name ends in.
var keyTypes = []keyType{
	typeOf[uint8]{},
	typeOf[uint16]{},
	typeOf[uint32]{},
	typeOf[uint64]{},
	typeOf[int8]{},
	typeOf[int16]{},
	typeOf[int32]{},
	typeOf[int64]{},
	typeOf[float32]{},
	typeOf[float64]{},
}

// TypeNames lists the types that a Set may have.
func TypeNames() (names []string) {
	for _, t := range keyTypes {
		names = append(names, t.name())
	}
	return names
}

// typeNamed returns the type whose name ends text, or nil.
func typeNamed(text string) keyType {
	for _, t := range keyTypes {
		if strings.HasSuffix(text, t.name()) {
			return t
		}
	}
	return nil
}
