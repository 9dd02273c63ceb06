package keyfile

import (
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

// In JSON, a column is all the values that have one path, such as "user.id". The elements of an
// array share its path, unless it is an element itself: then it is a row, and they are numbered.

const maxDepth, maxPaths = 100, 10_000

var startsAsJSON = regexp.MustCompile(`^\s*(\{\s*["'}]|\[\s*[\[{])`)

// A jsonWalk passes every value that holds no others to visit.
type jsonWalk struct {
	in     *json.Decoder
	ration *rationed
	visit  func(path, cell string) error
}

// walkJSON takes any number of documents, as in JSON Lines.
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

// readJSON reads one column, which it chooses from the sample.
func (c *column) readJSON(r io.Reader, sample []byte) error {
	t, places := table{Options: c.Options}, map[string]int{}
	var keys, others []int
	sampleErr := walkJSON(bytes.NewReader(sample), func(path, cell string) error {
		i, seen := places[path]
		if !seen {
			if i = len(places); i == maxPaths {
				return fmt.Errorf("the JSON has over %d fields", maxPaths)
			}
			places[path], t.titles, keys, others = i, append(t.titles, path), append(keys, 0), append(others, 0)
		}
		if keys[i]+others[i] < sampleLines && !isMissing(cell) {
			if c.Strings || c.isKey(cell) {
				keys[i]++
			} else {
				others[i]++
			}
		}
		return nil
	})
	for i := range t.titles {
		if keys[i] > 0 && keys[i] >= others[i] {
			t.keyed = append(t.keyed, i)
		}
	}
	if sampleErr != nil && len(sample) < sampleBytes-len("\uFEFF") {
		return sampleErr
	}
	if t.width = len(t.titles); len(t.keyed) == 0 {
		return errors.New("no field of the JSON holds keys; for words, give -type string")
	}
	// A field may be named by the end of its path.
	endsSo := func(path string) bool { return strings.HasSuffix(path, "."+c.Column) }
	if i := slices.IndexFunc(t.titles, endsSo); i >= 0 && !slices.Contains(t.titles, c.Column) && !slices.ContainsFunc(t.titles[i+1:], endsSo) {
		t.Column = t.titles[i]
	}
	chosen, err := t.choose()
	if err != nil {
		return err
	}
	c.place = "value"
	n := 0
	return walkJSON(r, func(path, cell string) error {
		if path == t.titles[chosen] {
			n++
			return c.add(n, cell)
		}
		if _, seen := places[path]; !seen && c.Column == "" && c.isKey(cell) {
			return fmt.Errorf("the fields %.30q and %.30q both hold keys; choose one with -column", t.titles[chosen], path)
		}
		return c.skip(&c.blanks)
	})
}
