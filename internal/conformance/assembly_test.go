//go:build (amd64 || arm64) && !purego && !race

package conformance

func init() { builtWithAssembly = true }
