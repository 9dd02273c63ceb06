package hybridsearch_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	hs "github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
)

// This file states the paper's algorithms a second time, step for step and with none of the
// library's guards, and compares their probes with the library's. Each departure from the
// paper is marked, and is among the errata in docs/paper.md.

// A listing looks for x, which must be in a. It returns the position of x, and the positions that
// each iteration probed by interpolation and by bisection, with -1 for none.
type listing func(a []float64, x float64) (position int, probes [][2]int)

// formula is the interpolation of Table 1's hybrid search.
func formula(a []float64, left, right int, x float64) int {
	if x == a[right] { // erratum: line 7 gives this, and Table 1 can round it down
		return right
	}
	return int(float64(left) + (x-a[left])*float64(right-left)/(a[right]-a[left]))
}

func hybridListing(a []float64, x float64) (position int, probes [][2]int) {
	left, right := 0, len(a)-1
	for left < right {
		inter, mid := formula(a, left, right, x), 0 // erratum: line 7 divides first
		switch {
		case x > a[inter]:
			if mid = (inter + right) / 2; x <= a[mid] {
				left, right = inter+1, mid
			} else {
				left = mid + 1
			}
		case x < a[inter]:
			if mid = (inter + left + 1) / 2; x >= a[mid] { // erratum: line 17 rounds down
				left, right = mid, inter-1
			} else {
				right = mid - 1
			}
		default:
			return inter, append(probes, [2]int{inter, -1})
		}
		probes = append(probes, [2]int{inter, mid})
	}
	return left, probes
}

func adaptiveListing(a []float64, x float64) (position int, probes [][2]int) {
	bot, top := 0, len(a)-1
	for bot < top {
		med := (top - bot) / 2          // erratum: Table 1 adds
		next := formula(a, bot, top, x) // erratum: Table 1 divides first
		probe := [2]int{next, -1}
		if x < a[next] && next-bot > med {
			top = next - 1
			next = (bot + top) / 2
			probe[1] = next
		} else if x > a[next] && top-next > med { // erratum: Table 1 has no else
			bot = next + 1
			next = (bot + top) / 2
			probe[1] = next
		}
		probes = append(probes, probe)
		switch {
		case x > a[next]:
			bot = next + 1
		case x < a[next]:
			top = next - 1
		default:
			return next, probes
		}
	}
	return top, probes
}

// The paper prints no listing for the last two, so these are the textbook loops.

func interpolationListing(a []float64, x float64) (position int, probes [][2]int) {
	left, right := 0, len(a)-1
	for left < right {
		inter := formula(a, left, right, x)
		probes = append(probes, [2]int{inter, -1})
		switch {
		case x > a[inter]:
			left = inter + 1
		case x < a[inter]:
			right = inter - 1
		default:
			return inter, probes
		}
	}
	return left, probes
}

func binaryListing(a []float64, x float64) (position int, probes [][2]int) {
	for left, right := 0, len(a)-1; ; {
		mid := (left + right) / 2
		probes = append(probes, [2]int{-1, mid})
		switch {
		case x > a[mid]:
			left = mid + 1
		case x < a[mid]:
			right = mid - 1
		default:
			return mid, probes
		}
	}
}

func TestProbesAreThoseOfTheListings(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for n := 1; n <= 300; n++ {
		// Tenths make the formula land on or just beside whole numbers, where rounding decides.
		whole, tenths := make([]int32, n), make([]float64, n)
		for i, v := 0, int32(-50); i < n; i, v = i+1, v+1+rng.Int32N(1+int32(n%4)) {
			whole[i], tenths[i] = v, float64(v)/10
		}
		checkListings(t, whole)
		checkListings(t, tenths)
		checkListings(t, keyset.Generate[float64](keyset.Paper[n%3], n))
		checkListings(t, slices.Compact(keyset.Generate[float32](keyset.Paper[n%3], n)))
	}
}

// checkListings looks up every key of s, which must be distinct.
func checkListings[E hs.Number](t *testing.T, s []E) {
	a := make([]float64, len(s))
	for i, key := range s {
		a[i] = float64(key)
	}
	for alg, listing := range map[hs.Algorithm]listing{
		hs.Hybrid: hybridListing, hs.Adaptive: adaptiveListing, hs.Interpolation: interpolationListing, hs.Binary: binaryListing,
	} {
		for i, key := range s {
			var got [][2]int
			found, _ := hs.Trace(alg, s, key, func(step hs.Step) {
				if step.Kind == hs.Iteration {
					got = append(got, [2]int{step.Inter, step.Mid})
				}
			})
			if position, want := listing(a, a[i]); position != i || found != i || !slices.Equal(want, got) {
				require.Failf(t, "the probes differ", "%v for key %d of %v:\ngot %d by %v\nwant %d by %v", alg, i, s, found, got, position, want)
			}
		}
	}
}
