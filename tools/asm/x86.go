package main

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/ir"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
	"github.com/mmcloughlin/avo/reg"
)

// The routines that read keys in sequence prefetch streamAhead bytes ahead (BenchmarkJoin and
// BenchmarkUnion). The merge of a sorted batch prefetches mergeAhead bytes ahead
// (BenchmarkSortedBatch).
const (
	streamAhead = 1024
	mergeAhead  = 2048
)

// An x86 writes one file of amd64 routines.
type x86 struct {
	*build.Context
	kind      // of the routine being written
	labels    int
	rare      []func() // these write the routine's rare cases, after its last return
	constants map[string]op.Mem
	err       error
}

// assembleX86 returns the file of p's routines.
func assembleX86(p primitive) ([]byte, error) {
	g := &x86{Context: build.NewContext(), constants: map[string]op.Mem{}}
	g.ConstraintExpr("!purego,!race")
	for _, k := range p.kinds {
		signature, err := p.parse(k)
		if err != nil {
			return nil, err
		}
		g.kind = k
		g.labels = 0
		g.rare = nil
		g.Function(p.name + k.title())
		g.Attributes(attr.NOSPLIT)
		g.Signature(signature)
		p.x86(g)
		for _, write := range g.rare {
			write()
		}
	}
	file, err := g.Result()
	if err := errors.Join(g.err, err); err != nil {
		return nil, err
	}
	if err := pass.Compile.Execute(file); err != nil {
		return nil, err
	}
	file.Includes = append([]string{"go_asm.h"}, file.Includes...)
	text, err := printer.NewGoAsm(printer.Config{}).Print(file)
	if bytes.Contains(text, []byte(" BP")) || bytes.Contains(text, []byte("(BP")) {
		return nil, errors.New("out of registers: profilers need BP to stay the frame pointer")
	}
	_, text, _ = bytes.Cut(text, []byte("\n\n")) // avo's own header
	return append([]byte(header+p.comment()), text...), err
}

func (g *x86) address(c gotypes.Component) op.Mem {
	resolved, err := c.Resolve()
	if err != nil {
		g.err = err
		return op.Mem{}
	}
	return resolved.Addr
}

// arg returns the address of a parameter.
func (g *x86) arg(name string) op.Mem { return g.address(g.Param(name)) }

// result returns the address of the result.
func (g *x86) result() op.Mem { return g.address(g.ReturnIndex(0)) }

// returnKeysPast sets result i to the number of keys from the address in a parameter to the address in r.
func (g *x86) returnKeysPast(i int, r reg.Register, parameter string) {
	g.SUBQ(g.arg(parameter), r)
	g.toKeys(r)
	g.MOVQ(r, g.address(g.ReturnIndex(i)))
}

// word returns a new register that holds from.
func (g *x86) word(from op.Op) reg.GPVirtual {
	r := g.GP64()
	g.MOVQ(from, r)
	return r
}

// sum returns a new register that holds the address m.
func (g *x86) sum(m op.Mem) reg.GPVirtual {
	r := g.GP64()
	g.LEAQ(m, r)
	return r
}

// label returns a new label. Its name may be used again.
func (g *x86) label(name string) op.LabelRef {
	g.labels++
	return op.LabelRef(fmt.Sprintf("%s%d", name, g.labels))
}

// mark puts a label at the next instruction.
func (g *x86) mark(l op.LabelRef) op.LabelRef {
	g.Label(string(l))
	return l
}

func (g *x86) jump(to label) { g.JMP(to) }

// aside emits the code of a rare case after the routine's end, out of the way of the usual path. That code
// starts at the label from, and ends with a jump to back.
func (g *x86) aside(from, back label, write func()) {
	g.rare = append(g.rare, func() {
		g.mark(from)
		write()
		g.JMP(back)
	})
}

// alignLoop starts the next instruction on a cache line. A loop of a few instructions that crosses
// one can take a fifth longer.
func (g *x86) alignLoop() {
	g.Instruction(&ir.Instruction{Opcode: "PCALIGN", Operands: []op.Op{imm(lineBytes)}})
}

// constant returns the address of read-only words.
func (g *x86) constant(name string, words ...uint64) op.Mem {
	if _, ok := g.constants[name]; !ok {
		g.constants[name] = g.StaticGlobal(name)
		g.DataAttributes(attr.RODATA | attr.NOPTR)
		for _, word := range words {
			g.AppendDatum(op.U64(word))
		}
	}
	return g.constants[name]
}

func at(base reg.Register, offset int) op.Mem { return op.Mem{Base: base, Disp: offset} }

func indexed(base, index reg.Register, scale int) op.Mem {
	return op.Mem{Base: base, Index: index, Scale: uint8(scale)}
}

// imm returns the shortest immediate operand that holds n.
func imm(n int) op.Constant {
	if 0 <= n && n < 128 {
		return op.U8(n)
	}
	return op.I32(n)
}
