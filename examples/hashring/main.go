// Hashring assigns keys to servers with a consistent-hash ring, and shows that a
// new server takes keys only for itself.
package main

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/hybridsearch/hybridsearch"
)

const pointsPerServer = 200

type point struct {
	hash   uint64
	server string
}

// A ring is points sorted by hash. It must not be empty.
type ring []point

func hash(s string) uint64 {
	sum := sha256.Sum256([]byte(s))
	return binary.BigEndian.Uint64(sum[:])
}

func newRing(servers ...string) (r ring) {
	for _, server := range servers {
		for i := range pointsPerServer {
			r = append(r, point{hash(fmt.Sprint(server, "#", i)), server})
		}
	}
	slices.SortFunc(r, func(a, b point) int { return cmp.Compare(a.hash, b.hash) })
	return r
}

// owner returns the server at the first point from key's hash on, wrapping around.
func (r ring) owner(key string) string {
	i, _ := hybridsearch.SearchField(r, hash(key), func(p *point) *uint64 { return &p.hash })
	return r[i%len(r)].server
}

func main() {
	before, after := newRing("a", "b", "c"), newRing("a", "b", "c", "d")
	load, gained := map[string]int{}, map[string]int{}
	for i := range 10_000 {
		key := fmt.Sprint("user-", i)
		was, is := before.owner(key), after.owner(key)
		load[was]++
		if is != was {
			gained[is]++
		}
	}
	fmt.Println("keys on each server:", load)
	fmt.Println("keys gained when d joins:", gained)
}
