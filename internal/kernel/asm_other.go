//go:build !amd64 || purego

package kernel

import "unsafe"

const hasAsm = false

var useAVX2, useGather bool

// Every call to these is behind hasAsm, so the compiler removes it.

func bisectAsm(unsafe.Pointer, int, int, int, uint64, kind) uint { panic("kernel: no assembly") }

func scanAVX2(unsafe.Pointer, int, uint64, kind) int { panic("kernel: no assembly") }

func scanAheadAVX2(unsafe.Pointer, int, uint64, kind) int { panic("kernel: no assembly") }

func narrowAsm(_, _ unsafe.Pointer, _ *int, _, _ int, _ kind) { panic("kernel: no assembly") }

func scanLanesAVX2(_, _ unsafe.Pointer, _ *int, _ int, _ *int, _ kind) int {
	panic("kernel: no assembly")
}

func mergeAVX2(_, _ unsafe.Pointer, _ *int, _, _, _ int, _ kind) { panic("kernel: no assembly") }

func gatherAVX2(_, _ unsafe.Pointer, _ *int, _, _ int, _ kind) { panic("kernel: no assembly") }
