package conformance

import (
	"bytes"
	"encoding/binary"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	hs "github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
	"github.com/hybridsearch/hybridsearch/internal/kind"
)

// FuzzSorted holds every search against its oracle.
func FuzzSorted(f *testing.F) { fuzzSearches(f, true) }

// FuzzUnsorted wants every search to end, in range, on keys in any order.
func FuzzUnsorted(f *testing.F) { fuzzSearches(f, false) }

func fuzzSearches(f *testing.F, sorted bool) {
	for typ := range uint8(len(types)) {
		f.Add(typ, []byte("\x00\x00\x00\x00\x00\x00\xf0\x7f\xff\xff\xff\xff\xff\xff\xff\xff\x00\x00\x00\x00\x00\x00\x00\x80"), []byte("\x00\x00\x80\x7f\x00\x00\x00\x00"), uint8(0))
		f.Add(typ, []byte("the quick brown fox jumps over the lazy dog"), []byte("the quick"), uint8(6))
	}
	f.Add(uint8(4), []byte("aaaaaaaazzzzzzzz"), []byte("mmmmmmmm"), uint8(255))
	f.Fuzz(func(t *testing.T, typ uint8, data, keys []byte, size uint8) {
		// Most inputs stay small, to run fast. A few reach the methods for large ones.
		stretch := int(size) * 4
		if size == 255 {
			stretch = 400_000
		}
		types[int(typ)%len(types)].fuzz(t, data, keys, stretch, sorted)
	})
}

// fuzz decodes keys from data, and adds about stretch more, at even steps between them.
func (suite[E]) fuzz(t *testing.T, data, sought []byte, stretch int, sorted bool) {
	var s []E
	knots := decode[E](data)
	for i, from := range knots {
		s = append(s, from)
		if steps := stretch / len(knots); i+1 < len(knots) {
			for j := range steps {
				s = append(s, E(float64(from)+(float64(knots[i+1])-float64(from))*float64(j)/float64(steps)))
			}
		}
	}
	keys := append(decode[E](sought), keyset.Around(knots[:min(len(knots), 4)])...)
	if len(s) > 512 {
		keys = slices.Concat(s[len(s)/3:][:128], keys) // a chunk that may ascend
	}
	if sorted {
		slices.Sort(s)
		checkSorted(t, s, keys)
	} else {
		checkUnsorted(t, s, keys)
	}
	if len(s) > 10_000 {
		checkUnion(t, s[:10_000], s[len(s)/8:][:8000], s[len(s)-10_000:]) // which is enough for slabs
		return
	}
	// Every few of s, so that the lists interleave, and the keys sought.
	for i := 0; i < len(s); i += 1 + len(sought)%40 {
		keys = append(keys, s[i])
	}
	if sorted {
		slices.Sort(keys)
	}
	checkJoin(t, s, keys)
	checkJoin(t, keys, s)
	checkUnion(t, s, keys, s[len(s)/2:], nil, keys[:len(keys)/2])
	dealt := make([][]E, 9) // which is enough for a bitmap
	for i, key := range s {
		dealt[i%9] = append(dealt[i%9], key)
	}
	checkUnion(t, dealt...)
}

// FuzzBytes holds the searches of bytes against their oracle, and wants them to stay in
// range on records in any order.
func FuzzBytes(f *testing.F) {
	f.Add([]byte("the quick brown fox jumps over the lazy dog"), []byte("the"), uint8(4))
	f.Add(bytes.Repeat([]byte("0123456789abcdefg"), 20), []byte("0123456789abcdefg0123456789abcdefgh"), uint8(50))
	f.Fuzz(func(t *testing.T, data, key []byte, size uint8) {
		stride := int(size)%80 + 1
		keys := append(keysNear(rand.New(rand.NewPCG(1, 2)), data, stride, 3), key)
		checkBytes(t, data, stride, keys, false)
		checkBytes(t, sortRecords(data, stride), stride, keys, true)
	})
}

// FuzzStrings holds the searches and joins of strings against their oracles, on the words of two
// texts after a prefix, in their own order and sorted.
func FuzzStrings(f *testing.F) {
	f.Add("the quick brown fox  jumps over the lazy dog", "the a\x00 dog do", uint8(0))
	f.Add("a aa aaa aaaa ab b \xff \xff\xff", "aa aaaaa \xff", uint8(30))
	f.Fuzz(func(t *testing.T, text, sought string, shared uint8) {
		words := func(text string) (s []name) {
			for _, word := range strings.Split(text, " ") {
				s = append(s, name(strings.Repeat("p", int(shared))+word))
			}
			return s
		}
		s, keys := words(text), words(sought)
		for range 2 {
			checkStrings(t, s, slices.Concat(keys, s[:min(len(s), 12)]))
			checkJoin(t, s, keys)
			slices.Sort(s)
			slices.Sort(keys)
		}
	})
}

func decode[E hs.Number](data []byte) (keys []E) {
	for chunk := range slices.Chunk(data, kind.SizeOf[E]()) {
		var word [8]byte
		copy(word[:], chunk)
		keys = append(keys, fromBits[E](binary.LittleEndian.Uint64(word[:])))
	}
	return keys
}
