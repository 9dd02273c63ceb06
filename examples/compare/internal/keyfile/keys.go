package keyfile

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hybridsearch/hybridsearch/internal/keyset"
	types "github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// A class says what the 64 bits that hold a key mean.
type class string

const (
	signed   class = "int"
	unsigned class = "uint"
	float    class = "float"
)

type keyType struct {
	class class
	bytes int
}

func (t keyType) String() string { return fmt.Sprint(t.class, 8*t.bytes) }

// typeNamed returns the type whose name ends text.
func typeNamed(text string) (keyType, bool) {
	name := keyset.TypeOfFile(text)
	letters := strings.TrimRight(name, "0123456789")
	bits, _ := strconv.Atoi(name[len(letters):])
	return keyType{class(letters), bits / 8}, name != ""
}

// Keys are the keys of one input, in its order.
type Keys struct {
	Type string // the name of the Go type that suits them
	Unit string // what they count, if they are times

	Strings []string // the keys, if Options.Strings asked for them

	class class
	count int                                        // at most; or 0, if only a header says how many
	each  func(take func(keys []uint64) error) error // passes them on in parts, once
}

// ErrDoesNotFit is wrapped by the error of As for a key that would change.
var ErrDoesNotFit = errors.New("does not fit the type")

// As returns the keys as another type, or their own. It refuses a key that would change,
// except that a float32 takes any float64 that it can round to. Call it only once.
func As[E order.Number](k *Keys) (keys []E, err error) {
	keys = make([]E, 0, k.count)
	err = k.each(func(part []uint64) error {
		for _, bits := range part {
			key, ok := convert[E](k.class, bits)
			if !ok {
				return fmt.Errorf("%s %w %T", k.class.format(bits), ErrDoesNotFit, key)
			}
			keys = append(keys, key)
		}
		return nil
	})
	return keys, err
}

// AsDistinct is As, but also refuses to round two keys to one.
func AsDistinct[E order.Number](k *Keys) ([]E, error) {
	if k.Type != "float64" || !types.IsFloat[E]() || types.SizeOf[E]() == 8 {
		return As[E](k)
	}
	wide, err := As[float64](k)
	if err != nil {
		return nil, err
	}
	sorted := slices.Sorted(slices.Values(wide))
	for i := 1; i < len(sorted); i++ {
		if a, b := sorted[i-1], sorted[i]; a < b && E(a) == E(b) {
			return nil, fmt.Errorf("%v %w float32, in which it equals %v", b, ErrDoesNotFit, a)
		}
	}
	bits := make([]uint64, len(wide))
	for i, key := range wide {
		bits[i] = math.Float64bits(key)
	}
	return As[E](inMemory(keyType{float, 8}, bits))
}

func inMemory(t keyType, keys []uint64) *Keys {
	return &Keys{Type: t.String(), class: t.class, count: len(keys), each: func(take func([]uint64) error) error { return take(keys) }}
}

func (c class) format(bits uint64) string {
	switch c {
	case signed:
		return fmt.Sprint(int64(bits))
	case unsigned:
		return fmt.Sprint(bits)
	}
	return fmt.Sprint(math.Float64frombits(bits))
}

// convert returns a key as an E, and whether it fits.
func convert[E order.Number](from class, bits uint64) (key E, ok bool) {
	// A float out of an integer type's range converts to anything, so each range comes first.
	switch f := math.Float64frombits(bits); {
	case from == signed:
		key = E(int64(bits))
		return key, int64(key) == int64(bits) && (key < 0) == (int64(bits) < 0) && (!types.IsFloat[E]() || float64(key) < 1<<63)
	case from == unsigned:
		key = E(bits)
		return key, uint64(key) == bits && key >= 0 && (!types.IsFloat[E]() || float64(key) < 1<<64)
	case types.IsFloat[E]():
		key = E(f)
		return key, math.IsInf(float64(key), 0) == math.IsInf(f, 0) && (key == 0) == (f == 0)
	case f != math.Trunc(f) || f < math.MinInt64 || f >= 1<<64:
		return 0, false
	case f < 0:
		return convert[E](signed, uint64(int64(f)))
	default:
		return convert[E](unsigned, uint64(f))
	}
}
