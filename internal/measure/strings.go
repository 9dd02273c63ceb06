package measure

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	hs "github.com/hybridsearch/hybridsearch"
)

// NewStringSet returns a Set of sorted strings, of which there must be one. It takes the loads
// Random and Given, for Slices, Search, SearchHint and SearchBatch.
func NewStringSet(name string, sorted, lookups []string) Set {
	return &stringSet{name, sorted, lookups}
}

type stringSet struct {
	name            string
	sorted, lookups []string
}

func (s *stringSet) Name() string { return s.name }
func (s *stringSet) Type() string { return "string" }
func (s *stringSet) Len() int     { return len(s.sorted) }

func (s *stringSet) String() string {
	return fmt.Sprintf("%d string keys from %.40q to %.40q", s.Len(), s.sorted[0], s.sorted[s.Len()-1])
}

type stringJob struct {
	*stringSet
	Work
	rng    *rand.Rand
	sought []string
	pos    []int
	given  int
}

func (s *stringSet) Job(work Work) (Job, error) {
	if !slices.Contains([]Func{Slices, Search, SearchHint, SearchBatch}, work.Func) || work.Load != Random && work.Load != Given {
		return nil, fmt.Errorf("there is no loop for %v on strings", work)
	}
	n := cmp.Or(work.Keys, RoundKeys)
	return &stringJob{stringSet: s, Work: work, rng: NewRand(), sought: make([]string, n), pos: make([]int, n)}, nil
}

// Draw makes copies. A key that shared its memory with one of the set would let Go's comparison
// skip the bytes.
func (j *stringJob) Draw() int {
	for k := range j.sought {
		if j.Load == Given {
			j.sought[k], j.given = j.lookups[j.given], (j.given+1)%len(j.lookups)
		} else {
			j.sought[k] = strings.Clone(j.sorted[j.rng.IntN(len(j.sorted))])
		}
	}
	return len(j.sought)
}

func (j *stringJob) Run(n int) {
	switch s, pos, keys := j.sorted, j.pos, j.sought[:n]; j.Func {
	case Slices:
		for k, key := range keys {
			pos[k], _ = slices.BinarySearch(s, key)
		}
	case Search:
		for k, key := range keys {
			pos[k], _ = hs.Search(s, key)
		}
	case SearchHint:
		i := 0
		for k, key := range keys {
			i, _ = hs.SearchHint(s, key, i)
			pos[k] = i
		}
	default:
		hs.SearchBatch(pos[:0], s, keys)
	}
}

func (j *stringJob) Check(n int) error {
	for k, key := range j.sought[:n] {
		if i, s := j.pos[k], j.sorted; i < 0 || i > len(s) || i > 0 && s[i-1] >= key || i < len(s) && s[i] < key {
			return fmt.Errorf("%s: wrong position %d for key %q", j.Func, i, key)
		}
		j.pos[k] = -1
	}
	return nil
}

func (*stringJob) Iterations(int) (mean float64, worst int, ok bool) { return 0, 0, false }
