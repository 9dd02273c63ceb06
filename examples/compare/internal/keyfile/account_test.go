package keyfile_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hybridsearch/hybridsearch/examples/compare/internal/keyfile"
)

var skippedNote = regexp.MustCompile(`skipped (\d+) `)

// A generated is the text of a table with the titles id and word, and what it holds.
type generated struct {
	text       string
	rows       int      // with the titles and the blank lines
	ids, words []string // of the rows that have them
	doubtful   bool     // whether a row says that it is a total, or follows a blank line
	stray      bool     // whether a cell starts with a quote that does not enclose it
}

// generate makes one row of each byte of plan. No id is the sum of those above it.
func generate(separator string, plan []byte) (g generated) {
	words := []string{"ant", "total", "Total:", "null", "NA", "#7", "-", " ab", "zz;", "it's", "a b", `5" disk`, "a" + separator + "b", "two\nlines", "", `"Heroes" by x`}
	g.text, g.rows = "id"+separator+"word\n7"+separator+"first\n", 2
	g.ids, g.words = []string{"7"}, []string{"first"}
	for i, b := range plan {
		id, word := strconv.Itoa(1000+2*i), words[b%16]
		cell := word
		if b/16%2 == 0 && b%16 == 15 {
			g.stray = g.stray || b/32 < 6
		} else if b/16%2 == 1 || strings.ContainsAny(word, separator+"\n") || strings.HasPrefix(word, " ") {
			cell = `"` + strings.ReplaceAll(word, `"`, `""`) + `"`
		}
		switch g.rows++; b / 32 {
		case 7:
			g.text += "\n"
			continue
		case 6: // a ragged row
			g.text, word = g.text+id+"\n", ""
		default:
			g.text += id + separator + cell + "\n"
		}
		g.doubtful = g.doubtful || strings.HasPrefix(strings.ToLower(word), "total") || strings.Contains(g.text, "\n\n")
		if g.ids = append(g.ids, id); word != "" {
			g.words = append(g.words, word)
		}
	}
	return g
}

// checkAccounts wants every row to give its key or to be counted in a note. Only a stray quote excuses a refusal,
// or a doubtful row that -lines then settles.
func checkAccounts(t require.TestingT, separator string, plan []byte) {
	g := generate(separator, plan)
	for _, c := range []struct {
		o    keyfile.Options
		keys []string
		want string
	}{
		{keyfile.Options{Column: "id"}, g.ids, fmt.Sprint("int64", g.ids)},
		{keyfile.Options{Column: "id", Strings: true}, g.ids, fmt.Sprintf("string%q", g.ids)},
		{keyfile.Options{Column: "word", Strings: true}, g.words, fmt.Sprintf("string%q", g.words)},
	} {
		keys, notes, err := readFrom("", strings.NewReader(g.text), -1, c.o)
		if g.doubtful && err != nil && strings.Contains(err.Error(), "-lines :end") {
			c.o.Lines.Last = math.MaxInt
			keys, notes, err = readFrom("", strings.NewReader(g.text), -1, c.o)
		}
		if err != nil && g.stray {
			require.Regexp(t, `^line \d+: extraneous or missing "`, err.Error(), "%q", g.text)
			continue
		}
		require.NoError(t, err, "%q", g.text)
		if g.stray && c.o.Column == "word" { // the table was taken for one that never quotes
			c.keys = nil
			for _, line := range strings.Split(g.text, "\n")[1:] {
				if _, cell, _ := strings.Cut(line, separator); cell != "" {
					c.keys = append(c.keys, cell)
				}
			}
			c.want = fmt.Sprintf("string%q", c.keys)
		}
		require.Equal(t, c.want, keys, "%q", g.text)
		skipped := 0
		for _, match := range skippedNote.FindAllStringSubmatch(notes, -1) {
			n, _ := strconv.Atoi(match[1])
			skipped += n
		}
		require.Equal(t, g.rows, len(c.keys)+skipped, "%q has the notes %q", g.text, notes)
	}
}

var separators = []string{",", ";", "\t"}

func TestEveryRowIsAccountedFor(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for i := range 1500 {
		plan := make([]byte, rng.IntN(12))
		for j := range plan {
			plan[j] = byte(rng.Uint32())
		}
		checkAccounts(t, separators[i%3], plan)
	}
}

func FuzzAccounts(f *testing.F) {
	f.Add(uint8(0), []byte{0, 1, 13, 15, 200, 255})
	f.Add(uint8(2), []byte{15, 43, 40, 40, 40, 40, 40, 56}) // a stray quote above cells with another separator
	f.Fuzz(func(t *testing.T, separator uint8, plan []byte) { checkAccounts(t, separators[separator%3], plan) })
}
