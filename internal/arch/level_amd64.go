//go:build !purego && !race

package arch

import "golang.org/x/sys/cpu"

var levelNames = [...]string{levelVector: "amd64 assembly with AVX2", levelAVX512: "amd64 assembly with AVX-512"}

// groupRoutines says whether Tally, Merge, Match and Unite have routines.
const groupRoutines = true

func highestLevel() cpuLevel {
	switch x := &cpu.X86; {
	case !x.HasAVX || !x.HasAVX2 || !x.HasBMI1 || !x.HasBMI2 || !x.HasPOPCNT:
		return levelGo
	// No routine needs VBMI2. It leaves out the first processors with AVX-512, which
	// lower their clocks to run it.
	case x.HasAVX512F && x.HasAVX512BW && x.HasAVX512DQ && x.HasAVX512VL && x.HasAVX512VBMI2:
		return levelAVX512
	}
	return levelVector
}
