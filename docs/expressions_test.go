package docs_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/mcvalidate/mcvalidate/internal/lang"
)

func TestTheLanguageHasTheTablesOfTheCode(t *testing.T) {
	var methods, functions strings.Builder
	methods.WriteString("| Of a law | Meaning |\n|---|---|\n")
	for _, m := range lang.Methods {
		fmt.Fprintf(&methods, "| `L.%s` | %s |\n", m.Usage(), m.Meaning)
	}
	functions.WriteString("| Function | Meaning |\n|---|---|\n")
	for _, f := range lang.Functions() {
		fmt.Fprintf(&functions, "| `%s` | %s |\n", f.Usage(), f.Meaning)
	}
	limits := fmt.Sprintf(`| What | Limit |
|---|---|
| an expression | %d bytes |
| terms in one sum, series or product | %d |
| calls of functions under way at once | %d |
| jumps and kinks in an integral | %d |
| operations, with the definitions written out | %d |
| steps of a claim at one point, each about one addition; `+"`--max-steps`"+` raises it | %d |
`, lang.MaxLength, lang.MaxTerms, lang.MaxDepth, lang.MaxSwitches, lang.MaxNodes, lang.MaxSteps)
	page := strings.ReplaceAll(string(must(os.ReadFile("expressions.md"))), "\r\n", "\n")
	for _, table := range []string{methods.String(), functions.String(), limits} {
		if !strings.Contains(page, table+"\n") {
			t.Errorf("expressions.md lacks this table:\n%s<end>", table)
		}
	}
}
