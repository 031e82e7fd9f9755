package docs_test

import (
	"flag"
	"fmt"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/scenario"
)

var update = flag.Bool("update", false, "write the generated parts of the manual")

var generated = regexp.MustCompile(`(?s)<!-- catalog: (\S+) -->\n.*?<!-- end -->`)

func TestModelReferenceFollowsTheCatalog(t *testing.T) {
	page, left := string(must(os.ReadFile("models.md"))), append(catalog.ModelNames(), "laws")
	want := generated.ReplaceAllStringFunc(page, func(part string) string {
		name := generated.FindStringSubmatch(part)[1]
		left = slices.DeleteFunc(left, func(other string) bool { return other == name })
		tables := lawTable()
		if name != "laws" {
			tables = modelTables(must(catalog.FindModel(name)))
		}
		return fmt.Sprintf("<!-- catalog: %s -->\n%s<!-- end -->", name, tables)
	})
	switch {
	case len(left) > 0:
		t.Errorf("models.md has no section for %v", left)
	case *update:
		save(t, "models.md", want)
	case page != want:
		t.Error("models.md is out of date; run make docs")
	}
}

func lawTable() string {
	table := "| Law | Meaning |\n|---|---|\n"
	for _, family := range laws.Families {
		table += fmt.Sprintf("| `%s` | %s |\n", strings.ReplaceAll(family.Usage(), " or ", "` or `"), family.Meaning)
	}
	return table
}

func modelTables(m *catalog.Model) string {
	var page strings.Builder
	page.WriteString("| Parameter | Takes | Meaning |\n|---|---|---|\n")
	for _, p := range m.Parameters {
		fmt.Fprintf(&page, "| `%s` | %s | %s |\n", p.Name, p.Accepts(), p.Meaning)
	}
	page.WriteString("\n| Quantity | Meaning | Formulas |\n|---|---|---|\n")
	var before []catalog.Formula
	for _, q := range m.Quantities {
		formulas := []string{"as above"}
		if !slices.Equal(q.Formulas, before) {
			formulas, before = nil, q.Formulas
			for _, f := range q.Formulas {
				formulas = append(formulas, fmt.Sprintf("`%s`: %s", f.Name, f.Source))
			}
		}
		fmt.Fprintf(&page, "| `%s` | %s | %s |\n", q.Name, q.Meaning, strings.Join(formulas, "<br>"))
	}
	return fmt.Sprintf("%s\n```sh\n%s\n```\n", &page, m.ExampleCommand())
}

// verify shows that the stored report follows from its scenarios. This shows that those are today's.
func TestTheStoredReportIsOnTheBuiltInSuite(t *testing.T) {
	stored := must(results.Read("../results/results.json"))
	var got, want []results.Input
	for _, s := range stored.Scenarios {
		got = append(got, s.Input)
	}
	for _, s := range must(scenario.Load(nil)) {
		want = append(want, s.Input)
	}
	if !reflect.DeepEqual(got, want) || stored.Version != results.Version {
		t.Error("results/ is out of date; run make results")
	}
}
