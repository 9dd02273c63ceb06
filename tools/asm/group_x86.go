package main

import (
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

//	tally(pos, s, keys):
//		for each group of 16 keys:
//			counts = 0, in every lane
//			for each sorted key of s:
//				counts += 1, in the lanes where the sorted key comes before the answer
//			store counts in pos

// A group is groupKeys keys sought, in vectors. It is compared with one sorted key at a time, and
// counts in each lane the sorted keys that come before that lane's answer.
type group struct {
	*x86
	width        int // of a vector, in bytes
	signs        reg.VecVirtual
	keys, counts []reg.VecVirtual

	// For an upper bound, floats are compared with "<=", and orEqual is true. AVX2 has no such
	// comparison of integers, so for integers the routine seeks the lower bound of key+1. The
	// vector named one holds 1 in each lane for an upper bound, and 0 for a lower bound.
	orEqual bool
	one     reg.VecVirtual
}

// onEachSide writes a routine that serves lower and upper bounds. It emits body once for integers, and once
// for each side for floats. The body must end with a return.
func (g *x86) onEachSide(body func(*group)) {
	width := min(groupKeys*g.size, vectorBytes)
	if g.class != float {
		body(&group{x86: g, width: width, signs: g.signs(width), one: g.fill(g.word(g.arg("upper")), width)})
		return
	}
	upper := g.label("upper")
	g.CMPQ(g.arg("upper"), imm(0))
	g.JNE(upper)
	body(&group{x86: g, width: width})
	g.mark(upper)
	body(&group{x86: g, width: width, orEqual: true})
}

// fill returns a vector of the given width in bytes, with the low bytes of r in every lane.
func (g *x86) fill(r reg.Register, bytes int) reg.VecVirtual {
	v := g.vector(bytes)
	g.VMOVQ(r, v.AsX())
	bySize(g.kind, g.VPBROADCASTB, g.VPBROADCASTW, g.VPBROADCASTD, g.VPBROADCASTQ)(v.AsX(), v)
	return v
}

// read returns the vector at m, ready to compare.
func (p *group) read(m op.Mem) reg.VecVirtual {
	if p.signs != nil {
		return p.flip(m, p.signs).(reg.VecVirtual)
	}
	return p.x86.read(m, p.width)
}

// load reads the keys at m.
func (p *group) load(m op.Mem) {
	p.keys = nil
	for offset := 0; offset < groupKeys*p.size; offset += p.width {
		p.keys = append(p.keys, p.read(m.Offset(offset)))
	}
}

// start adds one to each integer key for an upper bound, and sets the counts to 0. The greatest
// integer then wraps around to the least, which no sorted key precedes, so the count for such a key
// starts at all, the number of sorted keys. If all is nil, the caller must make sure that no key
// wraps.
func (p *group) start(all reg.VecVirtual) {
	p.counts = nil
	for i, keys := range p.keys {
		if p.one != nil {
			p.keys[i] = p.vector(p.width)
			bySize(p.kind, p.VPADDB, p.VPADDW, p.VPADDD, p.VPADDQ)(p.one, keys, p.keys[i])
		}
		count := p.vector(p.width)
		if all != nil {
			p.VPAND(all, p.greater(keys, p.keys[i]), count)
		} else {
			p.VXORPS(count, count, count)
		}
		p.counts = append(p.counts, count)
	}
}

// before returns a vector with all bits set in the lanes where sorted comes before the answer.
func (p *group) before(sorted, keys reg.VecVirtual) reg.VecVirtual {
	if !p.orEqual {
		return p.greater(keys, sorted)
	}
	mask := p.vector(p.width)
	p.compareFloats(predicateOrderedGE, sorted, keys, mask)
	return mask
}

// count counts the sorted key at m. A mask is -1, so subtracting it adds one.
func (p *group) count(m op.Mem) {
	sorted := p.flip(p.broadcast(m, p.width), p.signs).(reg.VecVirtual)
	for i, keys := range p.keys {
		bySize(p.kind, p.VPSUBB, p.VPSUBW, p.VPSUBD, p.VPSUBQ)(p.before(sorted, keys), p.counts[i], p.counts[i])
	}
}

// store writes the counts to m as ints, each plus the position in from if that is not nil. It returns
// the last four.
func (p *group) store(m op.Mem, from reg.Register) (four reg.VecVirtual) {
	base := p.YMM()
	if from != nil {
		p.VMOVQ(from, base.AsX())
		p.VPBROADCASTQ(base.AsX(), base)
	}
	for lane := 0; lane < groupKeys; lane += 4 {
		four = p.counts[lane*p.size/p.width]
		if p.size < 8 {
			narrow := p.bytesFrom(four, lane*p.size%p.width)
			four = p.YMM()
			bySize(p.kind, p.VPMOVZXBQ, p.VPMOVZXWQ, p.VPMOVZXDQ, nil)(narrow, four)
		}
		if from != nil {
			p.VPADDQ(base, four, four)
		}
		p.VMOVUPS(four, m.Offset(8*lane))
	}
	return four
}

// bytesFrom returns a register that starts with the bytes of v from offset on.
func (p *group) bytesFrom(v reg.VecVirtual, offset int) reg.Register {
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

// tally compares every group with every sorted key.
func (g *x86) tally() {
	g.onEachSide((*group).tally)
}

func (p *group) tally() {
	pos := p.word(p.arg("pos"))
	keys := p.word(p.arg("keys"))
	left := p.word(p.arg("count"))
	n := p.word(p.arg("n"))
	var all reg.VecVirtual
	if p.one != nil {
		all = p.fill(n, p.width)
	}
	end := p.sum(indexed(p.word(p.arg("s")), n, p.size))

	next := p.mark(p.label("group"))
	p.load(at(keys, 0))
	p.start(all)
	i := p.word(n)
	p.NEGQ(i)
	p.alignLoop()
	loop := p.mark(p.label("sortedKey"))
	p.count(indexed(end, i, p.size))
	p.INCQ(i)
	p.JNE(loop)
	p.store(at(pos, 0), nil)
	p.ADDQ(imm(groupKeys*p.size), keys)
	p.ADDQ(imm(groupKeys*8), pos)
	p.SUBQ(imm(groupKeys), left)
	p.JHI(next)
	p.VZEROUPPER()
	p.RET()
}
