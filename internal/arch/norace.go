//go:build !race

package arch

const raceDetector = false
