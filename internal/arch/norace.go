//go:build !race

package arch

// RaceDetector says whether this build has one.
const RaceDetector = false
