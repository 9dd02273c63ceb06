package arch

// useAssembly says whether the assembly routines may run. Only tests change it.
var useAssembly = canRunAssembly()

// Backend names the code that serves this process.
func Backend() string {
	if useAssembly {
		return assemblyName
	}
	return "pure Go"
}

// OnEachBackend is for tests. It calls f with the Go versions, and then with the assembly if this
// build and processor can run it. No search may run meanwhile in another goroutine.
func OnEachBackend(f func()) {
	available := useAssembly
	defer func() { useAssembly = available }()
	useAssembly = false
	f()
	useAssembly = available
	if available {
		f()
	}
}

// HasLaneRoutines reports whether Narrow and DescendLanes run in assembly.
func HasLaneRoutines() bool { return useAssembly }

// HasGroupRoutines reports whether Tally, Merge, Match and Unite run in assembly.
func HasGroupRoutines() bool { return groupRoutines && useAssembly }
