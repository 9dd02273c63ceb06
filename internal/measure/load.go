package measure

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
)

// A loader reads one input. It tells note what it skipped or changed.
type loader struct {
	name string
	note func(string)
}

type keyFileReader func(l loader, r io.Reader, size int64) (Set, error)

// keyTypes lists the ends of key files' names. An unsigned type comes before the
// signed one that its name ends in.
var keyTypes = []struct {
	suffix string
	read   keyFileReader
}{
	{"uint8", readKeyFile[uint8]},
	{"uint16", readKeyFile[uint16]},
	{"uint32", readKeyFile[uint32]},
	{"uint64", readKeyFile[uint64]},
	{"int8", readKeyFile[int8]},
	{"int16", readKeyFile[int16]},
	{"int32", readKeyFile[int32]},
	{"int64", readKeyFile[int64]},
	{"float32", readKeyFile[float32]},
	{"float64", readKeyFile[float64]},
}

// readerFor returns nil if path is not the name of a key file.
func readerFor(path string) keyFileReader {
	for _, t := range keyTypes {
		if strings.HasSuffix(path, t.suffix) {
			return t.read
		}
	}
	return nil
}

// Load reads a key file if path ends in a key type, and text if not. It sorts
// keys that are not sorted. It tells note of that, and of skipped headers.
func Load(path string, note func(string)) (Set, error) {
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
	switch read := readerFor(path); {
	case info.IsDir():
		err = errors.New("is a directory")
	case read == nil:
		s, err = LoadText(filepath.Base(path), f, note)
	case !info.Mode().IsRegular():
		err = errors.New("a key file must be a regular file")
	default:
		s, err = read(loader{filepath.Base(path), note}, f, info.Size())
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return s, nil
}

// LoadText is Load for text from r.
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
		if entry.IsDir() || readerFor(entry.Name()) == nil {
			continue
		}
		s, err := Load(filepath.Join(dir, entry.Name()), func(text string) { note(entry.Name() + ": " + text) })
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

func readKeyFile[E hybridsearch.Number](l loader, r io.Reader, size int64) (Set, error) {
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
	return NewSet(l.name, keys), nil
}
