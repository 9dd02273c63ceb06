// Probe makes the lookups whose instructions tools/count counts. It prints a line for each stretch of
// lookups, and calls mark before and after the stretch.
package main

import (
	"encoding/binary"
	"fmt"
	"log"
	"math/rand/v2"
	"runtime/debug"

	hs "github.com/hybridsearch/hybridsearch"
)

const lookups = 64

// An Index over up to treeKeys skewed keys has a tree.
const treeKeys = 1000

//go:noinline
func mark() {}

func stretch(name string, n int, lookUp func()) {
	fmt.Printf("%d\t%d\t%s\n", lookups, n, name)
	mark()
	lookUp()
	mark()
}

type row[E hs.Number] struct {
	key E
	_   uint64
}

// setUp returns skewed keys, which get no interpolation.
//
//go:noinline
func setUp[E hs.Number](n int, greatest float64) (s, keys []E, rows []row[E], x *hs.Index[E]) {
	s = make([]E, n)
	rows = make([]row[E], n)
	for i := range s {
		u := float64(i) / float64(n)
		s[i] = E(greatest * u * u * u)
		rows[i].key = s[i]
	}
	rng := rand.New(rand.NewPCG(1, 2))
	for range lookups {
		keys = append(keys, s[rng.IntN(n)])
	}
	x, err := hs.NewIndex(s)
	if err != nil {
		log.Fatal(err)
	}
	return s, keys, rows, x
}

func numbers[E hs.Number](n int, greatest float64) {
	s, keys, rows, x := setUp[E](n, greatest)
	pos := make([]int, lookups)
	typ := fmt.Sprintf("\t%T", s[0])
	stretch("Search"+typ, n, func() {
		for _, key := range keys {
			hs.Search(s, key)
		}
	})
	if greatest > 1<<16 { // narrower fields have no routine
		stretch("SearchField"+typ, n, func() {
			for _, key := range keys {
				hs.SearchField(rows, key, func(r *row[E]) *E { return &r.key })
			}
		})
	}
	stretch("SearchBatch"+typ, n, func() { hs.SearchBatch(pos[:0], s, keys) })
	if n > treeKeys && greatest > 1<<16 { // their Index has a table, which has no routine either
		return
	}
	if 1<<8 < greatest && greatest < 1<<32 { // nor have single lookups in a tree of other keys
		stretch("Index.Search"+typ, n, func() {
			for _, key := range keys {
				x.Search(key)
			}
		})
	}
	stretch("Index.SearchBatch"+typ, n, func() { x.SearchBatch(pos[:0], keys) })
}

//go:noinline
func setUpRecords(n, stride int) (data []byte, keys [][]byte) {
	data = make([]byte, n*stride)
	for i := range uint64(n) {
		binary.BigEndian.PutUint64(data[int(i)*stride:], i*i)
	}
	rng := rand.New(rand.NewPCG(1, 2))
	for range lookups {
		keys = append(keys, data[rng.IntN(n)*stride:][:stride])
	}
	return data, keys
}

func records(n, stride int) {
	data, keys := setUpRecords(n, stride)
	stretch(fmt.Sprintf("SearchBytes\t[%d]byte", stride), n, func() {
		for _, key := range keys {
			hs.SearchBytes(data, stride, key)
		}
	})
}

func main() {
	debug.SetGCPercent(-1)
	for _, n := range []int{treeKeys, 1_000_000} {
		numbers[uint8](n, 255)
		numbers[int16](n, 32767)
		numbers[uint32](n, 4e9)
		numbers[float32](n, 4e9)
		numbers[int64](n, 4e18)
		numbers[float64](n, 4e18)
		records(n, 8)
		records(n, 16)
	}
}
