package conformance

import (
	"encoding/binary"
	"slices"
	"testing"

	hs "github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
)

func TestEveryHint(t *testing.T) {
	s := make([]float64, 150)
	for i := range s {
		s[i] = float64(i - i%3)
	}
	s[0], s[1] = nan, nan
	u := subject[float64]{t: backendT{t}, s: s}
	arch.OnEachBackend(func() {
		for _, key := range keyset.Around(s) {
			want := answerOf(slices.BinarySearch(s, key))
			for hint := -2; hint <= len(s)+2; hint++ {
				u.expect("SearchHint", key, want, answerOf(hs.SearchHint(s, key, hint)))
				u.expect("UpperBoundHint", key, answer{I: hs.UpperBound(s, key)}, answer{I: hs.UpperBoundHint(s, key, hint)})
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
			if reach := 8*d + 300; hint-reach < i && i < hint+reach {
				s[i] = i
			}
		}
		u, packed := newSubject(t, s), make([]byte, 4*n)
		for i, key := range s {
			binary.BigEndian.PutUint32(packed[4*i:], uint32(max(key, 0)))
		}
		for _, key := range []int{hint - d, hint + d} {
			u.expectAll(key, answer{key, true}, []result{
				{"SearchHint", answerOf(hs.SearchHint(s, key, hint))},
				{"SearchFieldHint", answerOf(hs.SearchFieldHint(u.records, key, recordKey, hint))},
				{"SearchFieldHint of pointers", answerOf(hs.SearchFieldHint(u.pointers, key, pointerKey, hint))},
				{"SearchBytesHint", answerOf(hs.SearchBytesHint(packed, 4, packed[4*key:][:4], hint))},
			})
		}
	}
}

// The steps grow, so the last before the answer passes a long stretch of keys. Put
// out of order, that stretch would stop a search that took even steps.
func TestHintGallops(t *testing.T) {
	const stepFrom, stepTo, hint = 2400, 18_000, 50_000
	for _, direction := range []int{1, -1} {
		s := make([]int, 2*hint)
		for i := range s {
			s[i] = i
		}
		for d := stepFrom + 2; d < stepTo-2; d++ {
			s[hint+direction*d] = direction * len(s) * 2
		}
		key := hint + direction*(stepTo+2000)
		u := subject[int]{t: t, s: s}
		u.expect("SearchHint", key, answer{key, true}, answerOf(hs.SearchHint(s, key, hint)))
	}
}
