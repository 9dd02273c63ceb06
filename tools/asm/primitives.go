package main

import (
	"go/token"
	"go/types"
	"strings"

	"github.com/mmcloughlin/avo/gotypes"
)

// A primitive is an assembly routine for each kind of key, and a way to reach the right one.
//
// For most primitives that way is a generated generic function, which calls the routine or else its
// Go version. The Go version has the same parameters and the same name with "Go" after it.
//
// A lookup of one key cannot afford that extra call. Its primitive has no signature, and its caller
// calls the routine for its kind directly. A generated constant tells which kinds have one on this port.
type primitive struct {
	name      string
	signature string // of the generic function and the Go version, if it has those
	routine   string // the signature of the routines, with E for the type of key
	arguments string // what the generic function passes to the routines, likewise
	kinds     []kind
	signless  bool // whether the routine for an unsigned integer serves the signed one too
	x86       func(*x86)
	a64       func(*a64) // or nil
	a64Kinds  []kind     // those that have an arm64 routine, if not all do
}

// Constants that the routines share with package arch. The generated Go does not
// compile if they differ.
const (
	lineBytes    = 64
	laneGroup    = 8
	groupKeys    = 16
	mergeReach   = 128
	largeBytes   = 1 << 20
	evenShift    = 4
	uniteGroup   = 8
	vectorBytes  = 32
	pageBytes    = 4096
	runKeys      = 7
	endKeys      = 4000
	fewKeys      = 16
	segmentBytes = 24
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
	{"UniteGroup", uniteGroup},
	{"VectorBytes", vectorBytes},
	{"pageBytes", pageBytes},
	{"runKeys", runKeys},
	{"endKeys", endKeys},
	{"FewKeys", fewKeys},
	{"unsafe.Sizeof(Segment{})", segmentBytes},
}

const stringRoutine = "(first unsafe.Pointer, n, stride int, key unsafe.Pointer, length, limit int) " +
	"(at int, found bool)"

