//go:build !purego && !race

package arch

var levelNames = [...]string{levelVector: "arm64 assembly with NEON"}

// groupRoutines says whether Tally, Merge, Match and Unite have routines.
const groupRoutines = false

// Go runs on no arm64 processor that lacks NEON.
func highestLevel() cpuLevel { return levelVector }
