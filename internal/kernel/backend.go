package kernel

// Backend names the loops that serve 32- and 64-bit keys in this process.
func Backend() string {
	switch {
	case useGather:
		return "amd64 assembly with AVX2 and gathers"
	case useAVX2:
		return "amd64 assembly with AVX2"
	case hasAsm:
		return "amd64 assembly"
	}
	return "pure Go"
}

// OnEachBackend is for tests. It calls f once with each set of loops that this
// build and processor can run, fast or not. No search may run meanwhile in
// another goroutine.
func OnEachBackend(f func()) {
	avx2, gather := useAVX2, useGather
	defer func() { useAVX2, useGather = avx2, gather }()
	useAVX2, useGather = false, false
	f()
	if avx2 {
		useAVX2 = true
		f()
		useGather = true
		f()
	}
}
