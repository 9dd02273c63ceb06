package main

import (
	"debug/elf"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestReportNamesTheRoutinesThatDoNotEarnTheirPlace(t *testing.T) {
	of := func(function string, shares ...float64) comparison {
		return comparison{stretch{function: function, typ: "int64", keys: 1000}, 60, 100, shares}
	}
	text, missed := report([]comparison{of("Search", 0.5, 0.6, 0.7, 0.8), of("Search", 0.6, 0.9, 0.7, 0.8), of("SearchBytes", 0.7, 1.2, 1, 1)})
	require.NoError(t, missed)
	assert.Contains(t, text, "| `Search` | 1,000 | 60 to 60 | 100 to 100 | 0.50 to 0.60 | 0.60 to 0.90 | 0.70 to 0.70 | 0.80 to 0.80 |")

	for _, c := range []comparison{of("SearchBytes", 0.71, 0.5, 0.5, 0.5), of("Search", 0.5, 0.5, 0.5, 1)} {
		_, missed = report([]comparison{c})
		assert.ErrorContains(t, missed, c.function+" in 1000 keys of int64")
	}
}

func TestInstructionsForTheModel(t *testing.T) {
	got := forModel([]string{"bl\t0xd0460 <main.f>", "str\tx30, [sp, #-0x40]!", "blr\tx1", "str\tx1, [sp, #0x50]"})
	assert.Equal(t, "b\t#0\nsub\tsp, sp, #0x40\nstr\tx30, [sp]\nbr\tx1\nstr\tx1, [sp, #0x50]", got)
}

func TestTracedRanges(t *testing.T) {
	function := func(name string, at uint64) elf.Symbol {
		return elf.Symbol{Name: name, Info: elf.ST_INFO(elf.STB_GLOBAL, elf.STT_FUNC), Value: at, Size: 0x10}
	}
	symbols := []elf.Symbol{function("main.b", 0x20), function("main.a", 0x10), function("main.setUp", 0x30), function("main.c", 0x40), function("fmt.Print", 0x50)}
	assert.Equal(t, "0x10+0x20,0x40+0x10", tracedRanges(symbols))
}
