package bench

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hybridsearch/hybridsearch/internal/keyset"
)

// A Source makes its data only on demand, because the data of all the sources would not fit in memory at
// once, and so that a benchmark which is filtered out costs nothing.
type Source struct {
	Name, Type string
	N          int
	Make       func() Subject
}

// String returns the source as it stands in a benchmark's name.
func (s Source) String() string { return fmt.Sprintf("keys=%s/type=%s/n=%d", s.Name, s.Type, s.N) }

// A setOf is what the sources in this file make: a Set whose keys other sources can be made from.
type setOf[E cmp.Ordered] struct {
	Set
	sorted []E
}

func keysOf[E cmp.Ordered](s Source) []E { return s.Make().(setOf[E]).sorted }

// Numbers returns the source of the n sorted numbers that keys makes.
func Numbers[E Number](name string, n int, keys func() []E) Source {
	return Source{name, typeName[E](), n, func() Subject {
		s := keys()
		return setOf[E]{NewSet(name, s, nil), s}
	}}
}

// Generated returns a source for each shape and size.
func Generated[E Number](shapes []keyset.Shape, sizes ...int) (sources []Source) {
	for _, shape := range shapes {
		for _, n := range sizes {
			sources = append(sources, Numbers(shape.Name, n, func() []E { return keyset.Generate[E](shape, n) }))
		}
	}
	return sources
}

// Uniform is Generated for uniform keys.
func Uniform[E Number](sizes ...int) []Source {
	return Generated[E]([]keyset.Shape{keyset.Uniform}, sizes...)
}

// ColdKeys is the number of int64 keys, 256 MiB of them, that no cache holds.
const ColdKeys = 32 << 20

// Gapped returns a source of int64 keys with lognormal gaps, for each size.
func Gapped(sizes ...int) (sources []Source) {
	for _, n := range sizes {
		sources = append(sources, Numbers("lognormal-gaps", n, func() []int64 { return keyset.LognormalGaps(n) }))
	}
	return sources
}

// KeyFiles returns a source for each of [keyset.KeyFiles].
func KeyFiles(dir string) (sources []Source, err error) {
	paths, err := keyset.KeyFiles(dir)
	readers := map[string]func(string) (Source, error){
		"uint32":  keyFile[uint32],
		"uint64":  keyFile[uint64],
		"int64":   keyFile[int64],
		"float64": keyFile[float64],
	}
	for _, path := range paths {
		read := readers[keyset.TypeOfFile(path)]
		s, err := read(path)
		if err != nil {
			return nil, err
		}
		sources = append(sources, s)
	}
	return sources, err
}

func keyFile[E Number](path string) (Source, error) {
	keys, err := keyset.ReadKeys[E](path)
	return Numbers(filepath.Base(path), len(keys), func() []E { return keys }), err
}

// Strings returns the source of some sorted strings. It copies the strings to the heap in random order, as
// they would lie in a program that gathered them and then sorted them.
func Strings(name string, s []string) Source {
	return Source{name, "string", len(s), func() Subject {
		copies := make([]string, len(s))
		for _, i := range rand.New(rand.NewPCG(1, 2)).Perm(len(s)) {
			copies[i] = strings.Clone(s[i])
		}
		return setOf[string]{NewStringSet(name, copies, nil), copies}
	}}
}

// StringFiles returns a source for each gzipped list of strings in dir. If dir is "", it
// returns sources of generated words and paths.
func StringFiles(dir string) (sources []Source, err error) {
	if dir == "" {
		words := Strings("made-up-words", keyset.Words(10_000))
		paths := Strings("made-up-paths", keyset.Paths(50_000))
		return []Source{words, paths}, nil
	}
	return readEach(dir, ".txt.gz", func(name, path string) (Source, error) {
		s, err := keyset.ReadStrings(path)
		return Strings(name, s), err
	})
}

// readEach returns a source for each file in dir whose name has the suffix. There must be one.
func readEach(dir, suffix string, read func(name, path string) (Source, error)) (sources []Source, err error) {
	paths, err := filepath.Glob(filepath.Join(dir, "*"+suffix))
	if err != nil || len(paths) == 0 {
		return nil, fmt.Errorf("%s: no file's name ends in %s", dir, suffix)
	}
	for _, path := range paths {
		s, err := read(strings.TrimSuffix(filepath.Base(path), suffix), path)
		if err != nil {
			return nil, err
		}
		sources = append(sources, s)
	}
	return sources, nil
}

// FewStrings returns sources of n random strings from each of others.
func FewStrings(others []Source, n int) (sources []Source) {
	for _, s := range others {
		all := keysOf[string](s)
		rand.New(rand.NewPCG(1, 2)).Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
		sources = append(sources, Strings(s.Name, slices.Sorted(slices.Values(all[:min(n, s.N)]))))
	}
	return sources
}
