package main

import (
	"fmt"
	"math/bits"
	"strings"
)

// A kind is a type of key, as the assembly sees it.
type kind struct {
	class class
	size  int // in bytes
}

type class string

const (
	unsigned  class = "uint"
	signed    class = "int"
	float     class = "float"
	bigEndian class = "bigEndian" // the first bytes of a record, aligned in any way
	anyBytes  class = "bytes"     // of any length
)

var (
	kindsOf4And8  = []kind{{unsigned, 4}, {signed, 4}, {float, 4}, {unsigned, 8}, {signed, 8}, {float, 8}}
	recordKinds   = []kind{{bigEndian, 8}, {bigEndian, 16}}
	stringKinds   = []kind{{anyBytes, 1}}
	signlessKinds = []kind{{unsigned, 1}, {unsigned, 2}, {unsigned, 4}, {float, 4}, {unsigned, 8}, {float, 8}}
	kindsFrom2    = append([]kind{{unsigned, 2}, {signed, 2}}, kindsOf4And8...)
	allKinds      = append([]kind{{unsigned, 1}, {signed, 1}}, kindsFrom2...)
)

// String returns the name of the Go type.
func (k kind) String() string { return fmt.Sprint(k.class, 8*k.size) }

// title returns the suffix for k in the name of a routine, such as Uint32 in BisectUint32.
func (k kind) title() string {
	switch k.class {
	case anyBytes:
		return "InVectors"
	case bigEndian:
		return fmt.Sprint(8 * k.size)
	}
	return strings.ToUpper(k.String()[:1]) + k.String()[1:]
}

// selector returns the Go expression that tells such kinds apart, and its value for k.
func (k kind) selector() (expression, value string) {
	if k.class == bigEndian {
		return "unsafe.Sizeof(*new(E))", fmt.Sprint(k.size)
	}
	if k.class == anyBytes {
		return "kind.Of[E]()", "kind.String"
	}
	return "kind.Of[E]()", "kind." + k.title()
}

// number returns the value of k's constant in package kind.
func (k kind) number() int {
	switch k.class {
	case signed:
		return k.size + 8
	case float:
		return k.size + 16
	}
	return k.size
}

// windowKeys returns how many keys one vector count takes: arch.WindowKeys, or a whole vector of bytes.
func (k kind) windowKeys() int { return max(16, 32/k.size) }

func (k kind) windowBytes() int { return k.windowKeys() * k.size }

func log2(n int) int { return bits.Len(uint(n)) - 1 }

// bySize returns the argument that suits k's size, which is 1, 2, 4 or 8 bytes.
func bySize[T any](k kind, one, two, four, eight T) T {
	return [...]T{one, two, four, eight}[log2(k.size)]
}
