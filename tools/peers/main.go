// Peers times the library beside what a user of another language would call: Rust's
// partition_point, C++'s std::lower_bound, std::set_intersection and std::set_union, and
// NumPy's searchsorted. It checks their answers, and leaves out those whose tools it cannot find.
//
// Usage, from the repository's root:
//
//	go -C tools run ./peers [-keys FOLDER] [-lists FOLDER] [-write]
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/hybridsearch/hybridsearch/internal/bench"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
	"github.com/hybridsearch/hybridsearch/tools/internal/page"
)

var (
	keys  = flag.String("keys", "", "a `folder` of real key files, relative to tools/")
	lists = flag.String("lists", "", "a `folder` of zip files of real lists, likewise")
	write = flag.Bool("write", false, "update docs/performance.md")
)

func main() {
	log.SetFlags(0)
	flag.Parse()
	if err := run(); err != nil {
		log.Fatal("peers: ", err)
	}
}

func run() (err error) {
	sets, err := bench.KeyFiles(*keys)
	collections, listErr := bench.ListFiles(*lists)
	if err := errors.Join(err, listErr); err != nil {
		return err
	}
	if sets == nil {
		sets = bench.Generated("int64", keyset.EvenAndSkewed, 50_000, 1_000_000)
	}
	dir, err := os.MkdirTemp("", "peers")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	w, versions, err := newWorkshop(dir, rust, cpp, numpy)
	if err != nil {
		return err
	}

	searches, err := w.table("Keys", sets, searchers)
	if err != nil {
		return err
	}
	joins, err := w.table("Lists", append(collections, bench.Words(200_000)), joiners)
	if err != nil {
		return err
	}
	unions, err := w.table("Lists", append(collections, bench.Words(200_000)), uniters)
	if err != nil {
		return err
	}
	text := fmt.Sprintf("%s\n%s\n%s\nMeasured on %s, in %d rounds.\n\n- %s\n", searches, joins, unions, page.Machine(), rounds, strings.Join(versions, "\n- "))
	if fmt.Print(text); *write {
		return page.Fill("../docs/performance.md", map[string]string{"peers": text})
	}
	return nil
}
