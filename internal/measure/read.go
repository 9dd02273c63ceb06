package measure

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
)

// A loader reads one input. It tells note what it skipped or changed.
type loader struct {
	name string
	note func(string)
}

// LoadFile reads a key file if path ends in a key type, and text if not. It sorts
// keys that are not sorted. It tells note of that, and of skipped headers.
func LoadFile(path string, note func(string)) (Set, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}

	var s Set
	switch typ := typeNamed(path); {
	case info.IsDir():
		err = errors.New("is a directory")
	case typ == nil:
		s, err = LoadText(filepath.Base(path), f, note)
	case !info.Mode().IsRegular():
		err = errors.New("a key file must be a regular file")
	default:
		s, err = typ.readKeyFile(loader{filepath.Base(path), note}, f, info.Size())
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return s, nil
}

// LoadText is LoadFile for text from r.
func LoadText(name string, r io.Reader, note func(string)) (Set, error) {
	text, err := keyset.ReadText(r)
	if err != nil {
		return nil, err
	}
	if text.Headers > 0 {
		note(fmt.Sprintf("skipped %d header line(s) above the numbers", text.Headers))
	}
	l := loader{name, note}
	switch {
	case text.Ints != nil:
		return sortedSet(l, text.Ints)
	case text.Uints != nil:
		return sortedSet(l, text.Uints)
	}
	return sortedSet(l, text.Floats)
}

// LoadDir loads every key file in dir, of which there must be one.
func LoadDir(dir string, note func(string)) ([]Set, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	var sets []Set
	for _, entry := range entries {
		if entry.IsDir() || typeNamed(entry.Name()) == nil {
			continue
		}
		s, err := LoadFile(filepath.Join(dir, entry.Name()), func(text string) { note(entry.Name() + ": " + text) })
		if err != nil {
			return nil, err
		}
		sets = append(sets, s)
	}
	if len(sets) == 0 {
		return nil, fmt.Errorf("%s: no file's name ends in a key type, such as _uint64", dir)
	}
	return sets, nil
}

func (typeOf[E]) readKeyFile(l loader, r io.Reader, size int64) (Set, error) {
	keys, err := keyset.ReadBinary[E](r, size)
	if err != nil {
		return nil, err
	}
	return sortedSet(l, keys)
}

func sortedSet[E hybridsearch.Number](l loader, keys []E) (Set, error) {
	if len(keys) == 0 {
		return nil, errors.New("no keys")
	}
	if !slices.IsSorted(keys) {
		slices.Sort(keys)
		l.note("the keys were not in ascending order; sorted them")
	}
	return newSet(l.name, keys), nil
}
