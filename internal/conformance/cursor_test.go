package conformance

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	hs "github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/order"
	"github.com/hybridsearch/hybridsearch/internal/testkit"
)

// checkCursor reads a Cursor of lists whole, and then with skips of each length between runs of Next.
// If the lists are sorted, want is their union; if not, it is all their keys.
func checkCursor[E cmp.Ordered](t require.TestingT, lists [][]E, want []E, sorted bool) {
	got := slices.Collect(hs.NewCursor(lists...).All())
	if len(got) > len(want) || sorted && !slices.EqualFunc(want, got, order.Equal) || !sorted && losesAValue(got, lists) {
		require.Failf(backendT{t}, "wrong cursor", "%d values for %d\n%.600s", len(got), len(want), fmt.Sprint(lists))
	}

	// This Cursor has been halfway through other lists. It reads all the values by Advance, and then starts again.
	c, rng := hs.NewCursor(lists[len(lists)/2:]...), rand.New(rand.NewPCG(1, uint64(len(want))))
	for range min(len(want)/4, 300) {
		c.Next()
	}
	c.Reset(lists...)
	for i := 0; sorted && i < min(len(want), 1000); i++ {
		if value, ok := c.Advance(want[i]); !ok || !order.Equal(value, want[i]) {
			require.Failf(backendT{t}, "wrong cursor", "%v, %t from Advance for value %d\n%.600s", value, ok, i, fmt.Sprint(lists))
		}
	}
	c.Reset(lists...)
	for at, nexts, ok := 0, 0, true; ok; at++ {
		var value E
		if nexts--; nexts >= 0 || len(want) == 0 {
			value, ok = c.Next()
		} else {
			// The key may be behind the cursor, and after the last it is beyond the end.
			to := min(max(at-2+rng.IntN(1<<rng.IntN(9)), 0), len(want)-1)
			value, ok = c.Advance(want[to])
			at, nexts = max(at, to), []int{0, 0, 0, 1, 5, 700}[rng.IntN(6)]
		}
		if ok && at >= len(want) && sorted || !sorted && at > 300*len(want) ||
			sorted && at < len(want) && (!ok || !order.Equal(value, want[at])) {
			require.Failf(backendT{t}, "wrong cursor", "%v, %t for value %d of %d\n%.600s", value, ok, at, len(want), fmt.Sprint(lists))
		}
	}
	if value, ok := c.Next(); ok || value != *new(E) {
		require.Fail(backendT{t}, "a cursor went on after its end")
	}
}

func TestCursorCases(t *testing.T) {
	var zero hs.Cursor[string]
	_, next := zero.Next()
	_, advance := zero.Advance("a")
	assert.False(t, next || advance)

	lists := [][]float64{{nan, nan, 1, 5}, {nan, 5, 5, 9}}
	c := hs.NewCursor(lists...)
	clear(lists) // the caller may reuse that slice
	value, ok := c.Advance(nan)
	assert.True(t, ok && math.IsNaN(value))
	for _, step := range [][2]float64{{1.5, 5}, {5, 9}} {
		value, _ = c.Advance(step[0])
		assert.Equal(t, step[1], value)
	}
	_, ok = hs.NewCursor([]int{1, 2}, []int{3}).Advance(4)
	assert.False(t, ok)
}

// evenLists deals the numbers below n to k lists in turn.
func evenLists(n, k int) [][]int64 {
	lists := make([][]int64, k)
	for i := range n {
		lists[i%k] = append(lists[i%k], int64(i)*1000)
	}
	return lists
}

// The lists change beyond the values that are taken. A cursor that had read that far would miss the change.
func TestCursorWorksOnlyALittleAhead(t *testing.T) {
	for _, taken := range []int{10, 1000, 30_000} {
		lists, changed := evenLists(200_000, 4), 3*taken+40
		c := hs.NewCursor(lists...)
		for i := range taken {
			c.Advance(int64(i) * 1000)
		}
		for i := changed; i < 200_000; i++ {
			lists[i%4][i/4]++
		}
		assert.Equal(t, int64(changed)*1000+1, slices.Collect(c.All())[changed-taken])
	}
}

func TestCursorMemoryIsBoundedAndThenFixed(t *testing.T) {
	for k, limit := range map[int]int{1: 8 << 10, 2: 8 << 10, 3: 31 << 10, 16: 48 << 10, 50: 125 << 10, 3000: 6025 << 10} {
		lists := evenLists(1_000_000, k)
		dense := evenLists(1_000_000, k) // these take a bitmap at first
		for _, list := range dense {
			for i := range list[:len(list)/2] {
				list[i] /= 1000
			}
		}
		for _, lists := range [][][]int64{lists, dense} {
			_, bytes := testkit.Allocated(func() {
				for range hs.NewCursor(lists...).All() {
					continue
				}
			})
			assert.LessOrEqual(t, bytes, limit, "%d lists", k)
		}

		c := hs.NewCursor(lists...)
		read := func() {
			for range 100_000 {
				c.Next()
			}
			value, _ := c.Next()
			c.Advance(value + 30_000*1000)
		}
		read()
		assert.Zero(t, testkit.Allocations(read), "%d lists", k)
	}
}

