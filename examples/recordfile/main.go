// Recordfile looks up an ID in a file of fixed-width records with a
// hybridsearch.File, and prints how many reads of a block that saved.
//
// Usage:
//
//	go run ./examples/recordfile [FILE [ID]]
//
// A record is 16 bytes: a little-endian uint64 ID, by which the file is sorted,
// and a uint64 value. With no ID it looks up the one a third of the way through.
// With no FILE it writes a temporary one.
package main

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"sort"
	"strconv"
	"sync/atomic"

	"github.com/hybridsearch/hybridsearch"
)

const recordBytes = 16

func recordID(record []byte) uint64 { return binary.LittleEndian.Uint64(record) }

// A counter counts the reads made of a file.
type counter struct {
	file  io.ReaderAt
	reads atomic.Int64
}

func (c *counter) ReadAt(p []byte, offset int64) (int, error) {
	c.reads.Add(1)
	return c.file.ReadAt(p, offset)
}

// lookUp finds an ID twice, with Search and by bisection, and reports. Each starts with
// nothing cached. Args has the ID, or is empty.
func lookUp(ctx context.Context, w io.Writer, file io.ReaderAt, size int64, args []string) error {
	c := &counter{file: file}
	open := func() (*hybridsearch.File[uint64], error) {
		c.reads.Store(0)
		return hybridsearch.NewFile(c, size, recordID, hybridsearch.FileConfig{RecordSize: recordBytes})
	}
	f, err := open()
	if err != nil {
		return err
	}
	id, err := chooseID(ctx, f, args)
	if err != nil {
		return err
	}

	if f, err = open(); err != nil {
		return err
	}
	i, found, err := f.Search(ctx, id)
	if err != nil {
		return err
	}
	if found {
		record, err := f.Record(ctx, nil, i) // its block is cached
		if err != nil {
			return err
		}
		fmt.Fprintf(w, "ID %d is record %d of %d, with value %d\n", id, i, f.Len(), binary.LittleEndian.Uint64(record[8:]))
	} else {
		fmt.Fprintf(w, "ID %d is absent; it would be record %d of %d\n", id, i, f.Len())
	}
	ours := c.reads.Load()

	if f, err = open(); err != nil {
		return err
	}
	sort.Search(f.Len(), func(i int) bool {
		record, readErr := f.Record(ctx, nil, i)
		err = errors.Join(err, readErr)
		return readErr != nil || recordID(record) >= id
	})
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "%d reads, where bisection takes %d: %d saved\n", ours, c.reads.Load(), c.reads.Load()-ours)
	return err
}

func chooseID(ctx context.Context, f *hybridsearch.File[uint64], args []string) (uint64, error) {
	if len(args) > 0 {
		return strconv.ParseUint(args[0], 10, 64)
	}
	record, err := f.Record(ctx, nil, f.Len()/3)
	if err != nil {
		return 0, err
	}
	return recordID(record), nil
}

func run(w io.Writer, args []string) error {
	if len(args) > 2 {
		return errors.New("usage: recordfile [FILE [ID]]")
	}
	if len(args) == 0 {
		name, err := writeSample()
		if err != nil {
			return err
		}
		defer os.Remove(name)
		args = []string{name}
	}

	f, err := os.Open(args[0])
	if err != nil {
		return err
	}
	defer f.Close()
	info, err := f.Stat()
	if err != nil {
		return err
	}
	if info.Size() == 0 || info.Size()%recordBytes != 0 {
		return fmt.Errorf("%s: %d bytes are not one or more %d-byte records", args[0], info.Size(), recordBytes)
	}
	return lookUp(context.Background(), w, f, info.Size(), args[1:])
}

// writeSample writes a million records with random gaps between their IDs.
func writeSample() (name string, err error) {
	var data []byte
	rng, id := rand.NewPCG(1, 2), uint64(0)
	for i := range uint64(1_000_000) {
		id += 1 + rng.Uint64()%1000
		data = binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(data, id), 10*i)
	}
	f, err := os.CreateTemp("", "records")
	if err != nil {
		return "", err
	}
	_, err = f.Write(data)
	if err = errors.Join(err, f.Close()); err != nil {
		return "", errors.Join(err, os.Remove(f.Name()))
	}
	return f.Name(), nil
}

func main() {
	if err := run(os.Stdout, os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "recordfile:", err)
		os.Exit(1)
	}
}
