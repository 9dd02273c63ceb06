package hybridsearch_test

import (
	"flag"
	"log"
	"os"
	"testing"
)

// TestMain changes the defaults of some flags. The command line still wins.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{
		"rapid.seed":       "1",
		"rapid.nofailfile": "true",
		// There are hundreds of benchmarks, and this is still 100,000 lookups each.
		"test.benchtime": "100ms",
	} {
		if err := flag.Set(name, value); err != nil {
			log.Fatal(err)
		}
	}
	os.Exit(m.Run())
}
