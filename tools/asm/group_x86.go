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
		if !g.wide {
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
	v := p.vector(p.width)
	p.VMOVUPS(m, v)
	return v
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

// show counts the sorted key at m. With AVX-512 it needs ones, which has all bits set.
func (p *group) show(m op.Mem, ones reg.VecVirtual) {
	add := bySize(p.kind, p.VPADDB, p.VPADDW, p.VPADDD, p.VPADDQ)
	sub := bySize(p.kind, p.VPSUBB, p.VPSUBW, p.VPSUBD, p.VPSUBQ)
	sorted := p.flip(p.broadcast(m, p.width), p.signs)
	for i, key := range p.keys {
		a, b, count := op.Op(key), sorted, sub
		if p.countsDown() {
			a, b, count = b, a, add
		}
		var mask reg.Register
		switch {
		case p.upper && p.class == float:
			if mask = p.vector(p.width); p.wide {
				mask = p.K()
			}
			p.compareFloats(predicateOrderedGE, b, a, mask)
		case p.wide:
			mask = p.greaterBits(a, b, p.class)
		default:
			mask = p.greater(a, b)
		}
		if p.wide {
			count(ones, p.counts[i], mask, p.counts[i])
		} else {
			count(mask, p.counts[i], p.counts[i])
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
	if p.wide {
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

// merge shows each group the sorted keys from the last group's last answer on.
func (g *x86) merge() { g.onEachSide((*group).merge) }

func (p *group) merge() {
	const stride = 4 // sorted keys shown between one branch and the next
	pos, keys, s := p.word(p.arg("pos")), p.word(p.arg("keys")), p.word(p.arg("s"))
	lo, done, stop := p.word(p.arg("from")), p.word(op.U32(0)), p.label("stop")
	lastGroup, lastStride := p.word(p.arg("count")), p.word(p.arg("n"))
	p.SUBQ(imm(groupKeys+1), lastGroup)
	p.SUBQ(imm(stride), lastStride)

	next := p.mark(p.label("group"))
	p.CMPQ(done, lastGroup)
	p.JGT(stop)
	first := indexed(keys, done, p.size)
	p.load(first)
	p.stopUnlessAscending(first, stop)
	hi, limit := p.word(lo), p.sum(at(lo, mergeReach-stride))
	p.CMPQ(limit, lastStride)
	p.CMOVQGT(lastStride, limit)

	loop := p.mark(p.label("show"))
	p.CMPQ(hi, limit)
	p.JGT(stop)
	for j := range stride {
		p.show(indexed(s, hi, p.size).Offset(j*p.size), nil)
	}
	p.ADDQ(imm(stride), hi)
	p.jumpIfBefore(indexed(s, hi, p.size).Offset(-p.size), first.Offset((groupKeys-1)*p.size), loop)

	// The next group starts from a register, never from what the caller can write.
	last := p.YMM()
	p.VPERMQ(imm(3), p.store(indexed(pos, done, 8), lo, hi), last)
	p.VMOVQ(last.AsX(), lo)
	p.PREFETCHT0(indexed(s, hi, p.size).Offset(2048))
	p.ADDQ(imm(groupKeys), done)
	p.JMP(next)

	p.mark(stop)
	p.leave(done)
}

// stopUnlessAscending jumps if a key of the group at m is NaN, or is greater than
// the key after it.
func (p *group) stopUnlessAscending(m op.Mem, stop op.LabelRef) {
	var falls reg.VecVirtual
	for i, key := range p.keys {
		after, mask := p.flip(m.Offset(i*p.width+p.size), p.signs), p.vector(p.width)
		if p.class == float {
			p.compareFloats(predicateNotLessOrEqual, after, key, mask)
		} else {
			mask = p.greater(key, after)
		}
		if i > 0 {
			p.VPOR(falls, mask, mask)
		}
		falls = mask
	}
	p.VPTEST(falls, falls)
	p.JNE(stop)
}

// jumpIfBefore jumps if the key at sorted comes before the answer for that at key.
func (p *group) jumpIfBefore(sorted, key op.Mem, to op.LabelRef) {
	if p.class == float {
		x := p.XMM()
		bySize(p.kind, nil, nil, p.VMOVSS, p.VMOVSD)(key, x)
		bySize(p.kind, nil, nil, p.VUCOMISS, p.VUCOMISD)(sorted, x)
		map[bool]func(op.Op){false: p.JHI, true: p.JCC}[p.upper](to)
	} else if p.upper {
		p.compare(key, p.seek(sorted))
		p.jumpUnlessLess(to)
	} else {
		p.compare(sorted, p.seek(key))
		p.jumpIfLess(to)
	}
}
