package main

import "fmt"

// Every routine uses probed and probedLow for a key that it has just read. Wherever a general
// register Rn is named for a key, a float key is in Fn instead.
const probed, probedLow gp = 25, 26

// load reads the key at m into r.
func (g *a64) load(m string, r gp) {
	switch g.class {
	case float:
		g.do(bySize(g.kind, "", "", "FMOVS", "FMOVD"), m, r.float())
	case signed:
		g.do(bySize(g.kind, "MOVB", "MOVH", "MOVW", "MOVD"), m, r)
	default:
		g.do(bySize(g.kind, "MOVBU", "MOVHU", "MOVWU", "MOVD"), m, r)
	}
}

func (r gp) float() string { return fmt.Sprint("F", int(r)) }

// compare asks if the key at m is less than that in key.
func (g *a64) compare(m string, key gp) {
	g.load(m, probed)
	if g.class == float {
		g.do(bySize(g.kind, "", "", "FCMPS", "FCMPD"), key.float(), probed.float())
	} else {
		g.do("CMP", key, probed)
	}
}

// compareBigEndian is like compare for the big-endian key at address. The high half of the key
// sought is in the register key, and the low half, if there is one, is in key+1.
func (g *a64) compareBigEndian(address, key gp) {
	if g.size == 8 {
		g.do("MOVD", address.at(0), probed)
		g.do("REV", probed, probed)
		g.do("CMP", key, probed)
		return
	}
	g.do("LDP", address.at(0), fmt.Sprintf("(%v, %v)", probed, probedLow))
	g.do("REV", probedLow, probedLow)
	g.do("REV", probed, probed)
	g.do("CMP", key+1, probedLow)
	g.do("SBCS", key, probed, "ZR")
}

// less and notLess return the conditions that answer compare. A NaN is not less.
func (g *a64) less() string {
	switch g.class {
	case signed:
		return "LT"
	case float:
		return "MI"
	}
	return "LO"
}

func (g *a64) notLess() string {
	switch g.class {
	case signed:
		return "GE"
	case float:
		return "PL"
	}
	return "HS"
}

// spread copies the key in register Rn or Fn to every lane of the vector register Vn.
func (g *a64) spread(key gp) {
	lanes := fmt.Sprintf("V%d.%s", int(key), bySize(g.kind, "B16", "H8", "S4", "D2"))
	from := key.String()
	if g.class == float {
		from = fmt.Sprintf("V%d.%s[0]", int(key), bySize(g.kind, "", "", "S", "D"))
	}
	g.do("VDUP", from, lanes)
}

// countLess counts the keys in the window that are less than key, on which spread must have been
// called. The first key that is not less is then at the address from - probed*unit, where probed is
// a register that holds a negative count. countLess uses V28 to V31.
//
// A vector holds only two 8-byte keys, so among those one step of bisection costs less than the
// four vectors that it saves.
func (g *a64) countLess(window, key gp) (from gp, unit int) {
	from = window
	bytes := g.windowBytes()
	if g.size == 8 {
		from = probedLow
		bytes /= 2
		g.compare(window.at(bytes-g.size), key)
		g.do("ADD", bytes, window, from)
		g.do("CSEL", g.less(), from, window, from)
	}
	const first = 28
	n := bytes / 16
	for i := 0; i < n; i += 2 {
		g.do("FLDPQ", from.at(16*i), fmt.Sprintf("(F%d, F%d)", first+i, first+i+1))
	}
	for i := range n {
		g.greater(int(key), first+i)
	}
	// Each lane of a key that is less is now -1, so the sum of the lanes gives the count. The instruction
	// that adds across a vector takes lanes of at most 4 bytes, so an 8-byte key counts as two lanes.
	vector := func(i int) string { return fmt.Sprintf("V%d.%s", first+i, bySize(g.kind, "B16", "H8", "S4", "S4")) }
	for ; n > 1; n /= 2 {
		for i := range n / 2 {
			g.do("VADD", vector(i+n/2), vector(i), vector(i))
		}
	}
	g.do("VADDV", vector(0), fmt.Sprint("V", first))
	unit = min(g.size, 4)
	bits := 0x4e002c00 | unit<<16 | first<<5 | int(probed)
	g.encoded(uint32(bits), "smov x%d, v%d.%s[0]", int(probed), first, bySize(g.kind, "b", "h", "s", "s"))
	return from, unit
}

// greater sets all the bits in those lanes of vector b where vector a is greater.
func (g *a64) greater(a, b int) {
	name := "cmhi"
	bits := 0x6e203400 | log2(g.size)<<22
	switch g.class {
	case signed:
		name = "cmgt"
		bits = 0x4e203400 | log2(g.size)<<22
	case float:
		name = "fcmgt"
		bits = 0x6ea0e400 | g.size/8<<22
	}
	lanes := bySize(g.kind, "16b", "8h", "4s", "2d")
	g.encoded(uint32(bits|b<<16|a<<5|b), "%s v%d.%s, v%d.%s, v%d.%s", name, b, lanes, a, lanes, b, lanes)
}
