//go:build !amd64 || purego || race

package arch

var levelNames [1]string

func highestLevel() cpuLevel { return levelGo }
