package keyset

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"slices"
)

// A RecordShape is a kind of fixed-width key in bytes.
type RecordShape struct {
	Name  string
	Bytes int
	fill  func(rng *rand.Rand, record []byte)
}

// The kinds of record that storage engines search.
var (
	Hashes       = RecordShape{"hashes", 20, fillRandom}
	Addresses    = RecordShape{"addresses", 16, fillAddress}
	PaddedWords  = RecordShape{"padded-words", 24, fillWord}
	BigEndian32  = RecordShape{"big-endian", 4, fillSkewed}
	BigEndian64  = RecordShape{"big-endian", 8, fillSkewed}
	Grouped48    = RecordShape{"grouped", 48, fillGrouped}
	Grouped64    = RecordShape{"grouped", 64, fillGrouped}
	MostlyZeros  = RecordShape{"mostly-zeros", 256, fillSparse}
	SharedPrefix = RecordShape{"shared-prefix", 32, fillAfterPrefix}
)

// Records returns n sorted records of a shape. The same arguments give the same bytes.
func Records(shape RecordShape, n int) []byte {
	rng := rand.New(rand.NewPCG(1, uint64(n)))
	records := slices.Collect(slices.Chunk(make([]byte, n*shape.Bytes), shape.Bytes))
	for _, record := range records {
		shape.fill(rng, record)
	}
	slices.SortFunc(records, bytes.Compare)
	return slices.Concat(records...)
}

func fillRandom(rng *rand.Rand, record []byte) {
	for i := range record {
		record[i] = byte(rng.Uint32())
	}
}

// skewed returns a number below limit, most often a small one.
func skewed(rng *rand.Rand, limit uint32) uint32 {
	return rng.Uint32N(rng.Uint32N(rng.Uint32N(limit)+1) + 1)
}

// fillAddress makes the start of an IPv6 range. A few owners have most, and some ranges
// are within one network of 64 bits.
func fillAddress(rng *rand.Rand, record []byte) {
	owner := skewed(rng, 5000)
	binary.BigEndian.PutUint32(record, 0x20010000+owner%5<<25+owner*owner%(1<<19))
	if rng.IntN(20) == 0 {
		fillRandom(rng, record[12:15])
	} else {
		fillRandom(rng, record[4:6+rng.IntN(3)])
	}
}

// fillWord makes a word of a few syllables, some of which are common.
func fillWord(rng *rand.Rand, record []byte) {
	for i := range 2 + rng.IntN(9) {
		record[2*i] = "tnsrhldcmfpgwbvk"[skewed(rng, 16)]
		record[2*i+1] = "eaoiu"[skewed(rng, 5)]
	}
}

func fillSkewed(rng *rand.Rand, record []byte) {
	fillRandom(rng, record)
	binary.BigEndian.PutUint32(record, skewed(rng, 1<<32-1))
}

// fillGrouped makes a path of a few tenants, datasets and partitions, and then an id.
func fillGrouped(rng *rand.Rand, record []byte) {
	prefix := fmt.Sprintf("tenant-%03d/dataset-%02d/partition-%03d/", skewed(rng, 40), rng.IntN(8), rng.IntN(16))
	n := copy(record, prefix)
	fillRandom(rng, record[n:])
}

func fillAfterPrefix(rng *rand.Rand, record []byte) {
	n := copy(record, "tenant/0042/objects/")
	fillRandom(rng, record[n:])
}

func fillSparse(rng *rand.Rand, record []byte) {
	for range 3 {
		record[rng.IntN(len(record))] = byte(rng.Uint32())
	}
}
