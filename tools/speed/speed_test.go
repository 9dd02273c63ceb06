package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hybridsearch/hybridsearch/internal/keyset"
	m "github.com/hybridsearch/hybridsearch/internal/measure"
)

func TestRender(t *testing.T) {
	a, b, c := m.Source{Name: "a"}, m.Source{Name: "b"}, usual(m.Search)
	found := figures{idOf(a, c): {0.5, 2, 0.25}, idOf(b, c): {8, 8, 4}}
	got := table{header: []string{"Keys", "x"}, rows: []row{
		{[]string{"a"}, []cell{one(a, c)}},
		{[]string{"mean"}, []cell{{[]m.Source{a, b}, c}}},
	}}.render(found)
	assert.Equal(t, "| Keys | x |\n|---|--:|\n| a | **0.50** |\n| mean | 2.00 |\n", got)
}

// Every table is measured, on one small set in place of all of its own.
func TestEveryTableHasFiguresAndAPlace(t *testing.T) {
	race.Rounds = 1
	doc, err := os.ReadFile("../../docs/performance.md")
	require.NoError(t, err)
	files := m.Floats(keyset.Paper[:1], 100_000)
	tables, found := layOut(files), figures{}
	for _, table := range tables {
		for _, r := range table.rows {
			assert.Len(t, table.header, len(r.labels)+len(r.cells), table.name)
			for i := range r.cells {
				r.cells[i].sources = files
			}
		}
	}
	require.NoError(t, found.measure(tables, false))
	require.NoError(t, found.measure(tables, true))
	for _, table := range tables {
		assert.NotContains(t, table.render(found), "NaN")
		assert.Contains(t, string(doc), "<!-- begin "+table.name+" -->\n")
	}
	assert.Contains(t, headline(files, found), "| Worst set |")
	require.NoError(t, drawHeadline(filepath.Join(t.TempDir(), "headline.svg"), files, found))
}
