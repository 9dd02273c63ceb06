package keyset

import (
	"archive/zip"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/hybridsearch/hybridsearch/internal/order"
)

// Sample returns each of ids with a probability.
func Sample[E order.Key](rng *rand.Rand, ids []E, share float64) (kept []E) {
	for _, id := range ids {
		if rng.Float64() < share {
			kept = append(kept, id)
		}
	}
	return kept
}

// ReadLists reads a zip file of text files, each a list of ascending uint32s with
// commas between. The lists come in the order of the numbers in their names.
func ReadLists[E ~uint32](path string) (lists [][]E, err error) {
	archive, err := zip.OpenReader(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	defer func() { err = errors.Join(err, archive.Close()) }()
	names, err := fs.Glob(archive, "*.txt")
	if err != nil || len(names) < 2 {
		return nil, fmt.Errorf("%s: it needs two or more files named *.txt", path)
	}
	// Names differ only in a number, so the shorter has the smaller one.
	slices.SortFunc(names, func(a, b string) int { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) })
	for _, name := range names {
		list, err := readList[E](archive, name)
		if err != nil {
			return nil, fmt.Errorf("%s: %s: %w", path, name, err)
		}
		lists = append(lists, list)
	}
	return lists, nil
}

func readList[E ~uint32](files fs.FS, name string) (list []E, err error) {
	text, err := fs.ReadFile(files, name)
	if err != nil {
		return nil, err
	}
	isSeparator := func(r rune) bool { return r == ',' || unicode.IsSpace(r) }
	for _, field := range strings.FieldsFunc(string(text), isSeparator) {
		id, err := strconv.ParseUint(field, 10, 32)
		if err != nil {
			return nil, err
		}
		list = append(list, E(id))
	}
	if !slices.IsSorted(list) {
		return nil, errors.New("the numbers do not ascend")
	}
	return list, nil
}
