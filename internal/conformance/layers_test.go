package conformance_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"strings"
	"testing"
)

// What an expression is made of is the business of packages lang and system, which state it as facts.
// An estimator that looks for itself serves only the ways to write a thing that its author thought of.
func TestEstimatorsNeverReadAnOperation(t *testing.T) {
	for _, folder := range []string{"../estimate", "../gsmp/splitting", "../../sim"} {
		files, positions := must(filepath.Glob(folder+"/*.go")), token.NewFileSet()
		if len(files) == 0 {
			t.Errorf("%s has no code", folder)
		}
		for _, file := range files {
			if strings.HasSuffix(file, "_test.go") {
				continue
			}
			for node := range ast.Preorder(must(parser.ParseFile(positions, file, nil, parser.SkipObjectResolution))) {
				if field, ok := node.(*ast.SelectorExpr); ok && field.Sel.Name == "Op" {
					t.Errorf("%v reads an operation", positions.Position(field.Pos()))
				}
			}
		}
	}
}