// assign is *to = *from, which go vet would report for a Cursor.
func assign[T any](to, from *T) { *to = *from }

// readOrStale reads c to its end, and reports whether it panicked as a stale copy instead. The values that it gets
// before either must be the first of want.
func readOrStale(t *testing.T, c *hs.Cursor[int64], want []int64, byAdvance bool) (stale bool) {
	defer func() {
		if message := recover(); message != nil {
			require.Equal(t, "hybridsearch: use of a stale copy of a Cursor; share a pointer to it instead", message)
			stale = true
		}
	}()
	for _, key := range want {
		next := c.Next
		if byAdvance {
			next = func() (int64, bool) { return c.Advance(key) }
		}
		if value, ok := next(); !ok || value != key {
			require.Failf(t, "wrong value", "%d, %t for %d", value, ok, key)
		}
	}
	_, ok := c.Next()
	require.False(t, ok)
	return false
}

func TestACopyOfACursorWorksOrPanics(t *testing.T) {
	outcomes := map[bool]int{}
	for _, lists := range [][][]int64{evenLists(2700, 1), evenLists(2700, 2), evenLists(2700, 3)} {
		want := hs.Union(nil, lists...)
		for _, before := range []int{0, 1, 20, 1000} {
			for _, between := range []int{0, 2, 1500} {
				for way := range 4 {
					c, saved := hs.NewCursor(lists...), new(hs.Cursor[int64])
					for i := range before + between + 1 {
						if i == before {
							assign(saved, c)
						}
						if i < before+between {
							c.Next()
						}
					}
					if way < 2 { // the copy is assigned back
						assign(c, saved)
						outcomes[readOrStale(t, c, want[before:], way%2 == 0)]++
						continue
					}
					outcomes[readOrStale(t, saved, want[before:], way%2 == 0)]++
					outcomes[readOrStale(t, c, want[before+between:], way%2 == 0)]++
				}
			}
		}
	}
	assert.Len(t, outcomes, 2)
}

func TestResetOfACopiedCursor(t *testing.T) {
	lists := evenLists(2700, 3)
	want := hs.Union(nil, lists...)
	c, copied := hs.NewCursor(lists...), new(hs.Cursor[int64])
	c.Next()
	assign(copied, c)
	copied.Reset(lists[0]) // which must leave the original's memory alone
	assert.Equal(t, lists[0], slices.Collect(copied.All()))
	assert.Equal(t, want[1:], slices.Collect(c.All()))

	// A new Cursor may be stored by value, as in a field of an iterator.
	assign(copied, hs.NewCursor(lists...))
	assert.Equal(t, want, slices.Collect(copied.All()))

	c.Reset(lists...)
	assign(copied, c)
	c.Reset(lists[0])
	assert.True(t, readOrStale(t, copied, want, false))
}

// The lists change just ahead of the caller, where a slab has already read them.
func TestAdvanceThatSkipsNothingEarnsSlabs(t *testing.T) {
	for _, k := range []int{4, 3000} {
		lists := evenLists(200_000, k)
		c, stale := hs.NewCursor(lists...), 0
		for i := range 100_000 {
			value, _ := c.Advance(int64(i-1)*1000 + 2)
			stale += order.OneIf(value%1000 == 0)
			lists[(i+2*k)%k][(i+2*k)/k]++
		}
		assert.Greater(t, stale, 50_000, "%d lists", k)
	}
}

func TestAResetCursorAllocatesNothing(t *testing.T) {
	var c hs.Cursor[int64]
	for _, k := range []int{0, 1, 3, 50, 3000} {
		lists := evenLists(50_000*min(k, 1), k)
		query := func() {
			c.Reset(lists...)
			for range c.All() {
				continue
			}
		}
		query()
		assert.Zero(t, testkit.Allocations(query), "%d lists", k)
	}
}

func TestAResetCursorHoldsNoOldList(t *testing.T) {
	for _, taken := range []int{0, 5, 3000, 10_000} {
		var c hs.Cursor[string]
		const textBytes = 4 << 20
		testkit.Heap()
		before := testkit.Heap()
		lists, text := make([][]string, 30), strings.Repeat("a", textBytes)
		for i := range 9000 {
			lists[i%30] = append(lists[i%30], text[:i+1])
		}
		c.Reset(lists...)
		for range taken {
			c.Next()
		}
		c.Reset([]string{"b"})
		assert.Less(t, testkit.Heap()-before, textBytes/2, "after %d values", taken)
		assert.Equal(t, []string{"b"}, slices.Collect(c.All()))
	}
}
