package main

import (
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/mmcloughlin/avo/gotypes"
)

// A primitive is a generic Go function of package arch that calls the routine for
// its type of key, or else its twin. The twin has the same parameters, the same
// name with "Go" after it, and the documentation.
type primitive struct {
	name      string
	signature string // of the function and its twin
	routine   string // the signature of the routines, with E for the type of key
	arguments string // what the function passes to them, likewise
	kinds     []kind
	inline    bool // whether the function must inline, as a single lookup needs
	x86       func(*x86)
	a64       func(*a64) // or nil
	a64Bytes  int        // the widest key that has such a routine, if not all do
	a64If     string     // what must hold for those routines to be called, if anything
}

// Constants that the routines share with package arch. The generated Go does not
// compile if they differ.
const (
	lineBytes  = 64
	laneGroup  = 8
	groupKeys  = 16
	mergeReach = 128
	cellShift  = 8
	scanKeys   = 32
	avx512     = 2
)

var sharedConstants = []struct {
	name  string
	value int
}{
	{"LineBytes", lineBytes},
	{"LaneGroup", laneGroup},
	{"GroupKeys", groupKeys},
	{"mergeReach", mergeReach},
	{"cellShift", cellShift},
	{"ScanKeys", scanKeys},
}

var primitives = []primitive{
	{
		name:      "bisect",
		signature: "[E Number](first unsafe.Pointer, n int, key E) int",
		routine:   "(first unsafe.Pointer, n int, key E) int",
		arguments: "first, n, E(key)",
		kinds:     allKinds, inline: true, x86: (*x86).bisect, a64: (*a64).bisect,
	},
	{
		name:      "bisectRows",
		signature: "[T any, E Number](first unsafe.Pointer, n, stride int, key E) int",
		routine:   "(first unsafe.Pointer, n, stride int, key E) int",
		arguments: "first, n, stride, E(key)",
		kinds:     wideKinds, inline: true, x86: (*x86).bisectRows, a64: (*a64).bisectRows,
	},
	{
		name:      "bisectWords",
		signature: "[E Width](first unsafe.Pointer, n, stride int, high, low uint64) int",
		routine:   "(first unsafe.Pointer, n, stride int, key, low uint64) int",
		arguments: "first, n, stride, high, low",
		kinds:     wordKinds, inline: true, x86: (*x86).bisectRows, a64: (*a64).bisectRows,
	},
	{
		name:      "stepWords",
		signature: "[E Word](l *WordLanes, probes unsafe.Pointer, step, ahead int)",
		routine:   "(at, keys unsafe.Pointer, lanes int, probes unsafe.Pointer, step, ahead int)",
		arguments: "unsafe.Pointer(&l.At), unsafe.Pointer(&l.Keys), l.N, probes, step, ahead",
		kinds:     wordKinds[1:], x86: (*x86).stepWords,
	},
	{
		name:      "prefetchAround",
		signature: "[E Word](p unsafe.Pointer)",
		routine:   "(p unsafe.Pointer)",
		arguments: "p",
		kinds:     wordKinds[1:], x86: (*x86).prefetchAround,
	},
	{
		name:      "interpolate",
		signature: "[E Number](v View[E, E], key E) int",
		routine:   "(first unsafe.Pointer, n int, key E) int",
		arguments: "v.first, v.n, E(key)",
		kinds:     wideKinds, inline: true, x86: (*x86).interpolate,
	},
	{
		name:      "narrow",
		signature: "[E Number](l *Lanes[E], first unsafe.Pointer, stride int, steps []int, next int)",
		routine:   "(at, keys unsafe.Pointer, lanes int, first unsafe.Pointer, stride int, steps []int, next int)",
		arguments: "unsafe.Pointer(&l.At), unsafe.Pointer(&l.Keys), l.N, first, stride, steps, next",
		kinds:     allKinds, x86: (*x86).narrow, a64: (*a64).narrow,
	},
	{
		name:      "tally",
		signature: "[E Number](pos []int, s, keys []E, side Side)",
		routine:   "(pos, s unsafe.Pointer, n int, keys unsafe.Pointer, count int, upper bool)",
		arguments: "data(pos), data(s), len(s), data(keys), len(keys), bool(side)",
		kinds:     allKinds, x86: (*x86).tally,
	},
	{
		name:      "merge",
		signature: "[E Number](pos []int, s, keys []E, from int, side Side) int",
		routine:   "(pos, s unsafe.Pointer, n int, keys unsafe.Pointer, count, from int, upper bool) int",
		arguments: "data(pos), data(s), len(s), data(keys), len(keys), from, bool(side)",
		kinds:     allKinds, x86: (*x86).merge,
	},
	{
		name:      "match",
		signature: "[E Number](marks *Marks, a, b []E) (done, passed int)",
		routine:   "(marks, a unsafe.Pointer, na int, b unsafe.Pointer, nb int) (done, passed int)",
		arguments: "unsafe.Pointer(marks), data(a), len(a), data(b), len(b)",
		kinds:     allKinds, x86: (*x86).match,
	},
	{
		name:      "agree",
		signature: "[E Number](a, b []E, n int) int",
		routine:   "(a, b unsafe.Pointer, n int) int",
		arguments: "data(a), data(b), n",
		kinds:     allKinds, x86: (*x86).agree,
	},
	{
		name:      "lookup",
		signature: "[E Number](x *Layout, key E) int",
		routine:   "(x *Layout, key E) int",
		arguments: "x, E(key)",
		kinds:     allKinds, inline: true, x86: (*x86).lookup, a64: (*a64).lookup, a64Bytes: 4, a64If: "x.Depth > 0",
	},
	{
		name:      "lookupLanes",
		signature: "[E Number](x *Layout, l *Lanes[E]) bool",
		routine:   "(x *Layout, at, keys unsafe.Pointer, lanes int) bool",
		arguments: "x, unsafe.Pointer(&l.At), unsafe.Pointer(&l.Keys), l.N",
		kinds:     allKinds, x86: (*x86).lookupLanes, a64: (*a64).lookupLanes, a64If: "x.Depth > 0",
	},
}

// on returns p with only the kinds that have a routine on a port.
func (p primitive) on(port port) primitive {
	if port.name == "arm64" && p.a64Bytes > 0 {
		p.kinds = slices.DeleteFunc(slices.Clone(p.kinds), func(k kind) bool { return k.size > p.a64Bytes })
	}
	return p
}

// file returns the name of the file that holds p's routines for a port.
func (p primitive) file(port port) string {
	return strings.ToLower(p.name) + "_" + port.name + ".s"
}

// parse returns the signature of p's routine for k.
func (p primitive) parse(k kind) (*gotypes.Signature, error) {
	return gotypes.ParseSignatureInPackage(archScope(), "func"+withKind(p.routine, k))
}

// archScope returns a package with the names that routines' signatures use.
func archScope() *types.Package {
	pkg := types.NewPackage("arch", "arch")
	pkg.Scope().Insert(types.NewPkgName(token.NoPos, pkg, "unsafe", types.Unsafe))
	layout := types.NewTypeName(token.NoPos, pkg, "Layout", nil)
	types.NewNamed(layout, types.NewStruct(nil, nil), nil)
	pkg.Scope().Insert(layout)
	return pkg
}
