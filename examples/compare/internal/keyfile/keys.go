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
	Type    string   // the name of the Go type that suits them
	Unit    Unit     // what they count, if they are times
	Strings []string // the keys, if Options.Strings asked for them

	class class
	count int
	at    func(i int) uint64
}

// ErrDoesNotFit is wrapped by the error of As for a key that would change.
var ErrDoesNotFit = errors.New("does not fit the type")

// As returns the keys as the type E. It refuses a key that would change, except that a float32 takes any
// float64 that it can round to.
func As[E order.Number](k *Keys) ([]E, error) {
	keys := make([]E, k.count)
	for i := range keys {
		key, ok := convert[E](k.class, k.at(i))
		if !ok {
			return nil, fmt.Errorf("%s %w %T", k.class.format(k.at(i)), ErrDoesNotFit, key)
		}
		keys[i] = key
	}
	return keys, nil
}

// AsDistinct is As, but also refuses to round two keys to one.
func AsDistinct[E order.Number](k *Keys) ([]E, error) {
	if k.Type == "float64" && types.Of[E]() == types.Float32 {
		sorted, _ := As[float64](k) // which is their own type
		slices.Sort(sorted)
		for i := 1; i < len(sorted); i++ {
			if a, b := sorted[i-1], sorted[i]; a < b && E(a) == E(b) {
				return nil, fmt.Errorf("%v %w float32, in which it equals %v", b, ErrDoesNotFit, a)
			}
		}
	}
	return As[E](k)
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
	// Converting a float that is out of an integer type's range gives an unspecified result, so each case
	// checks the range first.
	f := math.Float64frombits(bits)
	switch {
	case from == signed:
		i := int64(bits)
		key = E(i)
		inRange := !types.IsFloat[E]() || float64(key) < 1<<63
		return key, inRange && int64(key) == i && (key < 0) == (i < 0)
	case from == unsigned:
		key = E(bits)
		inRange := !types.IsFloat[E]() || float64(key) < 1<<64
		return key, inRange && uint64(key) == bits && key >= 0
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
