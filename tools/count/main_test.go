package main

import (
	"debug/elf"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestReportNamesTheRoutinesThatSaveNothing(t *testing.T) {
	of := func(instructions ...int) (all []stretch) {
		for _, n := range instructions {
			all = append(all, stretch{function: "Search", typ: "int64", keys: 1000, instructions: n})
		}
		return all
	}
	text, missed := report(of(50, 99), of(100, 100))
	require.NoError(t, missed)
	assert.Contains(t, text, "| `Search` | 0.50 to 0.99 |")
	_, missed = report(of(50, 100), of(100, 100))
	assert.ErrorContains(t, missed, "Search in 1000 keys of int64")
}

func TestTracedRanges(t *testing.T) {
	function := func(name string, at uint64) elf.Symbol {
		return elf.Symbol{Name: name, Info: elf.ST_INFO(elf.STB_GLOBAL, elf.STT_FUNC), Value: at, Size: 0x10}
	}
	symbols := []elf.Symbol{function("main.b", 0x20), function("main.a", 0x10), function("main.setUp", 0x30), function("main.c", 0x40), function("fmt.Print", 0x50)}
	assert.Equal(t, "0x10+0x20,0x40+0x10", tracedRanges(symbols))
}
