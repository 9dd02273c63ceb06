// Httprange looks up hashes in a sorted file on a web server or in an object store, with a few
// requests for each and no index. reader.go has the adapter, to copy.
//
// Usage:
//
//	go run ./examples/httprange [URL PASSWORD...]
//
// Each record of the file is the SHA-1 hash of a password, and then a big-endian uint32 that
// says how often it has been seen. With no arguments, httprange serves such a file to itself.
package main

import (
	"bytes"
	"context"
	"crypto/sha1"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"os"
	"slices"
	"time"

	"github.com/hybridsearch/hybridsearch"
)

const recordBytes = sha1.Size + 4

func hashOf(password string) string {
	sum := sha1.Sum([]byte(password))
	return string(sum[:])
}

// openHashes returns the file at url. Keep it between lookups, since it learns where keys are.
func openHashes(ctx context.Context, client *http.Client, url string) (*hybridsearch.File[string], error) {
	r, err := Open(ctx, client, url)
	if err != nil {
		return nil, err
	}
	// A request costs about as much for 64 KiB as for one record.
	config := hybridsearch.FileConfig{RecordSize: recordBytes, BlockSize: 64 << 10}
	return hybridsearch.NewFile(r, r.Size(), func(record []byte) string { return string(record[:sha1.Size]) }, config)
}

// timesSeen returns the count for each password, which is 0 if it is not in the file.
func timesSeen(ctx context.Context, f *hybridsearch.File[string], passwords []string) ([]uint32, error) {
	hashes := make([]string, len(passwords))
	counts := make([]uint32, len(passwords))
	for j, password := range passwords {
		hashes[j] = hashOf(password)
	}
	err := f.FindRecords(ctx, hashes, func(j int, record []byte) {
		counts[j] = binary.BigEndian.Uint32(record[sha1.Size:])
	})
	return counts, err
}

// madeUpFile has the passwords "secret1" to "secret<n>", each seen as often as its number says.
func madeUpFile(n int) []byte {
	records := make([][]byte, n)
	for i := range records {
		records[i] = binary.BigEndian.AppendUint32([]byte(hashOf(fmt.Sprint("secret", i+1))), uint32(i+1))
	}
	slices.SortFunc(records, bytes.Compare)
	return slices.Concat(records...)
}

func serve(data []byte, etag string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("ETag", etag)
		http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(data))
	}
}

func run(w io.Writer, args []string) error {
	if len(args) == 0 {
		server := httptest.NewServer(serve(madeUpFile(100_000), `"1"`))
		defer server.Close()
		args = []string{server.URL, "secret123", "correct horse"}
	}
	if len(args) < 2 {
		return errors.New("usage: httprange [URL PASSWORD...]")
	}
	ctx, cancel := context.WithTimeout(context.Background(), 30*time.Second)
	defer cancel()
	client := NewClient()
	defer client.CloseIdleConnections()

	f, err := openHashes(ctx, client, args[0])
	if err != nil {
		return err
	}
	counts, err := timesSeen(ctx, f, args[1:])
	if err != nil {
		return err
	}
	for j, password := range args[1:] {
		fmt.Fprintf(w, "%q has been seen %d times\n", password, counts[j])
	}
	return nil
}

func main() {
	log.SetFlags(0)
	if err := run(os.Stdout, os.Args[1:]); err != nil {
		log.Fatal("httprange: ", err)
	}
}
