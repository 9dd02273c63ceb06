package hybridsearch_test

import (
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"sync"
	"time"

	"github.com/hybridsearch/hybridsearch"
)

func ExampleHybridSearch() {
	primes := []int{2, 3, 5, 7, 11, 13}
	fmt.Println(hybridsearch.HybridSearch(primes, 7))
	fmt.Println(hybridsearch.HybridSearch(primes, 8))
	// Output:
	// 3 true
	// 4 false
}

func ExampleBinarySearch() {
	fmt.Println(hybridsearch.BinarySearch([]int{1, 4, 4, 4, 9}, 4))
	// Output: 1 true
}

func ExampleInterpolationSearch() {
	fmt.Println(hybridsearch.InterpolationSearch([]uint8{10, 20, 30, 40}, 30))
	// Output: 2 true
}

func ExampleAdaptiveSearch() {
	fmt.Println(hybridsearch.AdaptiveSearch([]float64{0.5, 1, 2, 1e9}, 3))
	// Output: 3 false
}

func ExampleTrace() {
	squares := []int{0, 1, 4, 9, 16, 25, 36, 49, 64, 81}
	hybridsearch.Trace(hybridsearch.Hybrid, squares, 16, func(step hybridsearch.Step) {
		fmt.Printf("%+v\n", step)
	})
	// Output:
	// {Kind:Iteration Left:0 Right:9 Inter:1 Mid:5}
	// {Kind:Iteration Left:2 Right:5 Inter:3 Mid:4}
	// {Kind:FinalCheck Left:4 Right:4 Inter:-1 Mid:-1}
}

func ExampleCounter() {
	keys := make([]int, 1000)
	for i := range keys {
		keys[i] = 3 * i
	}
	for _, alg := range []hybridsearch.Algorithm{hybridsearch.Hybrid, hybridsearch.Binary} {
		var c hybridsearch.Counter
		hybridsearch.Trace(alg, keys, 0, c.Observe)
		fmt.Println(alg, c.Iterations)
	}
	// Output:
	// Hybrid 1
	// Binary 9
}

func ExampleSearch() {
	buckets := []time.Duration{time.Millisecond, 10 * time.Millisecond, time.Second}
	i, found := hybridsearch.Search(buckets, 25*time.Millisecond)
	fmt.Println(buckets[i], found)
	// Output: 1s false
}

func ExampleUpperBound() {
	scores := []int{40, 55, 55, 70, 90}
	fmt.Println("above 55:", scores[hybridsearch.UpperBound(scores, 55):])
	// Output: above 55: [70 90]
}

func ExampleEqualRange() {
	fmt.Println(hybridsearch.EqualRange([]int{2, 6, 6, 6, 9}, 6))
	// Output: 1 4
}

func ExampleFloor() {
	lineStarts := []int{0, 12, 30, 31}
	line, ok := hybridsearch.Floor(lineStarts, 17)
	fmt.Println(line, ok)
	// Output: 1 true
}

func ExampleNearest() {
	ohms := []float64{100, 220, 330, 470}
	i, _ := hybridsearch.Nearest(ohms, 290)
	fmt.Println(ohms[i])
	// Output: 330
}

func ExampleSearchHint() {
	postings := []uint32{3, 8, 15, 16, 23, 42}
	i := 0
	for _, id := range []uint32{8, 9, 23} {
		var found bool
		if i, found = hybridsearch.SearchHint(postings, id, i); found {
			fmt.Println(id, "is at", i)
		}
	}
	// Output:
	// 8 is at 1
	// 23 is at 4
}

func ExampleSearchField() {
	type user struct {
		Name string
		ID   int64
	}
	users := []user{{"admin", 1}, {"backup", 34}, {"nobody", 65534}}
	if i, found := hybridsearch.SearchField(users, 34, func(u *user) *int64 { return &u.ID }); found {
		fmt.Println(users[i].Name)
	}
	// Output: backup
}

func ExampleUpperBoundField() {
	type price struct {
		FromDay int
		Cents   int
	}
	prices := []*price{{1, 199}, {10, 249}, {20, 229}}
	i := hybridsearch.UpperBoundField(prices, 15, func(p **price) *int { return &(*p).FromDay })
	fmt.Println("on day 15:", prices[i-1].Cents)
	// Output: on day 15: 249
}

