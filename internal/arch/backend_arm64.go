//go:build !purego && !race

package arch

const (
	assemblyName  = "arm64 assembly with NEON"
	groupRoutines = false
)

// Go runs on no arm64 processor that lacks NEON.
func canRunAssembly() bool { return true }
