// Recordfile looks up an ID in a file of fixed-width records through io.ReaderAt,
// and prints how many reads interpolation saved.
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
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"sort"
	"strconv"

	"github.com/hybridsearch/hybridsearch"
)

const recordBytes = 16

// A table is n records, and a count of the reads made of them.
type table struct {
	file  io.ReaderAt
	n     int
	reads int
}

func (t *table) record(i int) (id, value uint64, err error) {
	t.reads++
	var b [recordBytes]byte
	// ReadAt may report io.EOF along with the whole of the last record.
	if n, err := t.file.ReadAt(b[:], int64(i)*recordBytes); n < len(b) {
		return 0, 0, err
	}
	return binary.LittleEndian.Uint64(b[:8]), binary.LittleEndian.Uint64(b[8:]), nil
}

func (t *table) id(i int) (uint64, error) {
	id, _, err := t.record(i)
	return id, err
}

// lookUp finds id twice, with SearchExternal and by bisection, and reports.
func lookUp(w io.Writer, t *table, id uint64) error {
	t.reads = 0
	i, found, err := hybridsearch.SearchExternal(t.n, id, t.id)
	if err != nil {
		return err
	}
	ours := t.reads

	t.reads = 0
	sort.Search(t.n, func(i int) bool {
		got, readErr := t.id(i)
		err = errors.Join(err, readErr)
		return got >= id
	})
	if err != nil {
		return err
	}
	bisection := t.reads

	if found {
		_, value, err := t.record(i)
		if err != nil {
			return err
		}
		fmt.Fprintf(w, "ID %d is record %d of %d, with value %d\n", id, i, t.n, value)
	} else {
		fmt.Fprintf(w, "ID %d is absent; it would be record %d of %d\n", id, i, t.n)
	}
	fmt.Fprintf(w, "%d reads, where bisection takes %d: %d saved\n", ours, bisection, bisection-ours)
	return nil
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
	t := &table{file: f, n: int(info.Size() / recordBytes)}

	var id uint64
	if len(args) == 2 {
		id, err = strconv.ParseUint(args[1], 10, 64)
	} else {
		id, err = t.id(t.n / 3)
	}
	if err != nil {
		return err
	}
	return lookUp(w, t, id)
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
