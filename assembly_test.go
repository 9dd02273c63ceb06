//go:build (amd64 || arm64) && !purego && !race

package hybridsearch_test

func init() { builtWithAssembly = true }