var primitives = []primitive{
	{
		name:    "Bisect",
		routine: "(first unsafe.Pointer, n int, key E) (i int, found bool)",
		kinds:   allKinds,
		x86:     (*x86).bisect,
		a64:     (*a64).bisect,
	},
	{
		name:    "BisectStrided",
		routine: "(first unsafe.Pointer, n, stride int, key E) int",
		kinds:   kindsOf4And8,
		x86:     (*x86).bisectStrided,
		a64:     (*a64).bisectStrided,
	},
	{
		name:      "bisectRecords",
		signature: "[E Width](first unsafe.Pointer, n, stride int, high, low uint64) int",
		routine:   "(first unsafe.Pointer, n, stride int, key, low uint64) int",
		arguments: "first, n, stride, high, low",
		kinds:     recordKinds,
		x86:       (*x86).bisectStrided,
		a64:       (*a64).bisectStrided,
	},
	{
		name:      "stepRecords",
		signature: "[E Key128](l *RecordLanes, probes unsafe.Pointer, step, ahead int)",
		routine:   "(at, keys unsafe.Pointer, lanes int, probes unsafe.Pointer, step, ahead int)",
		arguments: "unsafe.Pointer(&l.At), unsafe.Pointer(&l.Keys), l.N, probes, step, ahead",
		kinds:     recordKinds[1:],
		x86:       (*x86).stepRecords,
	},
	{
		name:      "prefetchAround",
		signature: "[E Key128](p unsafe.Pointer)",
		routine:   "(p unsafe.Pointer)",
		arguments: "p",
		kinds:     recordKinds[1:],
		x86:       (*x86).prefetchAround,
	},
	{name: "bisectStrings", routine: stringRoutine, kinds: stringKinds, x86: (*x86).bisectStrings},
	{name: "bisectLongRecords", routine: stringRoutine, kinds: stringKinds, x86: (*x86).bisectLongRecords},
	{
		name:      "stepStrings",
		signature: "(l *Lanes[string], probes unsafe.Pointer, step, ahead int, side Side)",
		routine:   "(at, keys unsafe.Pointer, lanes int, probes unsafe.Pointer, step, ahead, upper int)",
		arguments: "unsafe.Pointer(&l.At), unsafe.Pointer(&l.Keys), l.N, probes, step, ahead, order.OneIf(side)",
		kinds:     stringKinds,
		x86:       (*x86).stepStrings,
	},
	{
		name:      "narrow",
		signature: "[E Key](l *Lanes[E], first unsafe.Pointer, stride int, steps []int, next int)",
		routine:   "(at, keys unsafe.Pointer, lanes int, first unsafe.Pointer, stride int, steps []int, next int)",
		arguments: "unsafe.Pointer(&l.At), unsafe.Pointer(&l.Keys), l.N, first, stride, steps, next",
		kinds:     allKinds,
		x86:       (*x86).narrow,
		a64:       (*a64).narrow,
	},
	{
		name:      "tally",
		signature: "[E Key](pos []int, s, keys []E, side Side)",
		routine:   "(pos, s unsafe.Pointer, n int, keys unsafe.Pointer, count, upper int)",
		arguments: "data(pos), data(s), len(s), data(keys), len(keys), order.OneIf(side)",
		kinds:     allKinds,
		x86:       (*x86).tally,
	},
	{
		name:      "merge",
		signature: "[E Key](pos []int, s, keys []E, from int, side Side) int",
		routine:   "(pos, s unsafe.Pointer, n int, keys unsafe.Pointer, count, from, upper int) int",
		arguments: "data(pos), data(s), len(s), data(keys), len(keys), from, order.OneIf(side)",
		kinds:     kindsFrom2,
		x86:       (*x86).merge,
	},
	{
		name:      "match",
		signature: "[E Key](marks *Marks, a, b []E) (done, passed int)",
		routine:   "(marks, a unsafe.Pointer, na int, b unsafe.Pointer, nb int) (done, passed int)",
		arguments: "unsafe.Pointer(marks), data(a), len(a), data(b), len(b)",
		kinds:     allKinds,
		x86:       (*x86).match,
	},
	{name: "agree", routine: "(a, b unsafe.Pointer, n int) int", kinds: []kind{{unsigned, 1}}, x86: (*x86).agree},
	{
		name:      "unite",
		signature: "[E Key](room, a, b []E, last E) (kept, passedA, passedB int)",
		routine: "(room unsafe.Pointer, n int, a unsafe.Pointer, na int, b unsafe.Pointer, nb int, last E) " +
			"(kept, passedA, passedB int)",
		arguments: "data(room), len(room), data(a), len(a), data(b), len(b), kind.As[E](last)",
		kinds:     kindsFrom2,
		x86:       (*x86).unite,
	},
	{
		name:      "copyDistinct",
		signature: "[E Key](room, keys []E, n int) int",
		routine:   "(room, keys unsafe.Pointer, n int) int",
		arguments: "data(room), data(keys), n",
		kinds:     signlessKinds,
		signless:  true,
		x86:       (*x86).copyDistinct,
	},
	{
		name:     "Descend",
		routine:  "(x *Tree, key E) (i int, found bool)",
		kinds:    kindsFrom2,
		x86:      (*x86).descend,
		a64:      (*a64).descend,
		a64Kinds: kindsFrom2[:5],
	},
	{
		name:      "descendLanes",
		signature: "[E Key](x *Tree, l *Lanes[E])",
		routine:   "(x *Tree, at, keys unsafe.Pointer, lanes int)",
		arguments: "x, unsafe.Pointer(&l.At), unsafe.Pointer(&l.Keys), l.N",
		kinds:     kindsFrom2,
		x86:       (*x86).descendLanes,
		a64:       (*a64).descendLanes,
	},
	{
		name:      "lookupLanes",
		signature: "[E Key](x *Table, l *Lanes[E]) bool",
		routine:   "(x *Table, at, keys unsafe.Pointer, lanes int) bool",
		arguments: "x, unsafe.Pointer(&l.At), unsafe.Pointer(&l.Keys), l.N",
		kinds:     kindsOf4And8,
		x86:       (*x86).lookupLanes,
	},
}

// on returns p with only the kinds that have a routine on a port.
func (p primitive) on(port port) primitive {
	if !port.has(p) {
		p.kinds = nil
	} else if port.name == "arm64" && p.a64Kinds != nil {
		p.kinds = p.a64Kinds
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
	return pkg
}
