package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/mmcloughlin/avo/gotypes"
)

// An a64 writes one file of arm64 routines. Avo is for x86 alone, so this writes text,
// and each program names its own registers.
type a64 struct {
	strings.Builder
	kind      // of the routine being written
	signature *gotypes.Signature
	labels    int
	err       error
}

// A gp is a general register. R18 and those from R27 on are not ours to use.
type gp int

func (r gp) String() string { return fmt.Sprint("R", int(r)) }

// assembleA64 returns the file of p's routines.
func assembleA64(p primitive) ([]byte, error) {
	g := new(a64)
	fmt.Fprintf(g, "%s%s//go:build %s\n\n", header, p.comment(), withAssembly)
	fmt.Fprint(g, "#include \"go_asm.h\"\n#include \"textflag.h\"\n")
	for _, k := range p.kinds {
		var err error
		g.signature, err = p.parse(k)
		if err != nil {
			return nil, err
		}
		g.kind = k
		g.labels = 0
		fmt.Fprintf(g, "\n// %s\n", p.declaration(k))
		fmt.Fprintf(g, "TEXT ·%s%s(SB), NOSPLIT, $0-%d\n", p.name, k.title(), g.signature.Bytes())
		p.a64(g)
	}
	return []byte(g.Builder.String()), g.err
}

// do writes an instruction. An int among its operands is an immediate.
func (g *a64) do(name string, operands ...any) {
	texts := make([]string, len(operands))
	for i, o := range operands {
		texts[i] = fmt.Sprint(o)
		if isInt(o) {
			texts[i] = "$" + texts[i]
		}
	}
	fmt.Fprintln(g, strings.TrimRight(fmt.Sprintf("\t%-6s %s", name, strings.Join(texts, ", ")), " "))
}

func isInt(o any) bool {
	_, ok := o.(int)
	return ok
}

// encoded writes an instruction that Go 1.23's assembler lacks, with its usual name.
func (g *a64) encoded(bits uint32, format string, operands ...any) {
	fmt.Fprintf(g, "\tWORD   $%#08x // %s\n", bits, fmt.Sprintf(format, operands...))
}

func (g *a64) address(c gotypes.Component) string {
	resolved, err := c.Resolve()
	g.err = errors.Join(g.err, err)
	if err != nil {
		return ""
	}
	return resolved.Addr.Asm()
}

// arg returns the address of a parameter.
func (g *a64) arg(name string) string { return g.address(g.signature.Params().Lookup(name)) }

// leave returns r from the routine.
func (g *a64) leave(r gp) {
	g.do("MOVD", r, g.address(g.signature.Results().At(0)))
	g.do("RET")
}

func (g *a64) label(name string) label {
	g.labels++
	return label(fmt.Sprint(name, g.labels))
}

func (g *a64) mark(l label) label {
	fmt.Fprintf(g, "\n%s:\n", l)
	return l
}

func (g *a64) jump(to label) { g.do("B", to) }

func (r gp) at(offset int) string { return fmt.Sprintf("%d(%v)", offset, r) }

func (r gp) plus(index gp) string { return fmt.Sprintf("(%v)(%v)", r, index) }

func (r gp) times(n int) string { return fmt.Sprintf("%v<<%d", r, log2(n)) }

// prefetchAt prefetches near an offset from base, which must be from 0 to 32 KiB.
func (g *a64) prefetchAt(base gp, offset int) { g.do("PRFM", base.at(offset&^7), "PLDL1KEEP") }

func (g *a64) prefetchSum(base, index gp) {
	g.encoded(0xf8a06800|uint32(index)<<16|uint32(base)<<5, "prfm pldl1keep, [x%d, x%d]", int(base), int(index))
}
