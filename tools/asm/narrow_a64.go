package main

import "fmt"

// narrow_x86.go has the algorithm.

// narrow takes a group of lanes at a time through all the steps, in registers.
func (g *a64) narrow() {
	const (
		lanes    gp = 0         // the first of laneGroup registers
		sought   gp = laneGroup // likewise
		offsets  gp = 16
		keys     gp = 17
		lanesEnd gp = 19
		before   gp = 20
		steps    gp = 21
		stepsEnd gp = 22
		step     gp = 23
		probes   gp = 24
	)
	list := g.signature.Params().Lookup("steps")
	g.do("MOVD", g.arg("at"), offsets)
	g.do("MOVD", g.arg("keys"), keys)
	g.do("MOVD", g.arg("lanes"), lanesEnd)
	g.do("ADD", lanesEnd.times(8), offsets, lanesEnd)
	g.do("MOVD", g.arg("first"), before)
	g.do("MOVD", g.arg("stride"), step)
	g.do("SUB", step, before)
	pair := func(j gp) string { return fmt.Sprintf("(%v, %v)", lanes+j, lanes+j+1) }

	group := g.mark(g.label("group"))
	g.do("MOVD", g.address(list.Base()), steps)
	g.do("MOVD", g.address(list.Len()), stepsEnd)
	g.do("ADD", stepsEnd.times(8), steps, stepsEnd)
	for j := range gp(laneGroup) {
		g.load(keys.at(int(j)*g.size), sought+j)
		if j%2 == 0 {
			g.do("LDP", offsets.at(8*int(j)), pair(j))
		}
	}

	loop := g.mark(g.label("step"))
	g.do("MOVD.P", steps.at(8), step)
	g.do("ADD", step, before, probes)
	for j := range gp(laneGroup) {
		g.compare(probes.plus(lanes+j), sought+j)
		g.do("ADD", step, lanes+j, probedLow)
		g.do("CSEL", g.less(), probedLow, lanes+j, lanes+j)
	}
	g.do("CMP", stepsEnd, steps)
	g.do("BLO", loop)

	g.do("MOVD", g.arg("next"), probes)
	g.do("ADD", before, probes)
	for j := range gp(laneGroup) {
		g.prefetchSum(probes, lanes+j)
		if j%2 == 0 {
			g.do("STP", pair(j), offsets.at(8*int(j)))
		}
	}
	g.do("ADD", laneGroup*g.size, keys)
	g.do("ADD", laneGroup*8, offsets)
	g.do("CMP", lanesEnd, offsets)
	g.do("BLO", group)
	g.do("RET")
}
