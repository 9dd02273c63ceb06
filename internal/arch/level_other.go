//go:build !amd64 || purego || race

package arch

const vectorBackend = ""

func highestLevel() cpuLevel { return levelGo }
