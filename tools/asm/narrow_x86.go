package main

import "github.com/mmcloughlin/avo/reg"

// A lane's offset is in bytes, from the first sorted key to the first position that may be its answer.
//
//	narrow(offsets, keys, steps):
//		for each group of eight lanes:
//			for each step of steps, in bytes:
//				for each lane of the group:
//					if the key at before + offset + step is less than the lane's: offset += step
//			prefetch each lane's probe for the step after those
//
// Before is one stride before the first sorted key.

// narrow takes a group of lanes at a time through all the steps, in registers.
func (g *x86) narrow() {
	offsets := g.word(g.arg("at"))
	keys := g.word(g.arg("keys"))
	steps := g.Param("steps")

	// There are no registers to spare for the limits of the loops, so those are stored in place of the
	// arguments.
	lanesEnd := g.arg("lanes")
	stepsEnd := g.address(steps.Len())
	before := g.arg("first")
	g.MOVQ(g.sum(indexed(offsets, g.word(lanesEnd), 8)), lanesEnd)
	g.MOVQ(g.sum(indexed(g.word(g.address(steps.Base())), g.word(stepsEnd), 8)), stepsEnd)
	g.SUBQ(g.word(g.arg("stride")), before)

	group := g.mark(g.label("group"))
	var lanes [laneGroup]reg.GPVirtual
	var floats [laneGroup]reg.Register
	for j := range lanes {
		lanes[j] = g.word(at(offsets, 8*j))
		if g.class == float {
			floats[j] = g.scalar(at(keys, g.size*j))
		}
	}

	next := g.word(g.address(steps.Base()))
	loop := g.mark(g.label("step"))
	step := g.word(at(next, 0))
	probes := g.word(before)
	g.ADDQ(step, probes)
	for j, lane := range lanes {
		if g.class == float {
			bySize(g.kind, nil, nil, g.VUCOMISS, g.VUCOMISD)(indexed(probes, lane, 1), floats[j])
			g.CMOVQHI(g.sum(indexed(lane, step, 1)), lane)
		} else {
			g.compare(indexed(probes, lane, 1), g.seek(at(keys, g.size*j)))
			g.moveIfLess(g.sum(indexed(lane, step, 1)), lane)
		}
	}
	g.ADDQ(imm(8), next)
	g.CMPQ(next, stepsEnd)
	g.JCS(loop)

	ahead := g.word(before)
	g.ADDQ(g.arg("next"), ahead)
	for j, lane := range lanes {
		g.MOVQ(lane, at(offsets, 8*j))
		g.PREFETCHT0(indexed(ahead, lane, 1))
	}
	g.ADDQ(imm(laneGroup*g.size), keys)
	g.ADDQ(imm(laneGroup*8), offsets)
	g.CMPQ(offsets, lanesEnd)
	g.JCS(group)
	g.RET()
}
