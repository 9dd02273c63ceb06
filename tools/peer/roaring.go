package main

import (
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"github.com/RoaringBitmap/roaring/v2"

	hs "github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/bench"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
	"github.com/hybridsearch/hybridsearch/tools/internal/page"
)

// An operation joins some lists in a row, with each library. Both functions return the number of values.
type operation struct {
	name    string
	lists   int
	ours    func(dst []uint32, lists [][]uint32) int
	roaring func(bitmaps []*roaring.Bitmap) uint64
}

var operations = []operation{
	{
		"Speed of `Intersect`, beside `And`", 2,
		func(dst []uint32, l [][]uint32) int { return len(hs.Intersect(dst, l[0], l[1])) },
		func(b []*roaring.Bitmap) uint64 { return roaring.And(b[0], b[1]).GetCardinality() },
	},
	{
		"Speed of `IntersectCount`, beside `AndCardinality`", 2,
		func(_ []uint32, l [][]uint32) int { return hs.IntersectCount(l[0], l[1]) },
		func(b []*roaring.Bitmap) uint64 { return b[0].AndCardinality(b[1]) },
	},
	{
		"Speed of `Union` of two, beside `Or`", 2,
		func(dst []uint32, l [][]uint32) int { return len(hs.Union(dst, l...)) },
		func(b []*roaring.Bitmap) uint64 { return roaring.Or(b[0], b[1]).GetCardinality() },
	},
	{
		"Speed of `Union` of 16, beside `FastOr`", 16,
		func(dst []uint32, l [][]uint32) int { return len(hs.Union(dst, l...)) },
		func(b []*roaring.Bitmap) uint64 { return roaring.FastOr(b...).GetCardinality() },
	},
}

// A collection is the same lists in both forms.
type collection struct {
	lists   [][]uint32
	bitmaps []*roaring.Bitmap
	dst     []uint32 // has room for all the keys
}

func newCollection(lists [][]uint32) collection {
	c := collection{lists: lists, dst: slices.Concat(lists...)[:0]}
	for _, list := range lists {
		bitmap := roaring.BitmapOf(list...)
		bitmap.RunOptimize()
		c.bitmaps = append(c.bitmaps, bitmap)
	}
	return c
}

// memory returns the bytes of the lists over those of the bitmaps, as Roaring counts them.
func (c collection) memory() float64 {
	var ours, theirs uint64
	for i, list := range c.lists {
		ours += 4 * uint64(len(list))
		theirs += c.bitmaps[i].GetSizeInBytes()
	}
	return float64(ours) / float64(theirs)
}

// race returns the median of Roaring's time over ours, for op on every run of lists.
func (c collection) race(op operation) (float64, error) {
	runtime.GC()
	var ratios []float64
	for range rounds {
		var ours, theirs uint64
		start := time.Now()
		for k := op.lists; k <= len(c.lists); k++ {
			ours += uint64(op.ours(c.dst, c.lists[k-op.lists:k]))
		}
		middle := time.Now()
		for k := op.lists; k <= len(c.lists); k++ {
			theirs += op.roaring(c.bitmaps[k-op.lists : k])
		}
		ratios = append(ratios, float64(time.Since(middle))/float64(middle.Sub(start)))
		if ours != theirs {
			return 0, fmt.Errorf("%s: %d values, where Roaring has %d", op.name, ours, theirs)
		}
	}
	return bench.Median(ratios), nil
}

// besideRoaring returns the table for the zip files of lists in a folder.
func besideRoaring(folder string) (string, error) {
	paths, err := filepath.Glob(filepath.Join(folder, "*.zip"))
	if err != nil || len(paths) == 0 {
		return "", fmt.Errorf("%s has no zip files of lists", folder)
	}
	speeds := make([][]float64, len(operations))
	var memory []float64
	for _, path := range paths {
		lists, err := keyset.ReadLists[uint32](path)
		if err != nil {
			return "", err
		}
		c := newCollection(lists)
		memory = append(memory, c.memory())
		for i, op := range operations {
			speed, err := c.race(op)
			if err != nil {
				return "", fmt.Errorf("%s: %w", path, err)
			}
			speeds[i] = append(speeds[i], speed)
		}
	}
	rows := [][]string{{"Figure", "Times Roaring's", "Over the data"}}
	for i, op := range operations {
		rows = append(rows, rowOf(op.name, speeds[i]))
	}
	rows = append(rows, rowOf("Memory of the lists", memory))
	return fmt.Sprintf("%s\nMeasured on %s, in %d rounds.\n", page.Table(1, rows), page.Machine(), rounds), nil
}

// rowOf returns a row with the geometric mean of values, and their range.
func rowOf(name string, values []float64) []string {
	mean := fmt.Sprintf("%.2f", bench.GeometricMean(values))
	return []string{name, mean, fmt.Sprintf("%.2f to %.2f", slices.Min(values), slices.Max(values))}
}
