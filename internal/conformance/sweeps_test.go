package conformance

import (
	"runtime/debug"
	"testing"
)

// These tests run the sweeps over sizes and shapes, with their slices against guard pages where the
// system has those.

func TestSizes(t *testing.T) {
	forEachType(t, func(s typeSuite, t *testing.T) { onEachGuard(t, s.sizes) })
}

func TestJoins(t *testing.T) {
	forEachType(t, func(s typeSuite, t *testing.T) { onEachGuard(t, s.joins) })
}

func TestBytes(t *testing.T)      { onEachGuard(t, testBytes) }
func TestByteArrays(t *testing.T) { onEachGuard(t, testByteArrays) }

func TestStrings(t *testing.T) {
	// The collector does not see references from the mapped pages.
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	onEachGuard(t, testStrings)
	onEachGuard(t, testPlacedStrings)
}
