package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/hybridsearch/hybridsearch/examples/compare/internal/keyfile"
	"github.com/hybridsearch/hybridsearch/internal/bench"
)

// A loader reads keys from files.
type loader struct {
	keyfile.Options
	Type  string                    // to convert the keys to, or "" for their own
	Stdin io.Reader                 // what the path "-" stands for
	Watch func(io.Reader) io.Reader // wraps each input, if it is not nil
}

// open calls use with the keys at path and a name to print for them. Its error names the path.
func (l loader) open(path string, use func(name string, k *keyfile.Keys) error) error {
	name := strconv.Quote(filepath.Base(path))
	shown := strconv.Quote(path)
	if path == "-" {
		name = "standard input"
		shown = "standard input"
	}
	k, err := l.read(path)
	if err == nil {
		err = use(name, k)
	}
	if err == nil {
		return nil
	}
	var failure *fs.PathError
	if errors.As(err, &failure) { // its text has the path without quotes
		err = failure.Err
	}
	return fmt.Errorf("%s: %w", shown, err)
}

// read returns the keys at path.
func (l loader) read(path string) (*keyfile.Keys, error) {
	r := l.Stdin
	size := int64(-1)
	if path != "-" {
		f, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer f.Close()
		info, err := f.Stat()
		if err != nil {
			return nil, err
		}
		if info.IsDir() {
			return nil, errors.New("is a directory")
		}
		if info.Mode().IsRegular() {
			size = info.Size()
		}
		r = f
	}
	if l.Watch != nil {
		r = l.Watch(r)
	}
	return keyfile.Read(path, r, size, l.Options)
}

// load returns the keys at path, sorted, and how many lookups are at another path, which
// may be "".
func (l loader) load(path, lookupsPath string) (s bench.Set, lookups int, err error) {
	if l.Type != "" && readers[l.Type] == nil {
		return s, 0, fmt.Errorf("%q is not one of the types %v", l.Type, slices.Sorted(maps.Keys(readers)))
	}
	var r reader
	l.Strings = l.Type == "string"
	err = l.open(path, func(name string, k *keyfile.Keys) error {
		r = readers[cmp.Or(l.Type, k.Type)]()
		return r.readKeys(l, name, k)
	})
	if err == nil && lookupsPath != "" {
		note := l.Note
		l.OnlyIfNeeded = true
		l.Lines = keyfile.Lines{}
		l.Note = func(text string) { note("in the lookups: " + text) }
		err = l.open(lookupsPath, func(_ string, k *keyfile.Keys) (err error) {
			lookups, err = r.readLookups(k)
			return err
		})
	}
	if err != nil {
		return s, 0, err
	}
	return r.set(), lookups, nil
}

// A reader makes a set of one type of key.
type reader interface {
	readKeys(l loader, name string, k *keyfile.Keys) error
	readLookups(k *keyfile.Keys) (n int, err error)
	set() bench.Set
}

var readers = map[string]func() reader{
	"uint8":   newNumbers[uint8],
	"uint16":  newNumbers[uint16],
	"uint32":  newNumbers[uint32],
	"uint64":  newNumbers[uint64],
	"int8":    newNumbers[int8],
	"int16":   newNumbers[int16],
	"int32":   newNumbers[int32],
	"int64":   newNumbers[int64],
	"float32": newNumbers[float32],
	"float64": newNumbers[float64],
	"string":  func() reader { return new(texts) },
}

type numbers[E bench.Number] struct {
	sorted, lookups []E
	name            string
	unit            keyfile.Unit // what they count, if they are times
}

func newNumbers[E bench.Number]() reader { return new(numbers[E]) }

var errNoKeys = errors.New("no keys")

func (n *numbers[E]) readKeys(l loader, name string, k *keyfile.Keys) error {
	keys, err := keyfile.AsDistinct[E](k)
	if err != nil {
		return err
	}
	if len(keys) == 0 {
		return errNoKeys
	}
	sortKeys(l, keys)
	n.sorted = keys
	n.name = name
	n.unit = k.Unit
	return nil
}

func (n *numbers[E]) readLookups(k *keyfile.Keys) (_ int, err error) {
	if err := k.CountIn(n.unit); err != nil {
		return 0, err
	}
	n.lookups, err = keyfile.As[E](k)
	switch {
	case errors.Is(err, keyfile.ErrDoesNotFit):
		return 0, fmt.Errorf("%w of the keys; give a -type that holds both", err)
	case err == nil && len(n.lookups) == 0:
		return 0, errNoKeys
	}
	return len(n.lookups), err
}

func (n *numbers[E]) set() bench.Set { return bench.NewSet(n.name, n.sorted, n.lookups) }

type texts struct {
	name            string
	sorted, lookups []string
}

func (t *texts) readKeys(l loader, name string, k *keyfile.Keys) error {
	t.name, t.sorted = name, k.Strings
	sortKeys(l, t.sorted)
	return nil
}

func (t *texts) readLookups(k *keyfile.Keys) (int, error) {
	t.lookups = k.Strings
	return len(t.lookups), nil
}

func (t *texts) set() bench.Set { return bench.NewStringSet(t.name, t.sorted, t.lookups) }

func sortKeys[E cmp.Ordered](l loader, keys []E) {
	if !slices.IsSorted(keys) {
		slices.Sort(keys)
		l.Notef("the keys were not in ascending order; sorted them")
	}
}
