package main

//	stepRecords(offsets, keys, step):
//		for each lane:
//			if the 16 bytes at probes + offset are less than the lane's key: offset += step
//			prefetch probes + ahead + offset, which is the lane's next probe
//
//	prefetchAround(p):
//		prefetch aroundLines cache lines on each side of p

// stepRecords takes one step in every lane, and prefetches the lane's next probe.
func (g *x86) stepRecords() {
	offsets := g.word(g.arg("at"))
	keys := g.word(g.arg("keys"))
	probes := g.word(g.arg("probes"))
	step := g.word(g.arg("step"))
	end := g.sum(indexed(offsets, g.word(g.arg("lanes")), 8))
	ahead := g.word(g.arg("ahead"))
	g.ADDQ(probes, ahead)
	loop := g.mark(g.label("lane"))
	lane := g.word(at(offsets, 0))
	next := g.sum(indexed(lane, step, 1))
	g.compare(indexed(probes, lane, 1), sought{key: g.word(at(keys, 0)), low: g.word(at(keys, 8))})
	g.moveIfLess(next, lane)
	g.MOVQ(lane, at(offsets, 0))
	g.PREFETCHT0(indexed(ahead, lane, 1))
	g.ADDQ(imm(g.size), keys)
	g.ADDQ(imm(8), offsets)
	g.CMPQ(offsets, end)
	g.JCS(loop)
	g.RET()
}

// aroundLines is how many lines prefetchAround takes on each side (BenchmarkBytes).
const aroundLines = 14

func (g *x86) prefetchAround() {
	p := g.word(g.arg("p"))
	for line := 1; line <= aroundLines; line++ {
		g.PREFETCHT0(at(p, line*lineBytes))
		g.PREFETCHT0(at(p, -line*lineBytes))
	}
	g.RET()
}
