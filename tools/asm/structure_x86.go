package main

import (
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A structure holds what the lookups in an arch.Tree and an arch.Table share.
type structure struct {
	*x86
	name  string // of the Go type
	x     reg.Register
	signs reg.VecVirtual

	// For a batch: the ends of its keys and of its states, and minus the number of lanes.
	keysEnd, atEnd, lanes reg.GPVirtual
}

func (g *x86) structure(name string) structure {
	return structure{x86: g, name: name, x: g.word(g.arg("x")), signs: g.signs(min(g.windowBytes(), vectorBytes))}
}

func (l structure) field(name string) op.Mem {
	return op.Mem{Symbol: op.Symbol{Name: l.name + "_" + name}, Base: l.x}
}

// load returns the key at m, ready to count those that are less.
func (l structure) load(m op.Mem) op.Op {
	return l.flip(l.broadcast(m, min(l.windowBytes(), vectorBytes)), l.signs)
}

// window adds to i how many keys of the window at m are less than key, and returns
// that count.
func (l structure) window(m op.Mem, i reg.Register, key op.Op) reg.GPVirtual {
	c := l.countLess(m, l.windowKeys(), key, l.signs)
	l.shiftRight(log2(c.times), c)
	l.ADDQ(c, i)
	return c.GPVirtual
}

// takeLanes prepares for eachLane.
func (l *structure) takeLanes() {
	l.lanes = l.word(l.arg("lanes"))
	l.atEnd = l.sum(indexed(l.word(l.arg("at")), l.lanes, 8))
	l.keysEnd = l.sum(indexed(l.word(l.arg("keys")), l.lanes, l.size))
	l.NEGQ(l.lanes)
}

// eachLane writes a loop that sets the state of every lane to what body returns. A lane's state is its word
// of arch.Lanes.At: how far its lookup has come, and in the end its answer.
func (l structure) eachLane(body func(key, state op.Mem) reg.Register) {
	j := l.word(l.lanes)
	loop := l.mark(l.label("lane"))
	l.MOVQ(body(indexed(l.keysEnd, j, l.size), indexed(l.atEnd, j, 8)), indexed(l.atEnd, j, 8))
	l.INCQ(j)
	l.JNE(loop)
}

// prefetchWindow prefetches the window at m, which takes one more line unless it is aligned.
func (g *x86) prefetchWindow(m op.Mem, aligned bool) {
	offsets := g.lines(g.windowKeys())
	if aligned {
		offsets = offsets[:len(offsets)-1]
	}
	for _, offset := range offsets {
		g.PREFETCHT0(m.Offset(offset))
	}
}
