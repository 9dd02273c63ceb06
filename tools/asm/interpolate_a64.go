package main

// An a64Interpolator works in float64s, to which it converts every kind of key.
type a64Interpolator struct{ a64Climber }

// The floating-point registers of a guess, and the general one that holds its place.
const slope, middle, value, target, spare, place gp = 16, 17, 18, 19, 20, 11

// interpolator returns nil for 8- and 16-bit keys, so many of which are in long runs.
func (c a64Climber) interpolator() interpolator[gp] {
	if c.size < 4 {
		return nil
	}
	return a64Interpolator{c}
}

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

// read converts key i of the window, from 1.
func (c a64Interpolator) read(i int, to gp) {
	c.load(window.at(i*c.size), probed)
	c.convert(probed, to)
}

func (c a64Interpolator) constant(n int, to gp) {
	c.do("MOVD", n, next)
	c.do("SCVTFD", next, to.float())
}

func (c a64Interpolator) jumpIfShorter(keys int, to label) {
	c.do("CMP", keys, length)
	c.do("BLO", to)
}

func (c a64Interpolator) jumpUnlessEven(r rung, to label) {
	c.read(1, spare)
	c.read(r.keys, value)
	c.read(r.step()*r.part, middle)
	c.do("FSUBD", spare.float(), value.float(), slope.float()) // the span, for now
	c.do("FADDD", spare.float(), value.float())
	c.do("FSUBD", middle.float(), value.float())
	c.do("FSUBD", middle.float(), value.float())
	c.do("FABSD", value.float(), value.float())
	c.constant(1<<evenShift, spare)
	c.do("FMULD", spare.float(), value.float())
	c.do("FCMPD", slope.float(), value.float())
	c.do("BPL", to)
	c.read(r.step()*r.part+runKeys, value)
	c.do("FCMPD", middle.float(), value.float())
	c.do("BEQ", to)

	c.constant(r.keys-1, spare)
	c.do("FDIVD", slope.float(), spare.float(), slope.float())
}

// approach moves the place on by as far as the key sought seems to be past one key, and
// jumps unless it is then below a limit.
func (c a64Interpolator) approach(key gp, limit int, outside label) {
	c.do("FSUBD", key.float(), target.float(), key.float())
	c.do("FMULD", slope.float(), key.float())
	c.do("FCVTZSD", key.float(), next)
	c.do("ADD", next, place)
	c.do("CMP", limit, place)
	c.do("BHS", outside)
	c.do("ADD", place.times(c.size), window, next)
	c.do("ADD", c.size, next)
}

func (c a64Interpolator) guess(r rung, keys int, outside label) gp {
	c.convert(soughtKey, target)
	c.do("MOVD", r.step()*r.part-1, place) // from 0
	c.approach(middle, r.keys, outside)
	c.load(next.at(0), probed)
	c.do("SUB", aroundProbe*c.size, next)
	for offset := 0; offset <= 2*aroundProbe*c.size; offset += lineBytes {
		c.prefetchAt(next, offset)
	}
	c.convert(probed, value)
	c.do("SUB", keys/2+1, place)
	c.approach(value, r.keys-keys-1, outside)
	return next
}

func (c a64Interpolator) jumpIfLessAfter(w gp, keys int, to label) {
	c.compare(w.at((keys+1)*c.size), soughtKey)
	c.do("B"+c.less(), to)
}
