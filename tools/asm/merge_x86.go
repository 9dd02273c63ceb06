package main

import (
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// merge shows each group the sorted keys from the last group's last answer on.
func (g *x86) merge() { g.onEachSide((*group).merge) }

func (p *group) merge() {
	const stride = 4 // sorted keys shown between one branch and the next
	pos, keys, s := p.word(p.arg("pos")), p.word(p.arg("keys")), p.word(p.arg("s"))
	lo, done, stop := p.word(p.arg("from")), p.word(op.U32(0)), p.label("stop")
	lastGroup, lastStride := p.word(p.arg("count")), p.word(p.arg("n"))
	p.SUBQ(imm(groupKeys+1), lastGroup)
	lastInStep := p.sum(at(lastStride, -groupKeys))
	p.SUBQ(imm(stride), lastStride)

	next := p.mark(p.label("group"))
	p.CMPQ(done, lastGroup)
	p.JGT(stop)
	first := indexed(keys, done, p.size)
	p.load(first)
	p.stopUnlessAscending(first, stop)

	apart := p.label("apart")
	p.CMPQ(lo, lastInStep)
	p.JGE(apart)
	p.jumpUnlessInStep(indexed(s, lo, p.size), apart)
	p.storeInStep(indexed(pos, done, 8), lo)
	p.ADDQ(imm(groupKeys), lo)
	p.ADDQ(imm(groupKeys), done)
	p.JMP(next)

	p.mark(apart)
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
	p.PREFETCHT0(indexed(s, hi, p.size).Offset(mergeAhead))
	p.ADDQ(imm(groupKeys), done)
	p.JMP(next)

	p.mark(stop)
	p.leave(done)
}

// jumpUnlessInStep jumps unless each key's answer is one place after the last one's, as
// when two series have the same rhythm. The first would be just after the key at m.
func (p *group) jumpUnlessInStep(m op.Mem, to op.LabelRef) {
	var all reg.VecVirtual
	for i, key := range p.keys {
		// For one side the comparison asks if a key comes before, and for the other if not.
		yes, no := p.mask(key, p.read(m.Offset(i*p.width))), p.mask(key, p.read(m.Offset(i*p.width+p.size)))
		if p.countsDown() {
			yes, no = no, yes
		}
		p.VPANDN(yes, no, yes)
		if i > 0 {
			p.VPAND(all, yes, yes)
		}
		all = yes
	}
	bits := p.GP32()
	p.VPMOVMSKB(all, bits)
	p.CMPL(bits, op.U32(1<<p.width-1))
	p.JNE(to)
}

// storeInStep writes to m the positions that follow lo.
func (p *group) storeInStep(m op.Mem, lo reg.Register) {
	base, steps := p.YMM(), make([]uint64, groupKeys)
	for i := range steps {
		steps[i] = uint64(i + 1)
	}
	p.VMOVQ(lo, base.AsX())
	p.VPBROADCASTQ(base.AsX(), base)
	for offset := 0; offset < 8*groupKeys; offset += 32 {
		four := p.YMM()
		p.VPADDQ(p.constant("steps", steps...).Offset(offset), base, four)
		p.VMOVUPS(four, m.Offset(offset))
	}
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
	switch {
	case p.class == float:
		bySize(p.kind, nil, nil, p.VUCOMISS, p.VUCOMISD)(sorted, p.scalar(key))
		map[bool]func(op.Op){false: p.JHI, true: p.JCC}[p.upper](to)
	case p.upper:
		p.compare(key, p.seek(sorted))
		p.jumpUnlessLess(to)
	default:
		p.compare(sorted, p.seek(key))
		p.jumpIfLess(to)
	}
}
