package keyfile

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// In JSON, a column is all the values that have one path, such as "user.id". The elements of an array share
// the array's path. But an array inside an array is a row, so each of its elements adds its number to the
// path.

const (
	maxDepth = 100
	maxPaths = 10_000
)

var (
	startsAsJSON = regexp.MustCompile(`^\s*(\{\s*["'}]|\[\s*[\[{])`)
	opensJSON    = regexp.MustCompile(`^\s*[\[{]`) // which may also be a list, or a word
)

// A jsonWalk calls visit for every value that is neither an object nor an array.
type jsonWalk struct {
	ration *rationed
	in     *json.Decoder
	visit  func(path, cell string) error
}

// walkJSON walks any number of documents, as in JSON Lines.
func walkJSON(r io.Reader, visit func(path, cell string) error) error {
	w := jsonWalk{ration: &rationed{from: r}, visit: visit}
	w.in = json.NewDecoder(w.ration)
	w.in.UseNumber()
	for {
		first, err := w.token()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			err = w.value(first, "", 0, false)
		}
		switch {
		case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
			return errors.New("the JSON is cut off")
		case errors.As(err, new(*json.SyntaxError)):
			return fmt.Errorf("it starts as JSON, but is not: %w", err)
		case err != nil:
			return err
		}
	}
}

func (w jsonWalk) token() (json.Token, error) {
	w.ration.left = maxLineBytes
	return w.in.Token()
}

// value walks the value that starts with the token first. IsElement says that it is in an array.
func (w jsonWalk) value(first json.Token, path string, depth int, isElement bool) error {
	open, ok := first.(json.Delim)
	switch {
	case first == nil:
		return w.visit(path, "")
	case !ok:
		return w.visit(path, fmt.Sprint(first))
	case depth == maxDepth:
		return fmt.Errorf("the JSON is nested over %d deep", maxDepth)
	}
	for i := 1; ; i++ {
		next, err := w.token()
		if err != nil || next == json.Delim('}') || next == json.Delim(']') {
			return err
		}
		inner := path
		if open == '{' {
			inner = strings.TrimPrefix(fmt.Sprint(path, ".", next), ".")
			next, err = w.token()
		} else if isElement {
			inner = strings.TrimPrefix(path+"."+strconv.Itoa(i), ".")
		}
		if err == nil {
			err = w.value(next, inner, depth+1, open == '[')
		}
		if err != nil {
			return err
		}
	}
}

// findJSON returns the table whose titles are the paths in the sample. Each of its rows is one value.
func (o Options) findJSON(sample []byte, whole bool) (table, error) {
	t := table{Options: o, isJSON: true, firstLine: 1, cut: cutJSON}
	if o.Separator != 0 && !o.OnlyIfNeeded || o.Lines != (Lines{}) {
		return t, errors.New("it is JSON, which takes no -separator and no -lines")
	}
	// A sample that is not the whole text ends within a value.
	if err := t.sampleJSON(sample); err != nil && whole {
		return t, err
	}
	t.width = len(t.titles)
	if len(t.keyed) == 0 {
		return t, errors.New("no field of the JSON holds keys; for words, give -type string")
	}
	// A field may be named by the end of its path.
	endsSo := func(path string) bool { return strings.HasSuffix(path, "."+o.Column) }
	i := slices.IndexFunc(t.titles, endsSo)
	if i >= 0 && !slices.Contains(t.titles, o.Column) && !slices.ContainsFunc(t.titles[i+1:], endsSo) {
		t.Column = t.titles[i]
	}
	return t, nil
}

// sampleJSON sets the titles of t and the columns that hold keys, even if it fails part of the way.
func (t *table) sampleJSON(sample []byte) error {
	type tally struct{ keys, others int }
	tallies := map[string]*tally{}
	err := walkJSON(bytes.NewReader(sample), func(path, cell string) error {
		if tallies[path] == nil {
			if len(tallies) == maxPaths {
				return fmt.Errorf("the JSON has over %d fields", maxPaths)
			}
			tallies[path] = new(tally)
			t.titles = append(t.titles, path)
		}
		n := tallies[path]
		switch {
		case n.keys+n.others == sampleLines:
		case t.Strings || t.isKey(cell):
			n.keys++
		case !isMissing(cell):
			n.others++
		}
		return nil
	})
	for i, path := range t.titles {
		if n := tallies[path]; n.keys > 0 && n.keys >= n.others {
			t.keyed = append(t.keyed, i)
		}
	}
	return err
}

// cutJSON makes a row of each value that has the chosen path.
func cutJSON(t *table, r *bufio.Reader, take func(row) error) error {
	sampled := map[string]bool{}
	for _, path := range t.titles {
		sampled[path] = true
	}
	chosen := t.titles[t.chosen]
	taken, others := 0, 0
	return walkJSON(r, func(path, cell string) error {
		if path == chosen {
			taken++
			return take(row{line: taken, cells: []string{cell}})
		}
		if !sampled[path] && t.Column == "" && (t.Strings || t.isKey(cell)) {
			return fmt.Errorf("the fields %.30q and %.30q both hold keys; choose one with -column", chosen, path)
		}
		others++
		if others > max(t.limit(maxTextKeys), maxTextKeys) {
			return errors.New("more values in other fields than the limit; raise that with -max-keys")
		}
		return nil
	})
}
