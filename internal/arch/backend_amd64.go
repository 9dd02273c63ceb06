//go:build !purego && !race

package arch

import "golang.org/x/sys/cpu"

const (
	assemblyName  = "amd64 assembly with AVX2"
	groupRoutines = true
)

func canRunAssembly() bool {
	x := &cpu.X86
	return x.HasAVX && x.HasAVX2 && x.HasBMI1 && x.HasBMI2 && x.HasPOPCNT
}
