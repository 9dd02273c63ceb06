package bench

import (
	"cmp"
	"slices"
)

// This file has the joins as a careful programmer would write them.

// gallop returns the lower bound of key, which must not be before lo.
func gallop[E cmp.Ordered](s []E, key E, lo int) int {
	hi := lo
	for step := 1; hi < len(s) && s[hi] < key; step *= 2 {
		lo = hi + 1
		hi += step
	}
	hi = min(hi, len(s))
	for lo < hi {
		mid := int(uint(lo+hi) >> 1)
		if s[mid] < key {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo
}

// The baselines use two pointers, or gallop if one list is gallopRatio times as long as the other.
// They test for less before equal, which is the faster order on real lists, where matches are few.
// After a match they move on in b by step, which is 1 for sets, and 0 if a may repeat the key.
const gallopRatio = 32

func handIntersect[E cmp.Ordered](dst, a, b []E, step int) []E {
	var i, j int
	switch {
	case len(b) >= gallopRatio*len(a):
		for ; i < len(a) && j < len(b); i++ {
			j = gallop(b, a[i], j)
			if j < len(b) && b[j] == a[i] {
				dst = append(dst, a[i])
			}
		}
	case len(a) >= gallopRatio*len(b):
		for ; i < len(a) && j < len(b); j++ {
			for i = gallop(a, b[j], i); i < len(a) && a[i] == b[j]; i++ {
				dst = append(dst, a[i])
			}
		}
	default:
		for i < len(a) && j < len(b) {
			switch {
			case a[i] < b[j]:
				i++
			case a[i] != b[j]:
				j++
			default:
				dst = append(dst, a[i])
				i++
				j += step
			}
		}
	}
	return dst
}

func handCount[E cmp.Ordered](a, b []E, step int) (n int) {
	var i, j int
	switch {
	case len(b) >= gallopRatio*len(a):
		for ; i < len(a) && j < len(b); i++ {
			j = gallop(b, a[i], j)
			if j < len(b) && b[j] == a[i] {
				n++
			}
		}
	case len(a) >= gallopRatio*len(b):
		for ; i < len(a) && j < len(b); j++ {
			for i = gallop(a, b[j], i); i < len(a) && a[i] == b[j]; i++ {
				n++
			}
		}
	default:
		for i < len(a) && j < len(b) {
			switch {
			case a[i] < b[j]:
				i++
			case a[i] != b[j]:
				j++
			default:
				n++
				i++
				j += step
			}
		}
	}
	return n
}

// handMatches returns sumOfPairs of the matches.
func handMatches[E cmp.Ordered](a, b []E, step int) (sum int) {
	var i, j int
	switch {
	case len(b) >= gallopRatio*len(a):
		for ; i < len(a) && j < len(b); i++ {
			j = gallop(b, a[i], j)
			if j < len(b) && b[j] == a[i] {
				sum += i + 3*j
			}
		}
	case len(a) >= gallopRatio*len(b):
		for ; i < len(a) && j < len(b); j++ {
			for i = gallop(a, b[j], i); i < len(a) && a[i] == b[j]; i++ {
				sum += i + 3*j
			}
		}
	default:
		for i < len(a) && j < len(b) {
			switch {
			case a[i] < b[j]:
				i++
			case a[i] != b[j]:
				j++
			default:
				sum += i + 3*j
				i++
				j += step
			}
		}
	}
	return sum
}

func handIntersects[E cmp.Ordered](a, b []E) bool {
	if len(a) >= gallopRatio*len(b) || len(b) >= gallopRatio*len(a) {
		return gallopIntersects(a, b)
	}
	for i, j := 0, 0; i < len(a) && j < len(b); {
		switch {
		case a[i] < b[j]:
			i++
		case a[i] != b[j]:
			j++
		default:
			return true
		}
	}
	return false
}

// gallopIntersects gallops in whichever list is behind.
func gallopIntersects[E cmp.Ordered](a, b []E) bool {
	for i, j := 0, 0; i < len(a) && j < len(b); {
		switch {
		case a[i] < b[j]:
			i = gallop(a, b[j], i+1)
		case a[i] > b[j]:
			j = gallop(b, a[i], j+1)
		default:
			return true
		}
	}
	return false
}

func handDifference[E cmp.Ordered](dst, a, b []E, step int) []E {
	var i, j int
	switch {
	case len(b) >= gallopRatio*len(a):
		for ; i < len(a) && j < len(b); i++ {
			j = gallop(b, a[i], j)
			if j == len(b) || b[j] != a[i] {
				dst = append(dst, a[i])
			}
		}
	case len(a) >= gallopRatio*len(b):
		for ; i < len(a) && j < len(b); j++ {
			end := gallop(a, b[j], i)
			dst = append(dst, a[i:end]...)
			i = end
			for i < len(a) && a[i] == b[j] {
				i++
			}
		}
	default:
		for i < len(a) && j < len(b) {
			switch {
			case a[i] < b[j]:
				dst = append(dst, a[i])
				i++
			case a[i] != b[j]:
				j++
			default:
				i++
				j += step
			}
		}
	}
	return append(dst, a[i:]...)
}

// handIntersectAll filters the shortest list through each of the others. There must be two lists or more.
func handIntersectAll[E cmp.Ordered](dst []E, lists [][]E, step int) []E {
	var room [20][]E
	lists = append(room[:0], lists...)
	slices.SortFunc(lists, func(a, b []E) int { return len(a) - len(b) })
	dst = handIntersect(dst, lists[0], lists[1], step)
	for i := 2; i < len(lists) && len(dst) > 0; i++ {
		dst = handIntersect(dst[:0], dst, lists[i], step)
	}
	if step == 0 {
		return slices.Compact(dst)
	}
	return dst
}

// leapfrog appends the first limit values that are in all the lists, or all of those if limit is 0. Each list in
// turn gallops to the greatest key so far. At has room for a position in each list.
func leapfrog[E cmp.Ordered](dst []E, lists [][]E, at []int, limit int) []E {
	if len(lists[0]) == 0 {
		return dst
	}
	clear(at)
	key := lists[0][0]
	agreed := 0 // how many lists in a row have key
	for {
		for i, list := range lists {
			j := gallop(list, key, at[i])
			if j == len(list) {
				return dst
			}
			if list[j] != key {
				key = list[j]
				agreed = 0
			}
			agreed++
			if agreed == len(lists) {
				dst = append(dst, key)
				for j < len(list) && list[j] == key {
					j++
				}
				if j == len(list) || len(dst) == limit {
					return dst
				}
				key = list[j]
				agreed = 1
			}
			at[i] = j
		}
	}
}

// handUnion keeps the repeats that a list has.
func handUnion[E cmp.Ordered](dst, a, b []E) []E {
	var i, j int
	for i < len(a) && j < len(b) {
		switch {
		case a[i] < b[j]:
			dst = append(dst, a[i])
			i++
		case a[i] != b[j]:
			dst = append(dst, b[j])
			j++
		default:
			dst = append(dst, a[i])
			i++
			j++
		}
	}
	return append(append(dst, a[i:]...), b[j:]...)
}

func sortUnion[E cmp.Ordered](dst []E, lists [][]E) []E {
	for _, list := range lists {
		dst = append(dst, list...)
	}
	slices.Sort(dst)
	return slices.Compact(dst)
}

// heapUnion keeps the lists in a binary heap, by their next keys. Heap is empty, and has room for them.
func heapUnion[E cmp.Ordered](dst []E, lists, heap [][]E) []E {
	for _, list := range lists {
		if len(list) > 0 {
			heap = append(heap, list)
		}
	}
	for i := len(heap)/2 - 1; i >= 0; i-- {
		siftList(heap, i)
	}
	for len(heap) > 0 {
		if key := heap[0][0]; len(dst) == 0 || dst[len(dst)-1] != key {
			dst = append(dst, key)
		}
		heap[0] = heap[0][1:]
		if len(heap[0]) == 0 {
			heap[0] = heap[len(heap)-1]
			heap = heap[:len(heap)-1]
		}
		siftList(heap, 0)
	}
	return dst
}

// siftList moves heap[i] down to its place.
func siftList[E cmp.Ordered](heap [][]E, i int) {
	for child := 2*i + 1; child < len(heap); child = 2*i + 1 {
		if child+1 < len(heap) && heap[child+1][0] < heap[child][0] {
			child++
		}
		if heap[i][0] <= heap[child][0] {
			return
		}
		heap[i], heap[child] = heap[child], heap[i]
		i = child
	}
}
