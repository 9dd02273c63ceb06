package keyset

import (
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

var typeAtEnd = regexp.MustCompile(`(u?int(8|16|32|64)|float(32|64))$`)

// TypeOfFile returns the type of key that ends a file's name, or "".
func TypeOfFile(name string) string { return typeAtEnd.FindString(name) }

// ReadKeys reads a little-endian uint64 count, then that many little-endian keys, which
// must ascend. There must be at least one.
func ReadKeys[E order.Number](path string) ([]E, error) {
	const countBytes = 8
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	n := (len(data) - countBytes) / kind.SizeOf[E]()
	if n < 1 || len(data) != countBytes+n*kind.SizeOf[E]() || binary.LittleEndian.Uint64(data) != uint64(n) {
		return nil, fmt.Errorf("%s: this is not a count and then that many keys of %T", path, E(0))
	}
	keys := make([]E, n)
	if _, err := binary.Decode(data[countBytes:], binary.LittleEndian, keys); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if !slices.IsSorted(keys) {
		return nil, fmt.Errorf("%s: the keys do not ascend", path)
	}
	return keys, nil
}

// KeyFiles returns the paths of the key files in dir, or none if dir is "". There must be
// one, and each must be of a type that every benchmark takes.
func KeyFiles(dir string) (paths []string, err error) {
	if dir == "" {
		return nil, nil
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	types := []string{"float64", "int64", "uint32", "uint64"}
	for _, entry := range entries {
		typ := TypeOfFile(entry.Name())
		if entry.IsDir() || typ == "" {
			continue
		}
		if !slices.Contains(types, typ) {
			return nil, fmt.Errorf("%s: the benchmarks take keys of %v; examples/compare takes any",
				entry.Name(), types)
		}
		paths = append(paths, filepath.Join(dir, entry.Name()))
	}
	if len(paths) == 0 {
		return nil, fmt.Errorf("%s: no file's name ends in a key type, such as _uint64", dir)
	}
	return paths, nil
}
