package arch

import (
	"strings"

	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// MatchKeys is the most keys of list a that one call of Match takes.
const MatchKeys = 1024

// Marks is a bitmap: bit k%64 of word k/64 stands for key k.
type Marks [MatchKeys / 64]uint64

// MatchGroup returns the number of keys from list a that Match compares at once.
func MatchGroup[E Key]() int {
	if kind.SizeOf[E]() <= 2 {
		return 16
	}
	return 8
}

// Match walks through a and b, and sets a bit in marks for each key of a that is in b. Marks must be clear on
// entry. The marks are final for a[:done], which may be empty, and every key of b[:passed] is less than the
// remaining keys of a. Match stops shortly before the end of either list.
func Match[E Key](marks *Marks, a, b []E) (done, passed int) {
	// Bound the work of one call.
	a = a[:min(len(a), MatchKeys+1)]
	b = b[:min(len(b), 16*MatchKeys)]
	if kind.IsString[E]() {
		return matchStrings(marks, StridedOf(a).Strings().Slice(), StridedOf(b).Strings().Slice())
	}
	return match(marks, a, b)
}

func matchGo[E Key](marks *Marks, a, b []E) (done, passed int) {
	word := uint64(0)
	for ; done+1 < len(a) && passed+4 <= len(b); done++ {
		// Skip four keys of b at a time, so that for most keys of a the loop ends at once.
		key := a[done]
		for b[passed+3] < key {
			passed += 4
			if passed+4 > len(b) {
				return done, passed
			}
		}
		passed += count3(data(b[passed:]), kind.SizeOf[E](), key)
		if done%64 == 0 {
			word = 0
		}
		word |= uint64(order.OneIf(load[E](data(b), passed*kind.SizeOf[E]()) == key)) << (done & 63)
		marks[done>>6] = word
	}
	return done, passed
}

// matchStrings is Match with two pointers, and one call to compare in each step.
//
//go:noinline
func matchStrings(marks *Marks, a, b []string) (done, passed int) {
	for done+1 < len(a) && passed < len(b) {
		switch c := strings.Compare(a[done], b[passed]); {
		case c < 0:
			done++
		case c > 0:
			passed++
		default:
			marks[done>>6] |= 1 << (done & 63)
			done++
			if !kind.Same(a[done-1], a[done]) {
				passed++
			}
		}
	}
	return done, passed
}

// AgreeKeys bounds how many keys one call of Agree passes.
const AgreeKeys = 16 * MatchKeys

// Agree returns the length of the longest prefix that a and b share, but stops after AgreeKeys
// keys. Its assembly makes joins of nearly equal lists up to 1.7 times as fast.
//
//go:noinline
func Agree[E Key](a, b []E) (i int) {
	n := min(len(a), len(b), AgreeKeys)
	if size := kind.SizeOf[E](); agreeKinds != 0 && useAssembly && !kind.IsString[E]() {
		// The routine compares bytes, so it stops at -0 beside +0. The last loop goes on from there.
		i = int(uint(agreeUint8(data(a), data(b), n*size)) / uint(size))
	} else {
		for ; i+4 <= n; i += 4 {
			x, y := (*[4]E)(a[i:]), (*[4]E)(b[i:])
			if x[0] != y[0] || x[1] != y[1] || x[2] != y[2] || x[3] != y[3] {
				break
			}
		}
	}
	for i < n && a[i] == b[i] {
		i++
	}
	return i
}
