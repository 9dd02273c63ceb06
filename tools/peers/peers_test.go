package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hybridsearch/hybridsearch/internal/bench"
)

// This needs a C++ compiler, which stands for all three peers.
func TestTablesHaveThePeersThatAreFound(t *testing.T) {
	rounds = 1
	absent := rust
	absent.version = []string{"no-such-compiler"}
	w, versions, err := newWorkshop(t.TempDir(), absent, cpp)
	require.NoError(t, err)
	assert.Equal(t, "Rust: not found, as `no-such-compiler` failed", versions[0])
	require.NotContains(t, versions[1], "not found")

	text, err := w.table("Keys", append(bench.Uniform("float64", 100), bench.Uniform("uint32", 100)...), searchers)
	require.NoError(t, err)
	assert.Contains(t, text, "| Keys | `Search` | C++ `lower_bound` | `SearchBatch` |\n")
	for _, contenders := range [][]contender{joiners, uniters} {
		text, err = w.table("Lists", []bench.Source{bench.Words(1000)}, contenders)
		require.NoError(t, err)
		assert.Regexp(t, `mean\* \| \d+\.\d\d \| \d+\.\d\d \|`, text)
	}

	argument, first, next := exchange(bench.Uniform("int64", 100)[0].Make(), false)
	p, err := w.start(cpp, argument, first)
	require.NoError(t, err)
	keys, want := next()
	want[5]++
	_, err = p.ask(keys, want)
	require.ErrorContains(t, err, "answer 5 is")
	require.NoError(t, p.stop())
}
