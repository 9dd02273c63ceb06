package hybridsearch_test

import (
	"fmt"
	"net/netip"
	"sort"
	"strings"

	"github.com/hybridsearch/hybridsearch"
)

// The words that start with a prefix are adjacent, from where the prefix itself would be.
func ExampleSearch_completion() {
	words := []string{"sea", "seal", "search", "season", "seat", "second"}
	complete := func(prefix string) []string {
		first, _ := hybridsearch.Search(words, prefix)
		rest := words[first:]
		return rest[:sort.Search(len(rest), func(i int) bool { return !strings.HasPrefix(rest[i], prefix) })]
	}
	fmt.Println(complete("sea"), complete("sear"), complete("t"))
	// Output: [sea seal search season seat] [search] []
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
