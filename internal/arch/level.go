package arch

// A cpuLevel says which routines may run. Each level includes those below it.
type cpuLevel uint8

const (
	levelGo     cpuLevel = iota // the twins alone
	levelVector                 // assembly with the port's usual vectors
	levelAVX512                 // and with AVX-512, where that is faster
)

// level is the highest that this build and processor have. Only tests change it.
var level = highestLevel()

// Backend names the loops that serve this process.
func Backend() string {
	if level == levelGo {
		return "pure Go"
	}
	return levelNames[level]
}

// OnEachBackend is for tests. It calls f at each level that this build and processor
// can run. No search may run meanwhile in another goroutine.
func OnEachBackend(f func()) {
	highest := level
	defer func() { level = highest }()
	for level = levelGo; level <= highest; level++ {
		f()
	}
}
