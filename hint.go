package hybridsearch

import (
	"golang.org/x/exp/constraints"

	"github.com/hybridsearch/hybridsearch/internal/bytewise"
	"github.com/hybridsearch/hybridsearch/internal/search"
)

// SearchHint returns what [Search] does, in O(log d) steps if the answer is d
// positions from hint. Any hint is allowed, even one outside s. To walk forward
// through s, pass each answer as the next hint. If the keys are all at hand,
// [SearchBatch] or [Intersect] is faster.
func SearchHint[S ~[]E, E constraints.Ordered](s S, key E, hint int) (i int, found bool) {
	return search.LowerNear(s, key, hint)
}

// UpperBoundHint is like [SearchHint], but returns what [UpperBound] does.
func UpperBoundHint[S ~[]E, E constraints.Ordered](s S, key E, hint int) int {
	return search.UpperNear(s, key, hint)
}

// SearchFieldHint is [SearchField] from a hint, as in [SearchHint].
//
// It bounds the cost of a long step. Where most answers are at the hint or just after it, a loop that
// moves forward one element at a time is several times as fast.
func SearchFieldHint[S ~[]T, T any, K constraints.Ordered](
	s S, key K, field func(*T) *K, hint int,
) (i int, found bool) {
	return search.FieldNear(s, key, field, hint)
}

// SearchBytesHint is [SearchBytes] from a hint, as in [SearchHint]. The hint counts records, not bytes.
func SearchBytesHint(data []byte, stride int, key []byte, hint int) (i int, found bool) {
	return bytewise.RecordsNear(data, stride, key, hint)
}
