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
	unsigned class = "uint"
	signed   class = "int"
	float    class = "float"
	word     class = "word"  // big-endian, and aligned in any way
	anyBytes class = "bytes" // of any length
)

var (
	kindsOf4And8 = []kind{{unsigned, 4}, {signed, 4}, {float, 4}, {unsigned, 8}, {signed, 8}, {float, 8}}
	wordKinds    = []kind{{word, 8}, {word, 16}}
	textKinds    = []kind{{anyBytes, 1}}
	allKinds     = append([]kind{{unsigned, 1}, {signed, 1}, {unsigned, 2}, {signed, 2}}, kindsOf4And8...)
)

// String returns the name of the Go type.
func (k kind) String() string { return fmt.Sprint(k.class, 8*k.size) }

// title returns what ends the name of a routine for k.
func (k kind) title() string {
	if k.class == anyBytes {
		return "InVectors"
	}
	return strings.ToUpper(k.String()[:1]) + k.String()[1:]
}

// selector returns the Go expression that tells such kinds apart, and its value for k.
func (k kind) selector() (expression, value string) {
	if k.class == word {
		return "unsafe.Sizeof(*new(E))", fmt.Sprint(k.size)
	}
	return "order.KindOf[E]()", "order." + k.title()
}

// number returns the value of k's constant in package order.
func (k kind) number() int { return k.size + map[class]int{signed: 8, float: 16}[k.class] }

// windowKeys returns how many keys one vector count takes, as arch.WindowKeys does.
func (k kind) windowKeys() int { return max(16, 32/k.size) }

func (k kind) windowBytes() int { return k.windowKeys() * k.size }

func log2(n int) int { return bits.Len(uint(n)) - 1 }

// bySize returns the one of four that suits keys of 1, 2, 4 or 8 bytes.
func bySize[T any](k kind, one, two, four, eight T) T {
	return [...]T{one, two, four, eight}[log2(k.size)]
}
