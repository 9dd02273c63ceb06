package hybridsearch_test

import (
	"context"
	"encoding/binary"
	"fmt"
	"log"
	"strings"

	"github.com/hybridsearch/hybridsearch"
)

// colours returns a File whose records are a big-endian uint16 and a name.
func colours() *hybridsearch.File[uint16] {
	r := strings.NewReader("\x00\x03gold" + "\x00\x08teal" + "\x01\x00plum")
	f, err := hybridsearch.NewFile(r, r.Size(), binary.BigEndian.Uint16, hybridsearch.FileConfig{RecordSize: 6})
	if err != nil {
		log.Fatal(err)
	}
	return f
}

func ExampleNewFile() {
	// Each record is a big-endian uint16 and a name. An *os.File is a reader too.
	r := strings.NewReader("\x00\x03gold" + "\x00\x08teal" + "\x01\x00plum")
	f, err := hybridsearch.NewFile(r, r.Size(), binary.BigEndian.Uint16, hybridsearch.FileConfig{RecordSize: 6})
	if err != nil {
		log.Fatal(err)
	}
	i, found, err := f.Search(context.Background(), 8)
	if err != nil || !found {
		log.Fatal(found, err)
	}
	record, err := f.Record(context.Background(), nil, i)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("record %d of %d is %s\n", i, f.Len(), record[2:])
	// Output: record 1 of 3 is teal
}

func ExampleFile_Len() {
	fmt.Println(colours().Len())
	// Output: 3
}

func ExampleFile_Search() {
	fmt.Println(colours().Search(context.Background(), 9))
	// Output: 2 false <nil>
}

func ExampleFile_Record() {
	record, err := colours().Record(context.Background(), nil, 2)
	fmt.Printf("%q %v\n", record, err)
	// Output: "\x01\x00plum" <nil>
}

func ExampleFile_UpperBound() {
	fmt.Println(colours().UpperBound(context.Background(), 8))
	// Output: 2 <nil>
}

func ExampleFile_SearchBatch() {
	fmt.Println(colours().SearchBatch(context.Background(), nil, []uint16{256, 3, 9}))
	// Output: [2 0 2] <nil>
}

func ExampleFile_FindRecords() {
	keys := []uint16{9, 256}
	err := colours().FindRecords(context.Background(), keys, func(j int, record []byte) {
		fmt.Printf("%d is %s\n", keys[j], record[2:])
	})
	fmt.Println(err)
	// Output:
	// 256 is plum
	// <nil>
}

func ExampleFile_Records() {
	for record, err := range colours().Records(context.Background(), 1, 3) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s\n", record[2:])
	}
	// Output:
	// teal
	// plum
}

// A wide key is a string of its bytes.
func ExampleFile_wideKeys() {
	r := strings.NewReader("aardvark-1a" + "aardvark-2b" + "porpoise-1c")
	key := func(record []byte) string { return string(record[:10]) }
	f, err := hybridsearch.NewFile(r, r.Size(), key, hybridsearch.FileConfig{RecordSize: 11})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(f.Search(context.Background(), "aardvark-2"))
	// Output: 1 true <nil>
}

func ExampleSearchExternal() {
	reads := 0
	read := func(i int) (int64, error) { // in place of a disk or a network
		reads++
		return 60 * int64(i), nil
	}
	i, found, err := hybridsearch.SearchExternal(1_000_000_000, 7_407_407_340, read)
	fmt.Println(i, found, err, reads < 10)
	// Output: 123456789 true <nil> true
}

func ExampleUpperBoundExternal() {
	read := func(i int) (int, error) { return i / 10, nil }
	fmt.Println(hybridsearch.UpperBoundExternal(1000, 41, read))
	// Output: 420 <nil>
}

// The keys that start with a prefix end at the upper bound of that prefix, padded with the greatest byte.
func ExampleFile_prefix() {
	const data = "antbatbeecow"
	f, err := hybridsearch.NewFile(strings.NewReader(data), int64(len(data)), func(record []byte) string { return string(record) },
		hybridsearch.FileConfig{RecordSize: 3})
	if err != nil {
		log.Fatal(err)
	}
	ctx, prefix := context.Background(), "b"
	lo, _, err := f.Search(ctx, prefix)
	if err != nil {
		log.Fatal(err)
	}
	hi, err := f.UpperBound(ctx, prefix+strings.Repeat("\xff", 3)) // no key is longer than 3 bytes
	fmt.Println(lo, hi, err)
	// Output: 1 3 <nil>
}

// These are the last two records whose keys are not above 300.
func ExampleFile_RecordsBackward() {
	f, ctx := colours(), context.Background()
	end, err := f.UpperBound(ctx, 300)
	if err != nil {
		log.Fatal(err)
	}
	for record, err := range f.RecordsBackward(ctx, max(end-2, 0), end) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s\n", record[2:])
	}
	// Output:
	// plum
	// teal
}
