//go:build !(amd64 || arm64) || purego || race

package arch

var levelNames [1]string

const groupRoutines = false

func highestLevel() cpuLevel { return levelGo }
