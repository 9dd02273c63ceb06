//go:build !purego && !race

package arch

import "golang.org/x/sys/cpu"

const vectorBackend = "amd64 assembly with AVX2"

func highestLevel() cpuLevel {
	if x := &cpu.X86; x.HasAVX2 && x.HasBMI2 && x.HasPOPCNT {
		return levelVector
	}
	return levelGo
}
