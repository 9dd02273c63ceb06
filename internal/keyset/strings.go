package keyset

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
)

func word(rng *rand.Rand) string {
	var letters [24]byte
	fillWord(rng, letters[:])
	return string(bytes.TrimRight(letters[:], "\x00"))
}

// distinct returns n different strings that draw makes, sorted.
func distinct(n int, draw func(*rand.Rand) string) (s []string) {
	rng := rand.New(rand.NewPCG(1, uint64(n)))
	for len(s) < n {
		for len(s) < n {
			s = append(s, draw(rng))
		}
		slices.Sort(s)
		s = slices.Compact(s)
	}
	return s
}

// Words returns n sorted words of a few syllables.
func Words(n int) []string { return distinct(n, word) }

// Paths returns n sorted URLs, which share long prefixes in groups.
func Paths(n int) []string {
	folders := Words(300)
	return distinct(n, func(rng *rand.Rand) string {
		outer := folders[skewed(rng, 300)]
		inner := folders[skewed(rng, 300)]
		return "https://example.com/" + outer + "/" + inner + "/" + word(rng) + ".html"
	})
}

// ReadStrings reads a gzipped file of lines that ascend, and that all differ.
func ReadStrings(path string) ([]string, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	unzipped, err := gzip.NewReader(bytes.NewReader(data))
	if err == nil {
		data, err = io.ReadAll(unzipped)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	lines := strings.Split(strings.TrimSuffix(string(data), "\n"), "\n")
	for i := 1; i < len(lines); i++ {
		if lines[i-1] >= lines[i] {
			return nil, fmt.Errorf("%s: line %d is not greater than the one before", path, i+1)
		}
	}
	return lines, nil
}
