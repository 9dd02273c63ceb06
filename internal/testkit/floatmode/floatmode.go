//go:build amd64 || arm64

// Package floatmode lets a test set a thread's floating-point mode, as a C library can leave it: to flush
// subnormals to zero, which -ffast-math does, or to round in another direction.
package floatmode

import "runtime"

// A Mode is a direction of rounding, plus Flush or not.
type Mode uint64

// The modes. Go's own is Nearest.
const (
	Nearest Mode = iota
	Down
	Up
	TowardZero

	Flush Mode = 4 // takes subnormals for zero, both as operands and as results
)

// Set sets the mode of the calling thread. Call it only inside With.
func Set(mode Mode)

// With calls f in a thread that has the given mode.
func With(mode Mode, f func()) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	Set(mode)
	defer Set(Nearest)
	f()
}
