package host_test

import (
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// This file reads the machine code of testdata/main.go.

// A function is the disassembly of one.
type function struct {
	name string // without the module or any types, if it is ours
	ours bool
	file string
	code []instruction
}

type instruction struct {
	line    int
	address uint64
	op      string
	target  string // the last operand, or what it calls
}

var typeArguments = regexp.MustCompile(`\[.*\]|\(SB\)|[()*]`)

func shorten(symbol string) (name string, ours bool) {
	name, ours = strings.CutPrefix(typeArguments.ReplaceAllString(symbol, ""), module)
	if ours {
		name = strings.TrimPrefix(name[1:], "internal/")
	}
	return name, ours
}

func onEachPort(t *testing.T, test func(t *testing.T, functions []function)) {
	program, err := os.ReadFile("testdata/main.go")
	require.NoError(t, err)
	for _, port := range []string{"amd64", "arm64"} {
		t.Run(port, func(t *testing.T) {
			h := newHost(t, string(program), "", "GOARCH="+port)
			h.run("build", "-o", "host")
			h.env = nil
			var functions []function
			for line := range strings.Lines(h.run("tool", "objdump", "-s", `^main\.|^`+module, "host")) {
				if symbol, ok := strings.CutPrefix(strings.TrimSpace(line), "TEXT "); ok {
					symbol, file, _ := strings.Cut(symbol, "(SB) ")
					name, ours := shorten(symbol)
					functions = append(functions, function{name: name, ours: ours, file: file})
				} else if fields := strings.Fields(line); len(fields) >= 4 {
					_, number, _ := strings.Cut(fields[0], ":")
					in := instruction{op: fields[3], target: fields[len(fields)-1]}
					if in.op == "CALL" {
						in.target = strings.Join(fields[4:], " ")
					}
					in.line, _ = strconv.Atoi(number)
					in.address, _ = strconv.ParseUint(fields[1], 0, 64)
					functions[len(functions)-1].code = append(functions[len(functions)-1].code, in)
				}
			}
			test(t, functions)
		})
	}
}

// successors returns the instructions that may follow instruction i, other than by a call.
func (f function) successors(i int) (next []int) {
	in := f.code[i]
	if offset, ok := strings.CutSuffix(in.target, "(PC)"); ok && !strings.HasPrefix(in.op, "ADR") {
		n, _ := strconv.Atoi(offset)
		next = append(next, i+n)
	} else if address, err := strconv.ParseUint(in.target, 0, 64); err == nil && in.op[0] == 'J' {
		next = append(next, slices.IndexFunc(f.code, func(in instruction) bool { return in.address == address }))
	}
	if in.op != "JMP" && in.op != "RET" && !strings.HasPrefix(in.target, "runtime.panic") && !strings.HasPrefix(in.target, "runtime.gopanic") {
		next = append(next, i+1)
	}
	return slices.DeleteFunc(next, func(i int) bool { return i <= 0 || i >= len(f.code) })
}

func (f function) inLoop(i int) bool {
	seen := map[int]bool{}
	for left := f.successors(i); len(left) > 0; left = left[1:] {
		if !seen[left[0]] {
			seen[left[0]], left = true, append(left, f.successors(left[0])...)
		}
	}
	return seen[i]
}

func (f function) isMarkedNoinline(t *testing.T) bool {
	source, err := os.ReadFile(f.file)
	require.NoError(t, err)
	above := strings.Join(strings.Split(string(source), "\n")[:f.code[0].line], "\n")
	return strings.Contains(above[strings.LastIndex(above, "\n\n"):], "//go:noinline")
}

// The scheduler cannot stop a goroutine in assembly, and seldom catches it between two calls.
func TestEveryWayToAssemblyCanYield(t *testing.T) {
	onEachPort(t, func(t *testing.T, functions []function) {
		var callers []string
		for _, f := range functions {
			for i, in := range f.code {
				if routine, ours := shorten(in.target); in.op != "CALL" || !ours || !strings.HasSuffix(routine, ".abi0") {
					continue
				}
				callers = append(callers, f.name)
				assert.True(t, f.ours && f.isMarkedNoinline(t), "%s calls %s, and so must be ours and go:noinline", f.name, in.target)
				assert.False(t, f.inLoop(i), "%s calls %s in a loop", f.name, in.target)
				assert.True(t, slices.ContainsFunc(f.code, func(in instruction) bool { return strings.HasPrefix(in.target, "runtime.morestack") }),
					"%s does not check its stack", f.name)
			}
		}
		assert.Subset(t, callers, []string{"search.Bound", "search.Field", "index.Index.Lower", "arch.narrow"})

		// The test of loops must be able to find one.
		loop := functions[slices.IndexFunc(functions, func(f function) bool { return f.name == "main.loop" })]
		assert.True(t, loop.inLoop(slices.IndexFunc(loop.code, func(in instruction) bool { return strings.Contains(in.target, "search.Bound") })))
	})
}

// inlined lists the functions that are too small, or run too often, to be calls.
var inlined = strings.Fields(`
	Search UpperBound Floor SearchHint UpperBoundHint SearchField Index.Search HybridSearch interpolate less report encloses

	kind.As kind.Bits kind.Difference kind.IsFloat kind.IsSigned kind.IsString kind.IsFloatZero kind.Of kind.Same kind.SizeOf kind.Target
	order.Before order.Distance order.Equal order.IsNaN order.Less order.OneIf order.Precedes

	grow.Push join.Cursor.TakeReady

	arch.CanBisect arch.CanBisectStrided arch.CanDescend arch.FloatOrdinal arch.FloatPart arch.IntegerOrdinal arch.IntegerPart arch.Part arch.Quotient
	arch.CountSpaced arch.SegmentAt arch.StartOf
	arch.ElementAt arch.MayOverwrite arch.View.At arch.View.First arch.EndsWithinFour arch.PassThree
	arch.View.Window arch.ViewOf arch.count3 arch.count4 arch.load arch.nearHalf arch.round arch.windowOf
`)

func TestHotHelpersInline(t *testing.T) {
	onEachPort(t, func(t *testing.T, functions []function) {
		var called []string
		for _, f := range functions {
			for _, in := range f.code {
				if name, ours := shorten(in.target); in.op == "CALL" && ours {
					called = append(called, name)
				}
			}
		}
		require.Contains(t, called, "NewIndex")
		assert.Empty(t, slices.DeleteFunc(called, func(name string) bool { return !slices.Contains(inlined, name) }))
	})
}

// A name that the program no longer reaches, as after a renaming, would pass TestHotHelpersInline unseen.
func TestTheProgramReachesEveryHotHelper(t *testing.T) {
	program, err := os.ReadFile("testdata/main.go")
	require.NoError(t, err)
	h := newHost(t, string(program), "")
	h.run("build", "-gcflags="+module+"/...=-l", "-gcflags=host=-l", "-o", "host")
	var compiled []string
	for line := range strings.Lines(h.run("tool", "nm", "host")) {
		if _, symbol, ok := strings.Cut(strings.TrimSpace(line), " T "); ok {
			if name, ours := shorten(symbol); ours {
				compiled = append(compiled, name)
			}
		}
	}
	assert.Empty(t, slices.DeleteFunc(slices.Clone(inlined), func(name string) bool { return slices.Contains(compiled, name) }))
}
