package main

import (
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/mmcloughlin/avo/gotypes"
)

// A primitive is a routine for each kind of key, and a way to reach the right one.
//
// For most, that is a generic Go function, which calls the routine or else its twin. The
// twin has the same parameters, the same name with "Go" after it, and the documentation.
//
// A lookup of one key cannot afford that call. Its primitive has an entry in assembly,
// which takes the bits of a key and jumps to the routine for its kind, and a constant with
// a bit for each kind that has one. The caller chooses between the entry and the twin.
// If there is only one kind, the routine is its own entry.
type primitive struct {
	name      string
	signature string // of the function and its twin, if there is no entry
	routine   string // the signature of the routines, with E for the type of key
	arguments string // what the function passes to them, likewise
	kinds     []kind
	kindAt    string // for an entry, the parameter that is the kind, or its field that is
	x86       func(*x86)
	a64       func(*a64) // or nil
	a64Bytes  int        // the widest key that has such a routine, if not all do
}

// Constants that the routines share with package arch. The generated Go does not
// compile if they differ.
const (
	lineBytes   = 64
	laneGroup   = 8
	groupKeys   = 16
	mergeReach  = 128
	largeBytes  = 1 << 20
	evenShift   = 4
	uniteBlock  = 8
	textBytes   = 32
	pageBytes   = 4096
	runKeys     = 7
	avx512Level = 2
)

var sharedConstants = []struct {
	name  string
	value int
}{
	{"LineBytes", lineBytes},
	{"LaneGroup", laneGroup},
	{"GroupKeys", groupKeys},
	{"mergeReach", mergeReach},
	{"largeBytes", largeBytes},
	{"evenShift", evenShift},
	{"UniteBlock", uniteBlock},
	{"TextBytes", textBytes},
	{"pageBytes", pageBytes},
	{"runKeys", runKeys},
}

const textRoutine = "(first unsafe.Pointer, n, stride int, key unsafe.Pointer, length, limit int) (at int, found bool)"

