package storage

import (
	"fmt"
	"strings"

	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// This file checks that the keys which a File sees agree with each other. It makes no read. Once two
// keys have contradicted each other, no answer can be trusted, so the File keeps the error.

// A File checks the order of checkedKeys keys from each block that it reads. The two ends would not do:
// consecutive numbers in the wrong byte order can have ends that look right.
const checkedKeys = 16

func outOfOrder(earlier, later int) error {
	return fmt.Errorf("%w: the key at position %d is less than the one at position %d",
		order.ErrUnsorted, later, earlier)
}

// refuse makes all later searches fail with err, unless they already fail with an earlier error. It returns
// err.
func (f *File[K]) refuse(err error) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.unsorted == nil {
		f.unsorted = err
	}
	return err
}

// spanOf returns the span of a block that has just been read, or an error if the block is out of order. If
// the keys are strings, it also lets digits learn from the keys that it checks.
func (f *File[K]) spanOf(block int, data []byte, digits *alphabet) (span[K], error) {
	n := len(data) / f.RecordBytes
	start := block * f.BlockRecords
	first := f.Key(f.record(data, 0))
	last := first
	at := 0 // the position of last
	steps := min(n, checkedKeys) - 1
	for step := 1; step <= steps; step++ {
		i := int(int64(n-1) * int64(step) / int64(steps))
		key := f.Key(f.record(data, i))
		if order.Less(key, last) {
			return span[K]{}, outOfOrder(start+at, start+i)
		}
		if kind.IsString[K]() {
			digits.learn(kind.As[string](last), kind.As[string](key))
		}
		last = key
		at = i
	}
	if kind.IsString[K]() {
		// A string may share memory with something large, even with data, so copy the two ends into one allocation.
		a := kind.As[string](first)
		b := kind.As[string](last)
		var both strings.Builder
		both.Grow(len(a) + len(b))
		both.WriteString(a)
		both.WriteString(b)
		first = kind.As[K](both.String()[:len(a)])
		last = kind.As[K](both.String()[len(a):])
	}
	return span[K]{block, first, last}, nil
}

// agree returns an error if two spans contradict each other. The block of a must not be after that of b.
// A span that stands for an end of the file agrees with any.
func (f *File[K]) agree(a, b span[K]) error {
	switch {
	case a.block < 0 || b.block < 0 || b.block == f.blocks:
	case a.block < b.block && order.Less(b.first, a.last):
		return outOfOrder(f.startOf(a.block+1)-1, f.startOf(b.block))
	case a.block == b.block && !(order.Equal(a.first, b.first) && order.Equal(a.last, b.last)):
		return fmt.Errorf("%w: the keys from position %d to position %d have changed since they were read",
			order.ErrUnsorted, f.startOf(a.block), f.startOf(a.block+1)-1)
	}
	return nil
}

// agreeInRow is agree for a and b, and then for b and c.
func (f *File[K]) agreeInRow(a, b, c span[K]) error {
	if err := f.agree(a, b); err != nil {
		return err
	}
	return f.agree(b, c)
}
