package main

import (
	"fmt"
	"slices"
	"strings"
)

// asBits is the type in which an entry takes any key. Both ports are little-endian, and
// results start on a word, so each routine finds its own type of key in the same place.
var asBits = kind{unsigned, 8}

// declareEntry returns the Go that declares p's entry, and the kinds that it takes.
func (p primitive) declareEntry(port port) (string, error) {
	if k := p.kinds[0]; p.kindAt == "" {
		text := fmt.Sprintf("const %sExists = %t\n\n", p.name, port.has(p))
		if !port.has(p) {
			text += "func " + p.name + k.title() + p.routine + " { panic(\"no routine\") }\n\n"
		}
		return text, nil
	}
	declaration := "func " + p.name + withKind(p.routine, asBits)
	if !port.has(p) {
		return fmt.Sprintf("const %sKinds uint = 0\n\n%s { panic(\"no routine\") }\n\n", p.name, declaration), nil
	}
	var bits []string
	for _, k := range p.kinds {
		bits = append(bits, "1<<order."+k.title())
	}
	return fmt.Sprintf("const %sKinds uint = %s\n\n//go:noescape\n%s\n\n", p.name, strings.Join(bits, "|"), declaration), nil
}

// entry returns the assembly of p's entry, if it has one, and of its table of routines.
func (p primitive) entry(port port) ([]byte, error) {
	signature, err := p.parse(asBits)
	if p.kindAt == "" || err != nil {
		return nil, err
	}
	var b strings.Builder
	b.WriteString("\n")
	for _, k := range slices.SortedFunc(slices.Values(p.kinds), func(a, b kind) int { return a.number() - b.number() }) {
		fmt.Fprintf(&b, "DATA routines<>+%d(SB)/8, $·%s%s(SB)\n", 8*k.number(), p.name, k.title())
	}
	fmt.Fprintf(&b, "GLOBL routines<>(SB), RODATA, $%d\n\n", 8*kind{float, 8}.number()+8)
	fmt.Fprintf(&b, "// %s jumps to the routine for the kind of key.\nTEXT ·%[1]s(SB), NOSPLIT|NOFRAME, $0-%d\n", p.name, signature.Bytes())

	load, jump := "\tMOVQ %s, AX\n", "\tLEAQ routines<>(SB), CX\n\tJMP  (CX)(AX*8)\n"
	field := p.kindAt + "(AX)"
	if port.name == "arm64" {
		load, jump = "\tMOVD %s, R0\n", "\tMOVD $routines<>(SB), R1\n\tMOVD (R1)(R0<<3), R1\n\tB    (R1)\n"
		field = p.kindAt + "(R0)"
	}
	if parameter, err := signature.Params().Lookup(p.kindAt).Resolve(); err == nil {
		fmt.Fprintf(&b, load, parameter.Addr.Asm())
	} else {
		fmt.Fprintf(&b, load+load, "x+0(FP)", field)
	}
	return []byte(b.String() + jump), nil
}