var primitives = []primitive{
	{
		name:    "bisect",
		routine: "(first unsafe.Pointer, n int, kind order.Kind, key E) (i int, found bool)",
		kinds:   allKinds, kindAt: "kind", x86: (*x86).bisect, a64: (*a64).bisect,
	},
	{
		name:    "bisectRows",
		routine: "(first unsafe.Pointer, n, stride int, kind order.Kind, key E) int",
		kinds:   kindsOf4And8, kindAt: "kind", x86: (*x86).bisectRows, a64: (*a64).bisectRows,
	},
	{
		name:      "bisectWords",
		signature: "[E Width](first unsafe.Pointer, n, stride int, high, low uint64) int",
		routine:   "(first unsafe.Pointer, n, stride int, key, low uint64) int",
		arguments: "first, n, stride, high, low",
		kinds:     wordKinds, x86: (*x86).bisectRows, a64: (*a64).bisectRows,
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
		name:    "bisectPointers",
		routine: "(first unsafe.Pointer, n int, offset uintptr, kind order.Kind, key E) int",
		kinds:   kindsOf4And8, kindAt: "kind", x86: (*x86).bisectPointers,
	},
	{name: "bisectStrings", routine: textRoutine, kinds: textKinds, x86: (*x86).bisectStrings},
	{name: "bisectRecords", routine: textRoutine, kinds: textKinds, x86: (*x86).bisectRecords},
	{
		name:      "stepStrings",
		signature: "(l *Lanes[string], probes unsafe.Pointer, step, ahead int, side Side)",
		routine:   "(at, keys unsafe.Pointer, lanes int, probes unsafe.Pointer, step, ahead, upper int)",
		arguments: "unsafe.Pointer(&l.At), unsafe.Pointer(&l.Keys), l.N, probes, step, ahead, order.OneIf(side)",
		kinds:     textKinds, x86: (*x86).stepStrings,
	},
	{
		name:      "narrow",
		signature: "[E Key](l *Lanes[E], first unsafe.Pointer, stride int, steps []int, next int)",
		routine:   "(at, keys unsafe.Pointer, lanes int, first unsafe.Pointer, stride int, steps []int, next int)",
		arguments: "unsafe.Pointer(&l.At), unsafe.Pointer(&l.Keys), l.N, first, stride, steps, next",
		kinds:     allKinds, x86: (*x86).narrow, a64: (*a64).narrow,
	},
	{
		name:      "tally",
		signature: "[E Key](pos []int, s, keys []E, side Side)",
		routine:   "(pos, s unsafe.Pointer, n int, keys unsafe.Pointer, count int, upper bool)",
		arguments: "data(pos), data(s), len(s), data(keys), len(keys), bool(side)",
		kinds:     allKinds, x86: (*x86).tally,
	},
	{
		name:      "merge",
		signature: "[E Key](pos []int, s, keys []E, from int, side Side) int",
		routine:   "(pos, s unsafe.Pointer, n int, keys unsafe.Pointer, count, from int, upper bool) int",
		arguments: "data(pos), data(s), len(s), data(keys), len(keys), from, bool(side)",
		kinds:     allKinds, x86: (*x86).merge,
	},
	{
		name:      "match",
		signature: "[E Key](marks *Marks, a, b []E) (done, passed int)",
		routine:   "(marks, a unsafe.Pointer, na int, b unsafe.Pointer, nb int) (done, passed int)",
		arguments: "unsafe.Pointer(marks), data(a), len(a), data(b), len(b)",
		kinds:     allKinds, x86: (*x86).match,
	},
	{
		name:      "agree",
		signature: "[E Key](a, b []E, n int) int",
		routine:   "(a, b unsafe.Pointer, n int) int",
		arguments: "data(a), data(b), n",
		kinds:     allKinds, x86: (*x86).agree,
	},
	{
		name:      "unite",
		signature: "[E Key](room, a, b []E, last E) (kept, passedA, passedB int)",
		routine:   "(room unsafe.Pointer, n int, a unsafe.Pointer, na int, b unsafe.Pointer, nb int, last E) (kept, passedA, passedB int)",
		arguments: "data(room), len(room), data(a), len(a), data(b), len(b), order.As[E](last)",
		kinds:     append([]kind{{unsigned, 2}, {signed, 2}}, kindsOf4And8...), x86: (*x86).unite,
	},
	{
		name:      "copyDistinct",
		signature: "[E Key](room, keys []E, n int) int",
		routine:   "(room, keys unsafe.Pointer, n int) int",
		arguments: "data(room), data(keys), n",
		kinds:     allKinds, x86: (*x86).copyDistinct,
	},
	{
		name:    "descend",
		routine: "(x *Tree, key E) int",
		kinds:   allKinds, kindAt: "Tree_kind", x86: (*x86).descend, a64: (*a64).descend, a64Bytes: 4,
	},
	{
		name:      "descendLanes",
		signature: "[E Key](x *Tree, l *Lanes[E])",
		routine:   "(x *Tree, at, keys unsafe.Pointer, lanes int)",
		arguments: "x, unsafe.Pointer(&l.At), unsafe.Pointer(&l.Keys), l.N",
		kinds:     allKinds, x86: (*x86).descendLanes, a64: (*a64).descendLanes,
	},
	{
		name:      "lookupLanes",
		signature: "[E Key](x *Table, l *Lanes[E]) bool",
		routine:   "(x *Table, at, keys unsafe.Pointer, lanes int) bool",
		arguments: "x, unsafe.Pointer(&l.At), unsafe.Pointer(&l.Keys), l.N",
		kinds:     kindsOf4And8, x86: (*x86).lookupLanes,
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
	for _, name := range []string{"Tree", "Table"} {
		object := types.NewTypeName(token.NoPos, pkg, name, nil)
		types.NewNamed(object, types.NewStruct(nil, nil), nil)
		pkg.Scope().Insert(object)
	}
	order := types.NewPackage("order", "order")
	order.Scope().Insert(types.NewTypeName(token.NoPos, order, "Kind", types.Typ[types.Uint]))
	pkg.Scope().Insert(types.NewPkgName(token.NoPos, pkg, "order", order))
	return pkg
}
