package conformance

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"pgregory.net/rapid"

	hs "github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
)

func TestStepsAreWellFormed(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := drawKeys[float64](t)
		keys := append(keyset.Around(s[:min(len(s), 3)]), nan)
		slices.Sort(s)
		for _, alg := range algorithms {
			for _, key := range keys {
				assert.Equal(t, answerOf(slices.BinarySearch(s, key)), answerOf(hs.Trace(alg, s, key, nil)))
				lo, hi := hs.EqualRange(s, key)
				width := len(s) + 1
				hs.Trace(alg, s, key, func(step hs.Step) {
					inWindow := func(i int) bool { return 0 <= step.Left && step.Left <= i && i <= step.Right && step.Right < len(s) }
					ok := false
					switch step.Kind {
					case hs.Iteration:
						ok = inWindow(step.Inter) && (step.Mid == -1 || inWindow(step.Mid)) && step.Left < step.Right
						if alg == hs.Binary {
							ok = step.Inter == -1 && inWindow(step.Mid)
						}
						ok, width = ok && step.Right-step.Left < width, step.Right-step.Left
					case hs.FinalCheck:
						ok = alg != hs.Binary && inWindow(step.Left) && step.Inter == -1 && step.Mid == -1
					case hs.Resolve:
						ok = hi-lo > 1 && step.Inter == -1 && inWindow(step.Mid)
					}
					if !ok {
						t.Fatalf("%v for %v reported %+v", alg, key, step)
					}
				})
			}
		}
	})
}
