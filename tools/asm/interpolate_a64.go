package main

import (
	"fmt"
	"strings"
)

// An a64Interpolator takes floats as they are, and converts integers to float64s.
type a64Interpolator struct{ a64Climber }

// The floating-point registers of a guess, and the general ones that hold its place and its last move.
const slope, middle, value, target, spare, place, move gp = 16, 17, 18, 19, 20, 11, 12

// interpolator returns nil for 8- and 16-bit keys, so many of which are in long runs.
func (c a64Climber) interpolator() interpolator[gp] {
	if c.size < 4 {
		return nil
	}
	return a64Interpolator{c}
}

func (c a64Interpolator) isSingle() bool { return c.kind == kind{float, 4} }

// sized returns the name of an instruction for the floats that c works in.
func (c a64Interpolator) sized(name string) string {
	if c.isSingle() {
		return name + "S"
	}
	return name + "D"
}

// scalar is encoded for an instruction on one such float. It takes the bits of the one for a
// float32, and the operands with the result first.
func (c a64Interpolator) scalar(name string, bits uint32, operands ...gp) {
	const double = 1 << 22
	letter := "s"
	if !c.isSingle() {
		bits, letter = bits|double, "d"
	}
	var names []string
	for i, r := range operands {
		bits, names = bits|uint32(r)<<[]int{0, 5, 16}[i], append(names, fmt.Sprint(letter, int(r)))
	}
	c.encoded(bits, "%s %s", name, strings.Join(names, ", "))
}

// convert puts the key in one register into another, as a float.
func (c a64Interpolator) convert(from, to gp) {
	switch c.class {
	case float:
		c.do(c.sized("FMOV"), from.float(), to.float())
	case signed:
		c.do("SCVTFD", from, to.float())
	default:
		c.do("UCVTFD", from, to.float())
	}
}

// read puts the key at m in a register, as a float.
func (c a64Interpolator) read(m string, to gp) {
	if c.class == float {
		c.load(m, to)
		return
	}
	c.load(m, probed)
	c.convert(probed, to)
}

// key returns the address of key i of the window, from 1.
func (c a64Interpolator) key(i int) string { return window.at(i * c.size) }

func (c a64Interpolator) jumpIfShorter(keys int, to label) {
	c.do("CMP", keys, length)
	c.do("BLO", to)
}

func (c a64Interpolator) jumpUnlessEven(r rung, to label) {
	c.read(c.key(1), spare)
	c.read(c.key(r.keys), value)
	c.read(c.key(r.step()*r.part), middle)
	c.do(c.sized("FSUB"), spare.float(), value.float(), slope.float()) // the span, for now
	c.do(c.sized("FSUB"), spare.float(), middle.float(), spare.float())
	c.do(c.sized("FSUB"), middle.float(), value.float())
	c.scalar("fabd", 0x7ea0d400, value, value, spare)
	c.do(c.sized("FMOV"), fmt.Sprintf("$(%d.0)", 1<<evenShift), spare.float())
	c.do(c.sized("FMUL"), spare.float(), value.float())
	c.do(c.sized("FCMP"), slope.float(), value.float())
	c.do("BPL", to)
	c.read(c.key(r.step()*r.part+runKeys), value)
	c.do(c.sized("FCMP"), middle.float(), value.float())
	c.do("BEQ", to)

	c.do("MOVD", r.keys-1, next)
	c.do(c.sized("SCVTF"), next, spare.float())
	// An estimate of the reciprocal takes far less time than a division. It is right to one part in
	// 256, which moves the first guess by a few keys, and the second not at all.
	c.scalar("frecpe", 0x5ea1d800, slope, slope)
	c.do(c.sized("FMUL"), spare.float(), slope.float())
}

// approach moves the address in next on by as many keys as the one sought seems to be past another,
// and leaves that number in move.
func (c a64Interpolator) approach(key gp) {
	c.do(c.sized("FSUB"), key.float(), target.float(), key.float())
	c.do(c.sized("FMUL"), slope.float(), key.float())
	c.do(c.sized("FCVTZS"), key.float(), move)
	c.do("ADD", move.times(c.size), next, next)
}

func (c a64Interpolator) jumpUnlessPlaceIsBelow(limit int, outside label) {
	c.do("CMP", limit, place)
	c.do("BHS", outside)
}

func (c a64Interpolator) guess(r rung, keys int, outside label) gp {
	c.convert(soughtKey, target)
	c.do("ADD", r.step()*r.part*c.size, window, next)
	c.approach(middle)
	c.do("ADD", r.step()*r.part-1, move, place) // from 0
	c.jumpUnlessPlaceIsBelow(r.keys, outside)
	c.read(next.at(0), value)
	c.do("SUB", aroundProbe*c.size, next, ahead)
	for offset := 0; offset <= 2*aroundProbe*c.size; offset += lineBytes {
		c.prefetchAt(ahead, offset)
	}
	c.do("SUB", keys/2+1, place)
	c.do("SUB", (keys/2+1)*c.size, next)
	c.approach(value)
	c.do("ADD", move, place)
	c.jumpUnlessPlaceIsBelow(r.keys-keys-1, outside)
	return next
}

func (c a64Interpolator) jumpIfLessAfter(w gp, keys int, to label) {
	c.compare(w.at((keys+1)*c.size), soughtKey)
	c.do("B"+c.less(), to)
}