func ExampleSearchBatch() {
	fmt.Println(hybridsearch.SearchBatch(nil, []int{10, 20, 30}, []int{25, 10, 99}))
	// Output: [2 0 3]
}

// No search starts a goroutine. To use several cores, give each a part of the
// keys, and the matching part of one result.
func ExampleSearchBatch_parallel() {
	sorted := []int{10, 20, 30, 40}
	keys := []int{35, 5, 20, 41, 10, 11, 40}

	const part = 3 // in practice, thousands
	positions := make([]int, len(keys))
	var wg sync.WaitGroup
	for lo := 0; lo < len(keys); lo += part {
		hi := min(lo+part, len(keys))
		wg.Add(1)
		go func() {
			defer wg.Done()
			hybridsearch.SearchBatch(positions[lo:lo:hi], sorted, keys[lo:hi])
		}()
	}
	wg.Wait()
	fmt.Println(positions)
	// Output: [3 0 1 4 0 1 3]
}

func ExampleUpperBoundBatch() {
	edges := []float64{0, 10, 100}
	fmt.Println("bins:", hybridsearch.UpperBoundBatch(nil, edges, []float64{-1, 10, 99.5}))
	// Output: bins: [0 2 2]
}

func ExampleIndex() {
	index, err := hybridsearch.NewIndex([]uint64{3, 9, 9, 1 << 60})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(index.Search(9))
	fmt.Println(index.UpperBound(9))
	fmt.Println(index.SearchBatch(nil, []uint64{10, 3}))
	// Output:
	// 1 true
	// 3
	// [3 0]
}

func ExampleNewIndex_unsorted() {
	_, err := hybridsearch.NewIndex([]int{10, 20, 5})
	fmt.Println(errors.Is(err, hybridsearch.ErrUnsorted))
	fmt.Println(err)
	// Output:
	// true
	// hybridsearch: keys are not sorted: the key at position 2 is less than the one before it
}

func ExampleUpperBoundHint() {
	times := []int{10, 20, 20, 30, 40}
	i := 0
	for _, now := range []int{5, 20, 35} {
		i = hybridsearch.UpperBoundHint(times, now, i)
		fmt.Println(i, "events by", now)
	}
	// Output:
	// 0 events by 5
	// 3 events by 20
	// 4 events by 35
}

func ExampleFindBatch() {
	fmt.Println(hybridsearch.FindBatch(nil, []int{10, 20, 30}, []int{30, 25, 10}))
	// Output: [2 -1 0]
}

func ExampleSearchFieldBatch() {
	type user struct {
		ID   int64
		Name string
	}
	users := []user{{3, "Ada"}, {8, "Brin"}, {21, "Cleo"}}
	for _, i := range hybridsearch.SearchFieldBatch(nil, users, []int64{21, 3}, func(u *user) *int64 { return &u.ID }) {
		fmt.Println(users[i].Name)
	}
	// Output:
	// Cleo
	// Ada
}

func ExampleUpperBoundFieldBatch() {
	type tier struct {
		From  int
		Price float64
	}
	tiers := []tier{{1, 9.5}, {10, 8}, {100, 6}}
	for _, i := range hybridsearch.UpperBoundFieldBatch(nil, tiers, []int{10, 250, 9}, func(t *tier) *int { return &t.From }) {
		fmt.Println(tiers[i-1].Price)
	}
	// Output:
	// 8
	// 6
	// 9.5
}

func ExampleIntersect() {
	fmt.Println(hybridsearch.Intersect(nil, []int{1, 3, 3, 5, 7}, []int{3, 4, 7}))
	// Output: [3 3 7]
}

func ExampleDifference() {
	ids, deleted := []uint32{1, 3, 5, 7}, []uint32{3, 4, 7}
	ids = hybridsearch.Difference(ids[:0], ids, deleted) // in place
	fmt.Println(ids)
	// Output: [1 5]
}

func index(keys ...int) *hybridsearch.Index[int] {
	x, err := hybridsearch.NewIndex(keys)
	if err != nil {
		panic(err)
	}
	return x
}

