package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hybridsearch/hybridsearch/internal/bench"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
	m "github.com/hybridsearch/hybridsearch/internal/measure"
)

func TestRender(t *testing.T) {
	a, b, c := bench.Source{Name: "a"}, bench.Source{Name: "b"}, usual(m.Search)
	found := figures{idOf(a, c): {0.5, 2, 0.25}, idOf(b, c): {8, 8, 4}}
	got := table{header: []string{"Keys", "x"}, rows: []row{
		{[]string{"a"}, []cell{one(a, c)}},
		{[]string{"mean"}, []cell{mean([]bench.Source{a, b}, c)}},
	}}.render(found)
	assert.Equal(t, "| Keys | x |\n|---|--:|\n| a | **0.50** |\n| mean | 2.00 |\n", got)
}

// Every table is measured, on one small source of each kind in place of all of its own.
func TestEveryTableHasFiguresAndAPlace(t *testing.T) {
	race.Rounds = 1
	files, lists := bench.Floats(keyset.Paper[:1], 100_000), bench.Containers(4096)
	words, err := bench.StringFiles("")
	require.NoError(t, err)
	words = words[:1]
	tables, found := layOut(files, lists, words), figures{}

	// A summary takes its cells from the tables.
	ids := map[string]bool{}
	for _, table := range tables {
		for _, r := range table.rows {
			assert.Len(t, table.header, len(r.labels)+len(r.cells), table.name)
			for i, c := range r.cells {
				ids[idOf(c.sources[0], c.metric)] = true
				switch table.name {
				case "lists", "many-lists", "samples", "samples32", "containers", "short-lists", "first", "string-joins":
					r.cells[i].sources = lists
				case "strings", "few-strings":
					r.cells[i].sources = words
				case "ids":
					r.cells[i].sources = bench.IDs(100)
				case "pointers":
					r.cells[i].sources = bench.Pointers(100)
				case "wide", "long", "integers":
					r.cells[i].sources = bench.WideRecords()[:1]
				default:
					r.cells[i].sources = files
				}
			}
		}
	}
	for _, finding := range findings(files, lists, words) {
		for _, c := range finding.cells {
			assert.True(t, ids[idOf(c.sources[0], c.metric)], finding.work)
		}
	}

	require.NoError(t, found.measure(tables, false))
	require.NoError(t, found.measure(tables, true))
	for _, table := range tables {
		doc, err := os.ReadFile("../../docs/" + table.page)
		require.NoError(t, err)
		assert.NotContains(t, table.render(found), "NaN")
		assert.True(t, strings.Contains(string(doc), "<!-- begin "+table.name+" -->\n"), table.name)
	}
	require.NoError(t, drawHeadline(filepath.Join(t.TempDir(), "headline.svg"), files, found))
}

func TestSummary(t *testing.T) {
	a, b, c := bench.Source{Name: "a"}, bench.Source{Name: "b"}, usual(m.Search)
	found := figures{idOf(a, c): {0.96, 0.96, 0.25}, idOf(b, c): {6, 6, 4}}
	all := []finding{{"Search", "work", []cell{one(a, c), one(b, c)}, false}}
	assert.Contains(t, summary(all, found, true), "| `Search` | work | 2.40 | 0.96 | 1.00 to 2.40 |")
	assert.NotContains(t, summary(all, found, false), "`Search`")
}
