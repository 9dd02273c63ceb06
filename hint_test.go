package hybridsearch_test

import (
	"slices"
	"testing"

	hs "github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/kernel"
)

func TestEveryHint(t *testing.T) {
	s := make([]float64, 150)
	for i := range s {
		s[i] = float64(i - i%3)
	}
	s[0], s[1] = nan, nan
	u := subject[float64]{t: t, s: s}
	kernel.OnEachBackend(func() {
		for _, key := range around(s) {
			want := answerOf(slices.BinarySearch(s, key))
			for hint := -2; hint <= len(s)+2; hint++ {
				u.expect("SearchHint", key, want, answerOf(hs.SearchHint(s, key, hint)))
			}
		}
	})
}

// Keys far from both the hint and the answer are put out of order. A search that
// takes O(log d) steps never reads them, so it still finds the key.
func TestHintStaysNear(t *testing.T) {
	const n, hint = 100_000, 30_000
	for _, d := range []int{0, 1, 17, 100, 3000} {
		s := make([]int, n)
		for i := range s {
			s[i] = -i + 2*hint
			if reach := 2*d + 40; hint-reach < i && i < hint+reach {
				s[i] = i
			}
		}
		u := subject[int]{t: t, s: s}
		for _, key := range []int{hint - d, hint + d} {
			u.expect("SearchHint", key, answer{key, true}, answerOf(hs.SearchHint(s, key, hint)))
		}
	}
}
