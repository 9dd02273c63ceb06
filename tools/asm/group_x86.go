package main

import (
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A group is groupKeys keys sought, in vectors. Sorted keys are shown to it one at
// a time, and it counts in each lane those that come before the lane's answer.
type group struct {
	*x86
	upper        bool
	width        int // of a vector, in bytes
	signs        reg.VecVirtual
	keys, counts []reg.VecVirtual
}

// onEachSide writes body for lower and for upper bounds, and the branch between
// them. The body must end with a return.
func (g *x86) onEachSide(body func(*group)) {
	upper := g.label("upper")
	side := func(upper bool) {
		width := g.vectorBytes(groupKeys * g.size)
		p := &group{x86: g, upper: upper, width: width}
		if !g.avx512 {
			p.signs = g.signs(width)
		}
		body(p)
	}
	g.CMPB(g.arg("upper"), imm(0))
	g.JNE(upper)
	side(false)
	g.mark(upper)
	side(true)
}

// read returns the vector at m, ready to compare.
func (p *group) read(m op.Mem) reg.VecVirtual {
	if p.signs != nil {
		return p.flip(m, p.signs).(reg.VecVirtual)
	}
	return p.x86.read(m, p.width)
}

// load starts on the keys at m.
func (p *group) load(m op.Mem) {
	p.keys, p.counts = nil, nil
	for offset := 0; offset < groupKeys*p.size; offset += p.width {
		zero := p.vector(p.width)
		p.VXORPS(zero, zero, zero)
		p.keys, p.counts = append(p.keys, p.read(m.Offset(offset))), append(p.counts, zero)
	}
}

// countsDown reports whether the lanes count, as negative numbers, the keys that do
// not come before the answer. That is because AVX2 has no ">=" for integers.
func (p *group) countsDown() bool { return p.upper && p.class != float }

// mask compares with AVX2. It has all bits set in the lanes that count sorted.
func (p *group) mask(keys, sorted reg.VecVirtual) reg.VecVirtual {
	switch {
	case p.countsDown():
		return p.greater(sorted, keys)
	case p.upper:
		mask := p.vector(p.width)
		p.compareFloats(predicateOrderedGE, sorted, keys, mask)
		return mask
	}
	return p.greater(keys, sorted)
}

// maskBits is mask for AVX-512.
func (p *group) maskBits(keys, sorted reg.VecVirtual) reg.OpmaskVirtual {
	switch {
	case p.countsDown():
		return p.greaterBits(sorted, keys, p.class)
	case p.upper:
		k := p.K()
		p.compareFloats(predicateOrderedGE, sorted, keys, k)
		return k
	}
	return p.greaterBits(keys, sorted, p.class)
}

// show counts the sorted key at m. With AVX-512 it needs ones, which has all bits set.
func (p *group) show(m op.Mem, ones reg.VecVirtual) {
	count := bySize(p.kind, p.VPSUBB, p.VPSUBW, p.VPSUBD, p.VPSUBQ)
	if p.countsDown() {
		count = bySize(p.kind, p.VPADDB, p.VPADDW, p.VPADDD, p.VPADDQ)
	}
	sorted := p.flip(p.broadcast(m, p.width), p.signs).(reg.VecVirtual)
	for i, keys := range p.keys {
		if p.avx512 {
			count(ones, p.counts[i], p.maskBits(keys, sorted), p.counts[i])
		} else {
			count(p.mask(keys, sorted), p.counts[i], p.counts[i])
		}
	}
}

// store writes the answers to m, and returns the last four. The keys shown were
// those from position lo up to hi, at most 128.
func (p *group) store(m op.Mem, lo, hi reg.Register) (four reg.VecVirtual) {
	widen := bySize(p.kind, p.VPMOVZXBQ, p.VPMOVZXWQ, p.VPMOVZXDQ, nil)
	if p.countsDown() {
		lo, widen = hi, bySize(p.kind, p.VPMOVSXBQ, p.VPMOVSXWQ, p.VPMOVSXDQ, nil)
	}
	outBytes := p.vectorBytes(8 * groupKeys)
	base := p.vector(outBytes)
	p.VMOVQ(lo, base.AsX())
	p.VPBROADCASTQ(base.AsX(), base)
	for lane := 0; lane < groupKeys; lane += outBytes / 8 {
		four = p.counts[lane*p.size/p.width]
		if p.size < 8 {
			part := p.bytesFrom(four, lane*p.size%p.width, outBytes/8*p.size)
			four = p.vector(outBytes)
			widen(part, four)
		}
		p.VPADDQ(base, four, four)
		p.VMOVUPS(four, m.Offset(8*lane))
	}
	return four
}

// bytesFrom returns a register that starts with n bytes of v, from offset on.
func (p *group) bytesFrom(v reg.VecVirtual, offset, n int) reg.Register {
	if n == 32 {
		upper := p.YMM()
		if offset == 0 {
			return v.AsY()
		}
		p.VEXTRACTI64X4(imm(1), v, upper)
		return upper
	}
	x := v.AsX()
	if offset >= 16 {
		x = p.XMM()
		p.VEXTRACTI128(imm(1), v, x)
	}
	if offset%16 > 0 {
		shifted := p.XMM()
		p.VPSRLDQ(imm(offset%16), x, shifted)
		return shifted
	}
	return x
}

// tally shows every sorted key to every group.
func (g *x86) tally() {
	g.atEachLevel(func() { g.onEachSide((*group).tally) })
}

func (p *group) tally() {
	pos, keys, left := p.word(p.arg("pos")), p.word(p.arg("keys")), p.word(p.arg("count"))
	n, zero := p.word(p.arg("n")), p.word(op.U32(0))
	end := p.sum(indexed(p.word(p.arg("s")), n, p.size))
	var ones reg.VecVirtual
	if p.avx512 {
		ones = p.broadcast(p.constant("ones", 1<<64-1), p.width)
	}

	next := p.mark(p.label("group"))
	p.load(at(keys, 0))
	i := p.word(n)
	p.NEGQ(i)
	loop := p.mark(p.label("show"))
	p.show(indexed(end, i, p.size), ones)
	p.INCQ(i)
	p.JNE(loop)
	p.store(at(pos, 0), zero, n)
	p.ADDQ(imm(groupKeys*p.size), keys)
	p.ADDQ(imm(groupKeys*8), pos)
	p.SUBQ(imm(groupKeys), left)
	p.JHI(next)
	p.VZEROUPPER()
	p.RET()
}