func ExampleIndex_Len() {
	x := index(10, 20, 20, 30)
	fmt.Println(x.Len())
	// Output: 4
}

func ExampleIndex_EqualRange() {
	x := index(10, 20, 20, 30)
	fmt.Println(x.EqualRange(20))
	// Output: 1 3
}

func ExampleIndex_Floor() {
	x := index(10, 20, 20, 30)
	fmt.Println(x.Floor(25))
	// Output: 2 true
}

func ExampleIndex_Nearest() {
	x := index(10, 20, 20, 30)
	fmt.Println(x.Nearest(27))
	// Output: 3 true
}

func ExampleIndex_UpperBoundBatch() {
	x := index(10, 20, 20, 30)
	fmt.Println(x.UpperBoundBatch(nil, []int{20, 5}))
	// Output: [3 0]
}

func ExampleIndex_FindBatch() {
	x := index(10, 20, 20, 30)
	fmt.Println(x.FindBatch(nil, []int{20, 5}))
	// Output: [1 -1]
}

func ExampleUnion() {
	fmt.Println(hybridsearch.Union(nil, []int{1, 1, 5}, []int{0, 1}, []int{5, 9}))
	// Output: [0 1 5 9]
}

func ExampleIntersectCount() {
	fmt.Println(hybridsearch.IntersectCount([]int{1, 3, 3, 7}, []int{3, 7, 8}))
	// Output: 3
}

func ExampleIntersects() {
	fmt.Println(hybridsearch.Intersects([]string{"admin", "editor"}, []string{"editor", "owner"}))
	// Output: true
}

func ExampleMatches() {
	ordered, quantities := []int{10, 20, 40}, []int{1, 5, 2}
	stocked, prices := []int{20, 30, 40}, []float64{1.5, 9, 4}
	for i, j := range hybridsearch.Matches(ordered, stocked) {
		fmt.Println(ordered[i], float64(quantities[i])*prices[j])
	}
	// Output:
	// 20 7.5
	// 40 8
}

func ExamplePrefixRange() {
	words := []string{"sea", "seal", "search", "season", "seat", "second"}
	complete := func(prefix string) []string {
		lo, hi := hybridsearch.PrefixRange(words, prefix)
		return words[lo:hi]
	}
	fmt.Println(complete("sea"), complete("sear"), complete("t"))
	// Output: [sea seal search season seat] [search] []
}

func ExampleSearchFieldHint() {
	type sample struct{ time, value int }
	samples, i := []sample{{10, 1}, {20, 4}, {30, 9}, {40, 16}}, 0
	for _, time := range []int{15, 20, 35} {
		i, _ = hybridsearch.SearchFieldHint(samples, time, func(s *sample) *int { return &s.time }, i)
		fmt.Println(samples[i])
	}
	// Output:
	// {20 4}
	// {20 4}
	// {40 16}
}

func ExampleSearchBytesHint() {
	ids := []byte{0, 3, 0, 8, 1, 0, 1, 7} // four big-endian uint16s
	i, _ := hybridsearch.SearchBytesHint(ids, 2, []byte{0, 5}, 0)
	fmt.Println(hybridsearch.SearchBytesHint(ids, 2, []byte{1, 0}, i))
	// Output: 2 true
}

func ExampleSearchBytesField() {
	type entry struct{ key, value []byte }
	entries := []entry{{[]byte("apple"), []byte("red")}, {[]byte("lime"), []byte("green")}}
	if i, found := hybridsearch.SearchBytesField(entries, []byte("lime"), func(e *entry) *[]byte { return &e.key }); found {
		fmt.Printf("%s\n", entries[i].value)
	}
	// Output: green
}

// For a plain slice of keys, the accessor returns its argument.
func ExampleUpperBoundBytesField() {
	address := func(text string) [16]byte { return netip.MustParseAddr(text).As16() }
	starts := [][16]byte{address("2001:db8::"), address("2001:db8::100"), address("2001:db8::200")}
	fmt.Println(hybridsearch.UpperBoundBytesField(starts, address("2001:db8::1ff"), func(a *[16]byte) *[16]byte { return a }))
	// Output: 2
}

