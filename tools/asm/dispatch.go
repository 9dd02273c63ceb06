package main

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"regexp"
	"slices"
	"strings"
)

// A port is a set of builds that share their assembly.
type port struct {
	name     string
	builds   string // its build constraint
	has      func(primitive) bool
	assemble func(primitive) ([]byte, error)
}

// The race detector cannot see what assembly reads, so a build with -race uses the Go versions.
const withAssembly = "!purego && !race"

const internal = "github.com/hybridsearch/hybridsearch/internal/"

var ports = []port{
	{"amd64", withAssembly, func(p primitive) bool { return p.x86 != nil }, assembleX86},
	{"arm64", withAssembly, func(p primitive) bool { return p.a64 != nil }, assembleA64},
	{"other", "!(amd64 || arm64) || purego || race", func(primitive) bool { return false }, nil},
}

// dispatch returns a port's Go file: every primitive, and the declarations of its
// routines.
func dispatch(port port) ([]byte, error) {
	var b strings.Builder
	fmt.Fprintf(&b, "%s//go:build %s\n\npackage arch\n\nimport (\n\"unsafe\"\n\n", header, port.builds)
	if port.assemble != nil {
		fmt.Fprintf(&b, "%q\n", internal+"kind")
	}
	if port.name == "amd64" {
		fmt.Fprintf(&b, "%q\n", internal+"order")
	}
	b.WriteString(")\n\n")
	if port.assemble != nil {
		b.WriteString("// The assembly has these values built in.\nfunc _() {\nvar same [1]struct{}\n")
		for _, c := range sharedConstants {
			fmt.Fprintf(&b, "_ = same[%s-%d]\n", c.name, c.value)
		}
		for _, k := range allKinds {
			fmt.Fprintf(&b, "_ = same[kind.%s-%d]\n", k.title(), k.number())
		}
		b.WriteString("}\n\n")
	}
	for _, p := range primitives {
		if p.signature == "" {
			b.WriteString(p.declareDirect(port))
			continue
		}
		text, err := p.on(port).function(port)
		if err != nil {
			return nil, err
		}
		b.WriteString(text)
		for _, k := range p.on(port).kinds {
			b.WriteString("//go:noescape\n" + p.declaration(k) + "\n\n")
		}
	}
	return format.Source([]byte(b.String()))
}

func (p primitive) declaration(k kind) string {
	return "func " + p.name + k.title() + withKind(p.routine, k)
}

// declareDirect returns the Go for a primitive whose routines are called directly. A kind that
// has none on this port gets a function that must not be called, so that callers compile on every port.
func (p primitive) declareDirect(port port) string {
	var text string
	var bits []string
	for _, k := range p.kinds {
		if !slices.Contains(p.on(port).kinds, k) {
			text += p.declaration(k) + " { panic(\"no routine\") }\n\n"
			continue
		}
		_, value := k.selector()
		text += "//go:noescape\n" + p.declaration(k) + "\n\n"
		bits = append(bits, "1<<"+value)
	}
	name := strings.ToLower(p.name[:1]) + p.name[1:]
	mask := cmp.Or(strings.Join(bits, "|"), "0")
	return fmt.Sprintf("const %sKinds uint = %s\n\n%s", name, mask, text)
}

// function returns the source of the generic function that calls p's routine or p's Go version.
func (p primitive) function(port port) (string, error) {
	goVersion, returns, err := p.callGoVersion()
	call := func(call string) string {
		if returns {
			return "return " + call + "\n"
		}
		return call + "\nreturn\n"
	}
	directive := ""
	body := strings.TrimSuffix(call(goVersion), "return\n")
	if port.has(p) {
		directive = "//go:noinline\n"
		body = p.chooseRoutine(call) + body
	}
	return fmt.Sprintf("%sfunc %s%s {\n%s}\n\n", directive, p.name, p.signature, body), err
}

// chooseRoutine returns the statement that calls the routine for E, if it may
// run. The compiler drops all the other cases.
func (p primitive) chooseRoutine(call func(string) string) string {
	if k := p.kinds[0]; k.class == anyBytes {
		return "if useAssembly {\n" + call(p.name+k.title()+"("+p.arguments+")") + "}\n"
	}
	expression, _ := p.kinds[0].selector()
	text := "if useAssembly {\nswitch " + expression + " {\n"
	for _, k := range p.kinds {
		_, value := k.selector()
		if p.signless && k.class == unsigned {
			_, other := kind{signed, k.size}.selector()
			value += ", " + other
		}
		text += fmt.Sprintf("case %s:\n%s", value, call(p.name+k.title()+"("+withKind(p.arguments, k)+")"))
	}
	return text + "}\n}\n"
}

// callGoVersion returns the call that passes p's parameters on to p's Go version, and whether that
// call has a result.
func (p primitive) callGoVersion() (call string, returns bool, err error) {
	file, err := parser.ParseFile(token.NewFileSet(), p.name, "package arch; func f"+p.signature, 0)
	if err != nil {
		return "", false, err
	}
	names := func(fields *ast.FieldList) string {
		var all []string
		for _, field := range fields.List {
			for _, name := range field.Names {
				all = append(all, name.Name)
			}
		}
		return strings.Join(all, ", ")
	}
	f := file.Decls[0].(*ast.FuncDecl).Type
	call = p.name + "Go"
	if f.TypeParams != nil {
		call += "[" + names(f.TypeParams) + "]"
	}
	return call + "(" + names(f.Params) + ")", f.Results != nil, nil
}

var typeOfKey = regexp.MustCompile(`\bE\b`)

func withKind(text string, k kind) string { return typeOfKey.ReplaceAllString(text, k.String()) }
