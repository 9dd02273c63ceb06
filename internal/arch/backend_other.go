//go:build !(amd64 || arm64) || purego || race

package arch

const (
	assemblyName  = ""
	groupRoutines = false
)

func canRunAssembly() bool { return false }
