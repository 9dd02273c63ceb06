package main

import (
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

//	merge(pos, s, keys, lo):
//		for each group of 16 keys, while they ascend:
//			if their answers are the 16 positions after lo: store those, lo += 16, and go on
//			counts, hi = 0, lo
//			repeat: count the next 4 keys from s[hi] on, as tally does; hi += 4
//			until s[hi-1] has reached the group's greatest key, or stop if that takes over mergeReach keys
//			store lo + counts in pos; lo = the last of those
//		return how many keys are done

// merge compares each group with the sorted keys, from the last answer of the group before.
func (g *x86) merge() { g.onEachSide((*group).merge) }

func (p *group) merge() {
	const stride = 4 // sorted keys compared between one branch and the next
	pos := p.word(p.arg("pos"))
	keys := p.word(p.arg("keys"))
	s := p.word(p.arg("s"))
	lo := p.word(p.arg("from"))
	done := p.word(op.U32(0))
	stop := p.label("stop")
	lastGroup := p.word(p.arg("count"))
	lastStride := p.word(p.arg("n"))
	p.SUBQ(imm(groupKeys+1), lastGroup)
	lastInStep := p.sum(at(lastStride, -groupKeys))
	p.SUBQ(imm(stride), lastStride)

	next := p.mark(p.label("group"))
	p.CMPQ(done, lastGroup)
	p.JGT(stop)
	first := indexed(keys, done, p.size)
	p.load(first)
	p.stopUnlessAscending(first, stop)
	greatest := p.greatestKey(first.Offset((groupKeys-1)*p.size), stop)
	p.start(nil)

	apart := p.label("apart")
	p.CMPQ(lo, lastInStep)
	p.JGE(apart)
	p.jumpUnlessInStep(indexed(s, lo, p.size), apart)
	p.storeInStep(indexed(pos, done, 8), lo)
	p.ADDQ(imm(groupKeys), lo)
	p.ADDQ(imm(groupKeys), done)
	p.JMP(next)

	p.mark(apart)
	hi := p.word(lo)
	limit := p.sum(at(lo, mergeReach-stride))
	p.CMPQ(limit, lastStride)
	p.CMOVQGT(lastStride, limit)

	loop := p.mark(p.label("sortedKeys"))
	p.CMPQ(hi, limit)
	p.JGT(stop)
	for j := range stride {
		p.count(indexed(s, hi, p.size).Offset(j * p.size))
	}
	p.ADDQ(imm(stride), hi)
	p.jumpIfBefore(indexed(s, hi, p.size).Offset(-p.size), greatest, loop)

	// The next group starts from a register, never from what the caller can write.
	last := p.YMM()
	p.VPERMQ(imm(3), p.store(indexed(pos, done, 8), lo), last)
	p.VMOVQ(last.AsX(), lo)
	p.PREFETCHT0(indexed(s, hi, p.size).Offset(mergeAhead))
	p.ADDQ(imm(groupKeys), done)
	p.JMP(next)

	p.mark(stop)
	p.leave(done)
}

// jumpUnlessInStep jumps unless the group's answers are the consecutive positions that follow the
// sorted key at m. That is common when two time series are sampled at the same interval.
func (p *group) jumpUnlessInStep(m op.Mem, to op.LabelRef) {
	var all reg.VecVirtual
	for i, key := range p.keys {
		yes := p.before(p.read(m.Offset(i*p.width)), key)
		no := p.before(p.read(m.Offset(i*p.width+p.size)), key)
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
	base := p.YMM()
	steps := make([]uint64, groupKeys)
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
		after := p.flip(m.Offset(i*p.width+p.size), p.signs)
		mask := p.vector(p.width)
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

// greatestKey returns a register with the key at m, plus one if that is an integer and the side is
// the upper. It jumps to stop if the sum wraps around.
func (p *group) greatestKey(m op.Mem, stop op.LabelRef) reg.Register {
	key := p.scalar(m)
	if p.class != float {
		bySize(p.kind, p.ADDB, p.ADDW, p.ADDL, p.ADDQ)(p.sized(p.word(p.arg("upper"))), key)
		if p.class == signed {
			p.JOS(stop)
		} else {
			p.JCS(stop)
		}
	}
	return key
}

// jumpIfBefore jumps if the key at sorted comes before the answer for key.
func (p *group) jumpIfBefore(sorted op.Mem, key reg.Register, to op.LabelRef) {
	if p.class == float {
		bySize(p.kind, nil, nil, p.VUCOMISS, p.VUCOMISD)(sorted, key)
		if p.orEqual {
			p.JCC(to)
		} else {
			p.JHI(to)
		}
		return
	}
	bySize(p.kind, p.CMPB, p.CMPW, p.CMPL, p.CMPQ)(sorted, key)
	p.jumpIfLess(to)
}
