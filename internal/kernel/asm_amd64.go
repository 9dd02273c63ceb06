//go:build !purego

package kernel

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

const hasAsm = true

// These say whether the vector routines may run. Only tests change them.
var (
	useAVX2   = cpu.X86.HasAVX2 && cpu.X86.HasPOPCNT
	useGather = useAVX2 && isZen3OrLater()
)

// isZen3OrLater picks the processors on which to gather. No feature bit says
// whether gathers are fast: they are slow on earlier AMD cores, and on the Intel
// ones whose microcode guards against Gather Data Sampling. They were measured to
// pay on Zen 3.
func isZen3OrLater() bool {
	const amd = 'A' | 'u'<<8 | 't'<<16 | 'h'<<24 // "AuthenticAMD" begins so
	_, vendor := cpuid(0)
	version, _ := cpuid(1)
	return vendor == amd && version>>8&0xf+version>>20&0xff >= 0x19
}

func cpuid(leaf uint32) (eax, ebx uint32)

// bisectAsm is bisect for n keys that are stride bytes apart. It returns the
// answer times stride. Its twin is bisectGo.
//
//go:noescape
func bisectAsm(first unsafe.Pointer, n, stride, far int, key uint64, k kind) uint

// scanAVX2 returns how many of n adjacent keys are less than key, which must not
// be NaN. It reads them all, and n must be a positive multiple of 16. Its twin is
// scanGo.
//
//go:noescape
func scanAVX2(first unsafe.Pointer, n int, key uint64, k kind) int

// scanAheadAVX2 is scanAVX2 for a caller that is walking forward. It prefetches
// half a page ahead, since the processor's own prefetcher stops at each page.
//
//go:noescape
func scanAheadAVX2(first unsafe.Pointer, n int, key uint64, k kind) int

// narrowAsm is narrowGo for lanes keys and positions, lanes > 0.
//
//go:noescape
func narrowAsm(s, keys unsafe.Pointer, pos *int, lanes, width int, k kind)

// scanLanesAVX2 is the loop of scanLanes, for lanes keys and positions.
//
//go:noescape
func scanLanesAVX2(s, keys unsafe.Pointer, pos *int, lanes int, full *int, k kind) int

// mergeAVX2 sets each of lanes positions to lo plus the number of keys in
// s[lo:hi] that are less than its key. The keys must ascend and hold no NaN, and
// lanes must be a positive multiple of 16. Its twin is narrowGo on that window.
//
//go:noescape
func mergeAVX2(s, keys unsafe.Pointer, pos *int, lanes, lo, hi int, k kind)

// gatherAVX2 sets each of chunkKeys positions, which must be zero, to lo plus the
// number of keys in s[lo:lo+width] that are less than its key. The width must be
// under 2^31. Its twin is narrowGo.
//
//go:noescape
func gatherAVX2(s, keys unsafe.Pointer, pos *int, lo, width int, k kind)
