package main

import "github.com/mmcloughlin/avo/reg"

// From aheadPointers on, what they lead to is seldom all in cache (BenchmarkPointers).
const aheadPointers = 2048

// bisectPointers searches keys that each lie an offset past a pointer. A nil one faults, which
// the runtime turns into the usual panic.
func (g *x86) bisectPointers() {
	key, offset := g.seek(g.arg("key")), g.word(g.arg("offset"))
	pointerAt := func(pointer, index reg.Register) reg.GPVirtual {
		return g.word(indexed(pointer, index, 8))
	}

	// Invariant: the answer is one of the m positions that follow the pointer at before.
	before, m := g.sum(at(g.word(g.arg("first")), -8)), g.sum(at(g.word(g.arg("n")), 1))
	halve := func(m reg.Register) reg.GPVirtual {
		half := g.word(m)
		g.SHRQ(imm(1), half)
		g.SUBQ(half, m)
		return half
	}

	plain := g.label("plain")
	g.CMPQ(m, imm(aheadPointers))
	g.JCS(plain)

	// Each step prefetches the keys of both next probes, and the pointers of the four after.
	ahead := g.mark(g.label("ahead"))
	half := halve(m)
	probe, rest := g.sum(indexed(before, half, 8)), g.word(m)
	second := halve(rest)
	g.SHRQ(imm(1), rest)
	for _, window := range []reg.Register{before, probe} {
		g.PREFETCHT0(indexed(pointerAt(window, second), offset, 1))
		g.PREFETCHT0(indexed(window, rest, 8))
		g.PREFETCHT0(indexed(g.sum(indexed(window, second, 8)), rest, 8))
	}
	g.compare(indexed(g.word(at(probe, 0)), offset, 1), key)
	g.moveIfLess(probe, before)
	g.CMPQ(m, imm(2))
	g.JHI(ahead)

	g.mark(plain)
	half = halve(m)
	probe = g.sum(indexed(before, half, 8))
	g.compare(indexed(pointerAt(before, half), offset, 1), key)
	g.moveIfLess(probe, before)
	g.CMPQ(m, imm(1))
	g.JHI(plain)

	g.SUBQ(g.arg("first"), before)
	g.SARQ(imm(3), before)
	g.INCQ(before)
	g.MOVQ(before, g.result())
	g.RET()
}