func ExampleSearchBytes() {
	// Each record is a three-letter key and a two-letter value.
	data := []byte("AMSnl" + "BERde" + "BRUbe" + "CDGfr")
	fmt.Println(hybridsearch.SearchBytes(data, 5, []byte("BRU")))
	fmt.Println(hybridsearch.SearchBytes(data, 5, []byte("B")))
	fmt.Println(hybridsearch.SearchBytes(data, 5, []byte("BCN")))
	// Output:
	// 2 true
	// 1 true
	// 1 false
}

func ExampleUpperBoundBytes() {
	data, prefix := []byte("AMS"+"BER"+"BRU"+"CDG"), []byte("B")
	lo, _ := hybridsearch.SearchBytes(data, 3, prefix)
	hi := hybridsearch.UpperBoundBytes(data, 3, prefix)
	fmt.Printf("%s\n", data[3*lo:3*hi])
	// Output: BERBRU
}

func ExampleSearchBytesBatch() {
	data := []byte("AMS" + "BER" + "BRU" + "CDG")
	fmt.Println(hybridsearch.SearchBytesBatch(nil, data, 3, [][]byte{[]byte("CDG"), []byte("BER")}))
	// Output: [3 1]
}

func ExampleUnion_inPlace() {
	a, b := []int{2, 4, 6}, []int{1, 3, 6}
	a = slices.Grow(a, len(b))
	fmt.Println(hybridsearch.Union(a[:0], a, b))
	// Output: [1 2 3 4 6]
}

func ExampleNewCursor() {
	c := hybridsearch.NewCursor([]int{1, 5, 9}, []int{2, 5})
	fmt.Println(slices.Collect(c.All()))
	// Output: [1 2 5 9]
}

func ExampleCursor_Next() {
	c := hybridsearch.NewCursor([]string{"bee"}, []string{"ant", "bee"})
	for word, ok := c.Next(); ok; word, ok = c.Next() {
		fmt.Println(word)
	}
	// Output:
	// ant
	// bee
}

// This is (1, 5, 9 OR 2, 5, 70) AND 5, 6, 70: each side skips to the other's value.
func ExampleCursor_Advance() {
	either := hybridsearch.NewCursor([]int{1, 5, 9}, []int{2, 5, 70})
	at, ok := either.Next()
	for _, id := range []int{5, 6, 70} {
		if ok && at < id {
			at, ok = either.Advance(id)
		}
		if ok && at == id {
			fmt.Println(id)
		}
	}
	// Output:
	// 5
	// 70
}

func ExampleCursor_All() {
	c := hybridsearch.NewCursor([]int{1, 5, 9}, []int{2, 5})
	for id := range c.All() {
		if id == 2 {
			break
		}
	}
	fmt.Println(c.Next())
	// Output: 5 true
}

// A server can pool its cursors, and with them their scratch memory.
func ExampleCursor_Reset() {
	var c hybridsearch.Cursor[int]
	for _, lists := range [][][]int{{{1, 5}, {2, 5}}, {{7}, {3, 8}}} {
		c.Reset(lists...)
		fmt.Println(slices.Collect(c.All()))
	}
	// Output:
	// [1 2 5]
	// [3 7 8]
}

func ExampleIntersectAll() {
	fmt.Println(hybridsearch.IntersectAll(nil, [][]int{{1, 2, 3, 5, 8}, {2, 3, 5, 7}, {3, 5, 5}}))
	// Output: [3 5]
}

func ExampleIntersectSeq() {
	for id := range hybridsearch.IntersectSeq([]int{1, 2, 3, 5, 8}, []int{2, 3, 5, 8}, []int{3, 5, 5, 8}) {
		fmt.Println(id)
		if id >= 5 {
			break // the rest of the intersection is not computed
		}
	}
	// Output:
	// 3
	// 5
}

// To add a few late keys to a long list, unite only from where the first of them belongs.
func ExampleUnion_lateKeys() {
	times, late := []int{10, 20, 30, 40, 50}, []int{35, 45}
	times = slices.Grow(times, len(late))
	i, _ := hybridsearch.Search(times, late[0])
	times = hybridsearch.Union(times[:i], times[i:], late)
	fmt.Println(times)
	// Output: [10 20 30 35 40 45 50]
}
