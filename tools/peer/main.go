// Peer times the library beside other people's code, and prints the tables for docs/performance.md. It is run by
// hand from the repository's root:
//
//	go -C tools run ./peer [-keys FOLDER] [-lists FOLDER] [-write]
//
// With -keys it times searches beside Rust's slice::partition_point, which needs rustc. With -lists it times
// joins beside RoaringBitmap/roaring.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"

	"github.com/hybridsearch/hybridsearch/tools/internal/page"
)

const rounds = 21

var (
	keys  = flag.String("keys", "", "a `folder` of real key files, relative to tools/")
	lists = flag.String("lists", "", "a `folder` of zip files of real lists, likewise")
	write = flag.Bool("write", false, "update docs/performance.md")
)

func main() {
	log.SetFlags(0)
	flag.Parse()
	if err := run(); err != nil {
		log.Fatal("peer: ", err)
	}
}

func run() (err error) {
	if *keys == "" && *lists == "" {
		return errors.New("give -keys, -lists or both")
	}
	sections := map[string]string{}
	if *keys != "" {
		sections["peer"], err = besideRust(*keys)
		if err != nil {
			return err
		}
	}
	if *lists != "" {
		sections["roaring"], err = besideRoaring(*lists)
		if err != nil {
			return err
		}
	}
	fmt.Print(sections["peer"], sections["roaring"])
	if !*write {
		return nil
	}
	return page.Fill("../docs/performance.md", sections)
}
