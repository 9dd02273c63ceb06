// Package api_test holds hybridsearch to the API recorded in testdata/api.txt.
package api_test

import (
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/exp/apidiff"

	_ "github.com/hybridsearch/hybridsearch" // so that a change to it reruns these tests
)

const path = "github.com/hybridsearch/hybridsearch"

var (
	files   = token.NewFileSet()
	sources = importer.ForCompiler(files, "source", nil)
)

// changes compares the package with the record, after replacing from with to in that.
func changes(t *testing.T, from, to string) (incompatible, added []string) {
	text, err := os.ReadFile("testdata/api.txt")
	require.NoError(t, err)
	require.Contains(t, string(text), from)
	file, err := parser.ParseFile(files, "api.txt", strings.Replace(string(text), from, to, 1), 0)
	require.NoError(t, err)
	for _, decl := range file.Decls {
		if f, ok := decl.(*ast.FuncDecl); ok {
			f.Body = &ast.BlockStmt{} // a generic function must have one
		}
	}
	recorded, err := (&types.Config{Importer: sources, IgnoreFuncBodies: true}).Check(path, files, []*ast.File{file}, nil)
	require.NoError(t, err)
	current, err := sources.Import(path)
	require.NoError(t, err)

	for _, change := range apidiff.Changes(recorded, current).Changes {
		if change.Compatible {
			added = append(added, change.Message)
		} else {
			incompatible = append(incompatible, change.Message)
		}
	}
	// apidiff does not look at type parameters' constraints, nor at the types in one.
	for _, name := range []string{"Number", "ByteKey"} {
		if !types.Identical(recorded.Scope().Lookup(name).Type().Underlying(), current.Scope().Lookup(name).Type().Underlying()) {
			incompatible = append(incompatible, name+": its types changed")
		}
	}
	for _, name := range recorded.Scope().Names() {
		if now := current.Scope().Lookup(name); now != nil && constraints(recorded.Scope().Lookup(name)) != constraints(now) {
			incompatible = append(incompatible, name+": its constraints changed")
		}
	}
	return incompatible, added
}

func constraints(o types.Object) (text string) {
	if generic, ok := o.Type().(interface{ TypeParams() *types.TypeParamList }); ok {
		for param := range generic.TypeParams().TypeParams() {
			text += param.Constraint().String() + ";"
		}
	}
	return text
}

func TestAPIMatchesTheRecord(t *testing.T) {
	incompatible, added := changes(t, "", "")
	assert.Empty(t, incompatible, "these changes would break programs")
	assert.Empty(t, added, "record these in testdata/api.txt")
}

func TestChangesAreCaught(t *testing.T) {
	for from, to := range map[string]string{
		"func Floor[":                "func Ceiling[",
		"hint int":                   "hint uint",
		"Algorithm = 3":              "Algorithm = 4",
		"Inter, Mid  int":            "Inter, Mid, More int",
		"SizeBytes() int":            "SizeBytes() int64",
		"constraints.Float\n":        "constraints.Float | ~string\n",
		"SearchExternal[K Number]":   "SearchExternal[K comparable]",
		"struct{ unexported []E }":   "struct{ comparable int }",
		"func Search[S ~[]E, E cons": "func Search[S []E, E cons",
		"| ~[64]byte":                "| ~[64]byte | ~[9]byte",
	} {
		incompatible, _ := changes(t, from, to)
		assert.NotEmpty(t, incompatible, to)
	}
	_, added := changes(t, "var ErrUnsorted error", "")
	assert.Equal(t, []string{"ErrUnsorted: added"}, added)
}
