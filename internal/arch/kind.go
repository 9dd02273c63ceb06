//go:build (amd64 || arm64) && !purego && !race

package arch

import "unsafe"

// A kind tells apart the types of key that need different routines.
type kind uintptr

const (
	kindUint8, kindUint16, kindUint32, kindUint64 kind = 1, 2, 4, 8
	kindInt8, kindInt16, kindInt32, kindInt64     kind = 17, 18, 20, 24
	kindFloat32, kindFloat64                      kind = 52, 56
)

// kindOf returns the size of E, plus 16 if it is signed, plus 32 if it is a float.
// It spells out the questions of package order, to leave room for inlining.
func kindOf[E Number]() kind {
	k := kind(unsafe.Sizeof(E(0)))
	if E(0)-1 < 0 {
		k += 16
	}
	if E(1)/E(2) != 0 {
		k += 32
	}
	return k
}
