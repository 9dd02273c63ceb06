package measure

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/hybridsearch/hybridsearch/internal/keyfile"
)

// A Loader reads keys from files.
type Loader struct {
	keyfile.Options
	Type  string                    // to convert the keys to, or "" for their own
	Stdin io.Reader                 // what the path "-" stands for
	Watch func(io.Reader) io.Reader // wraps each input, if it is not nil
}

// open calls use with the keys at path and a name for them. Its error names the path.
func (l Loader) open(path string, use func(name string, k *keyfile.Keys) error) (err error) {
	name, r, size := "standard input", l.Stdin, int64(-1)
	if path != "-" {
		f, err := os.Open(path)
		if err != nil {
			return err
		}
		defer f.Close()
		info, err := f.Stat()
		if err != nil {
			return err
		}
		if info.IsDir() {
			return fmt.Errorf("%s: is a directory", path)
		}
		if name, r = filepath.Base(path), f; info.Mode().IsRegular() {
			size = info.Size()
		}
	} else {
		path = name
	}
	if l.Watch != nil {
		r = l.Watch(r)
	}
	k, err := keyfile.Read(name, r, size, l.Options)
	if err == nil {
		err = use(name, k)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// Load returns the keys at path, sorted.
func (l Loader) Load(path string) (s Set, err error) {
	if l.Type != "" && !slices.Contains(TypeNames(), l.Type) {
		return nil, fmt.Errorf("%q is not one of the types %v", l.Type, TypeNames())
	}
	err = l.open(path, func(name string, k *keyfile.Keys) (err error) {
		s, err = typeNamed(cmp.Or(l.Type, k.Type)).load(l, name, k)
		return err
	})
	return s, err
}

func (typeOf[E]) load(l Loader, name string, k *keyfile.Keys) (Set, error) {
	keys, err := keyfile.AsDistinct[E](k)
	if err != nil {
		return nil, err
	}
	if len(keys) == 0 {
		return nil, errors.New("no keys")
	}
	if !slices.IsSorted(keys) {
		slices.Sort(keys)
		l.Notef("the keys were not in ascending order; sorted them")
	}
	s := newSet(name, keys)
	s.unit = k.Unit
	return s, nil
}

func (s *set[E]) LoadLookups(l Loader, path string) (n int, err error) {
	l.OnlyIfNeeded = true
	err = l.open(path, func(_ string, k *keyfile.Keys) (err error) {
		if k.Unit != "" && s.unit != "" && k.Unit != s.unit {
			return fmt.Errorf("its times count %s, but those of the keys count %s", k.Unit, s.unit)
		}
		if s.lookups, err = keyfile.As[E](k); errors.Is(err, keyfile.ErrDoesNotFit) {
			return fmt.Errorf("%w of the keys; give a -type that holds both", err)
		} else if err == nil && len(s.lookups) == 0 {
			return errors.New("no keys")
		}
		return err
	})
	return len(s.lookups), err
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
		l := Loader{Options: keyfile.Options{Note: func(text string) { note(entry.Name() + ": " + text) }}}
		s, err := l.Load(filepath.Join(dir, entry.Name()))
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
