package main

import (
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// x86FixedKeys is how many adjacent keys the fixed steps cover at least (BenchmarkSearch).
const x86FixedKeys = cachedKeys

// An x86Bisector is the bisector for amd64.
type x86Bisector struct {
	*x86
	sought
	base, m, probe reg.GPVirtual
	mBytes         reg.GPVirtual // in the loop: m, in bytes
	stride         reg.GPVirtual // nil if the keys are adjacent
}

// bisector loads the key and the number of keys. The window is all the keys after base.
func (g *x86) bisector(base, stride reg.GPVirtual) x86Bisector {
	b := x86Bisector{
		x86:    g,
		sought: g.seek(g.arg("key")),
		base:   base,
		m:      g.word(g.arg("n")),
		probe:  g.GP64(),
		mBytes: g.GP64(),
		stride: stride,
	}
	g.INCQ(b.m)
	return b
}

func (g *x86) bisect() {
	first := g.word(g.arg("first"))
	b := g.bisector(g.sum(at(first, -g.size)), nil)
	countLess := g.countWindow(g.arg("key"), g.windowKeys())
	bisectAdjacent(b, &x86Interpolator{x86Bisector: b}, g.kind, x86FixedKeys, func() {
		g.advance(b.base, countLess(at(b.base, g.size)))
	})
	answer := g.sum(at(b.base, g.size))
	g.SUBQ(first, answer)
	g.toKeys(answer)

	found := g.address(g.ReturnIndex(1))
	end := g.label("pastTheEnd")
	g.CMPQ(answer, g.arg("n"))
	g.JEQ(end)
	g.compare(at(b.base, g.size), b.sought)
	g.SETEQ(found)
	g.leave(answer)
	g.mark(end)
	g.MOVB(imm(0), found)
	g.leave(answer)
}

func (g *x86) bisectStrided() {
	origin := g.word(g.arg("first"))
	stride := g.word(g.arg("stride"))
	g.SUBQ(stride, origin)
	b := g.bisector(g.word(origin), stride)
	bisectAtStride(b)
	g.SUBQ(origin, b.base)
	g.MOVQ(b.base, g.result())
	g.RET()
}

// toBytes sets a register to a number of keys times their stride.
func (b x86Bisector) toBytes(keys, bytes reg.Register) {
	if b.stride == nil {
		b.IMUL3Q(imm(b.size), keys, bytes)
		return
	}
	b.MOVQ(keys, bytes)
	b.IMULQ(b.stride, bytes)
}

func (b x86Bisector) setPositions(m int) { b.MOVQ(op.U32(m), b.m) }
func (b x86Bisector) moveToProbe()       { b.MOVQ(b.probe, b.base) }
func (b x86Bisector) startRounds()       { b.toBytes(b.m, b.mBytes) }

func (b x86Bisector) jumpIfOver(m int, to label) {
	b.CMPQ(b.m, imm(m))
	b.JHI(to)
}

func (b x86Bisector) jumpIfAtMost(m int, to label) {
	b.CMPQ(b.m, imm(m))
	b.JLS(to)
}

func (b x86Bisector) compareAt(keys int) {
	if b.stride == nil {
		b.probeAndCompare(at(b.base, keys*b.size))
	} else {
		b.probeAndCompare(indexed(b.base, b.stride, keys))
	}
}

func (b x86Bisector) probeLast(m int) {
	if b.stride == nil {
		b.LEAQ(indexed(b.base, b.m, b.size).Offset(-m*b.size), b.probe)
		return
	}
	b.LEAQ(at(b.m, -m), b.probe)
	b.IMULQ(b.stride, b.probe)
	b.ADDQ(b.base, b.probe)
}

func (b x86Bisector) compareProbe() { b.compare(at(b.probe, 0), b.sought) }
func (b x86Bisector) moveIfLess()   { b.x86.moveIfLess(b.probe, b.base) }

func (b x86Bisector) startRound() {
	b.MOVQ(b.mBytes, b.probe)
	b.IMUL3Q(op.U32(eighthTimes), b.m, b.m)
	b.ADDQ(op.U32(eighthRound), b.m)
	b.SHRQ(imm(eighthShift), b.m)
	b.toBytes(b.m, b.mBytes)
	four := b.GP64()
	b.IMUL3Q(imm(4), b.mBytes, four)
	b.SUBQ(four, b.probe)
	b.ADDQ(b.base, b.probe) // last, because only this waits for the round before
}

func (b x86Bisector) prefetchEighths() {
	three := b.sum(indexed(b.mBytes, b.mBytes, 2))
	for _, from := range []reg.Register{b.base, b.probe} {
		b.PREFETCHT0(indexed(from, b.mBytes, 2))
		b.PREFETCHT0(indexed(from, b.mBytes, 1))
		b.PREFETCHT0(indexed(from, three, 1))
	}
}

func (b x86Bisector) prefetchFixedEighths(eighth int, eighths ...int) {
	for _, n := range eighths {
		b.PREFETCHT0(at(b.base, n*eighth*b.size))
		b.PREFETCHT0(at(b.probe, n*eighth*b.size))
	}
}

// probeAndCompare reads the key at m itself, so that the load need not wait for probe to be set.
func (b x86Bisector) probeAndCompare(m op.Mem) {
	b.LEAQ(m, b.probe)
	b.compare(m, b.sought)
}

func (b x86Bisector) stepTo(m op.Mem) {
	b.probeAndCompare(m)
	b.moveIfLess()
}

func (b x86Bisector) stepEighths(eighths int) { b.stepTo(indexed(b.base, b.mBytes, eighths)) }

func (b x86Bisector) halve() {
	half := b.word(b.m)
	b.SHRQ(imm(1), half)
	b.SUBQ(half, b.m)
	if b.stride == nil {
		b.stepTo(indexed(b.base, half, b.size))
		return
	}
	b.IMULQ(b.stride, half)
	b.stepTo(indexed(b.base, half, 1))
}

func (b x86Bisector) prefetchKeys(keys int) {
	if b.stride == nil {
		for _, offset := range b.lines(keys) {
			b.PREFETCHT0(at(b.base, b.size+offset))
		}
		return
	}
	b.LEAQ(indexed(b.base, b.stride, 1), b.probe)
	b.PREFETCHT0(at(b.probe, 0))
	b.PREFETCHT0(indexed(b.probe, b.stride, 1))
	b.PREFETCHT0(indexed(b.probe, b.stride, 2))
}
