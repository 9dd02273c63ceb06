//go:build !purego

package kernel

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

const hasAsm = true

// UseAVX2 says whether the vector routines may run. Only tests change it.
var UseAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasPOPCNT

// bisectAsm returns how many of n sorted keys, stride bytes apart, are less than
// key, which must not be NaN. Its twin is bisectGo.
//
//go:noescape
func bisectAsm(first unsafe.Pointer, n, stride int, key uint64, k kind) int

// scanAVX2 returns how many of n adjacent keys are less than key, which must not
// be NaN. It reads them all, and n must be a positive multiple of 16. Its twin is
// scanGo.
//
//go:noescape
func scanAVX2(first unsafe.Pointer, n int, key uint64, k kind) int

// narrowAsm is narrowGo for lanes keys and positions, lanes > 0.
//
//go:noescape
func narrowAsm(s, keys unsafe.Pointer, pos *int, lanes, width int, k kind)
