package main

import "fmt"

// interpolate_x86.go has the algorithm.

// An a64Interpolator is the interpolator for arm64. It converts every key to a float64, and takes the
// size of the window from the registers that the loop leaves.
type a64Interpolator struct{ a64Bisector }

// The floating-point registers of an interpolation.
const (
	slope gp = 16 + iota
	middle
	value
	target
	spare
)

// Its general registers.
const (
	position gp = 11 // counted from the window's first key
	move     gp = 12
	limit    gp = 15
)

// convert puts the key in one register into another, as a float64.
func (c a64Interpolator) convert(from, to gp) {
	switch c.class {
	case float:
		c.do(bySize(c.kind, "", "", "FCVTSD", "FMOVD"), from.float(), to.float())
	case signed:
		c.do("SCVTFD", from, to.float())
	default:
		c.do("UCVTFD", from, to.float())
	}
}

// read puts the key at m in a register, as a float64.
func (c a64Interpolator) read(m string, to gp) {
	c.load(m, probed)
	c.convert(probed, to)
}

func (c a64Interpolator) jumpIfShorter(keys int, to label) {
	c.do("MOVD", c.arg("n"), next)
	c.do("CMP", keys, next)
	c.do("BLO", to)
}

func (c a64Interpolator) jumpUnlessEven(_ int, to label) {
	c.read(before.at(c.size), spare)
	c.do("ADD", mBytes, before, next)
	c.read(next.at(-c.size), value)
	c.do("LSR", 1, positions, position)
	c.do("ADD", position.times(c.size), before, next)
	c.read(next.at(c.size), middle)

	c.do("FSUBD", spare.float(), value.float(), slope.float()) // the whole rise, for now
	c.do("FADDD", spare.float(), value.float())
	c.do("FSUBD", middle.float(), value.float())
	c.do("FSUBD", middle.float(), value.float())
	c.do("FABSD", value.float(), value.float())
	c.do("FMOVD", fmt.Sprintf("$(%d.0)", 1<<evenShift), spare.float())
	c.do("FMULD", spare.float(), value.float())
	c.do("FCMPD", slope.float(), value.float())
	c.do("BPL", to)
	c.read(next.at((1+runKeys)*c.size), value)
	c.do("FCMPD", middle.float(), value.float())
	c.do("BEQ", to)

	c.do("SCVTFD", positions, spare.float())
	c.do("FDIVD", slope.float(), spare.float(), slope.float())
}

// approach adds to position an estimate of how many positions the key sought lies after key. It jumps
// to outside unless position is then under limit.
func (c a64Interpolator) approach(key gp, outside label) {
	c.do("FSUBD", key.float(), target.float(), key.float())
	c.do("FMULD", slope.float(), key.float())
	c.do("FCVTZSD", key.float(), move)
	c.do("ADD", move, position)
	c.do("CMP", limit, position)
	c.do("BHS", outside)
	c.do("ADD", position.times(c.size), before, next)
}

func (c a64Interpolator) guess(_, m int, outside label) {
	c.convert(soughtKey, target)
	c.do("SUB", m+1, positions, limit)
	c.approach(middle, outside)
	c.read(next.at(c.size), value)
	c.do("SUB", aroundProbe*c.size, next)
	for offset := 0; offset <= 2*aroundProbe*c.size; offset += lineBytes {
		c.prefetchAt(next, offset)
	}
	c.do("SUB", m/2, position)
	c.approach(value, outside)
	c.do("ADD", c.size, next)
}

func (c a64Interpolator) jumpIfLessAfterProbe(keys int, to label) {
	c.compare(next.at(keys*c.size), soughtKey)
	c.do("B"+c.less(), to)
}
