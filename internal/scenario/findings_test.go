package scenario_test

import (
	"cmp"
	"flag"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"text/template"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/scenario"
	"github.com/mcvalidate/mcvalidate/internal/study"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

var update = flag.Bool("update", false, "write docs/findings.md from its template")

// The page is a template that runs each command it cites.
func TestTheFindingsComeFromARun(t *testing.T) {
	const path = "../../docs/findings.md"
	page, err := template.New("findings.md").Funcs(template.FuncMap{
		"run":    func(name, only string) (*finding, error) { return newFinding(t, name, only) },
		"digits": func(n int, x results.Number) string { return signed(fmt.Sprintf("%#.*g", n, x)) },
		"share":  func(x float64) string { return words.Short(100*math.Abs(x), 2) + "%" },
		"loses":  loses,
		"error":  func(x results.Number) string { return signed(fmt.Sprintf("%+.1f%%", 100*x)) },
		"effect": mainEffect,
	}).ParseFiles("testdata/findings.md")
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	if err := page.Execute(&text, nil); err != nil {
		t.Fatal(err)
	}
	if *update {
		if err := os.WriteFile(path, []byte(text.String()), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	published, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	lines := func(text string) []string { return strings.Split(strings.ReplaceAll(text, "\r\n", "\n"), "\n") }
	got, want := append(lines(string(published)), "the end"), append(lines(text.String()), "the end")
	for i := range min(len(got), len(want)) {
		if got[i] != want[i] {
			t.Fatalf("docs/findings.md:%d has\n%s\nbut the run gives\n%s\nEdit testdata/findings.md, and run this test with -update.", i+1, got[i], want[i])
		}
	}
}

func signed(text string) string { return strings.Replace(text, "-", "−", 1) }

// loses gives an optimum's loss as a share of the best value.
func loses(p results.Point) string {
	if p.RelativeError < 1e-4 {
		return "under 0.01%"
	}
	return words.Short(100*float64(p.RelativeError), 2) + "%"
}

// A finding is one command of the page. Its verdict is that of the checks as
// they stand. Its numbers come from the same checks held against the exact
// formulas, so that they depend on neither the seed nor the processor.
type finding struct {
	Command string
	Verdict compare.Verdict // "" if the checks disagree
	measure func() (*results.Results, error)
}

func newFinding(t *testing.T, name, only string) (*finding, error) {
	loaded, err := scenario.Load([]string{name})
	if err != nil {
		return nil, err
	}
	f, settings := &finding{Command: "`" + name + "`"}, results.Settings{Seed: 1, Confidence: 0.999}
	if only != "" {
		f.Command, settings.Only = fmt.Sprintf("`%s --only %q`", name, only), []string{only}
	}
	judged, err := study.Run(t.Context(), loaded, settings, 0)
	if err != nil {
		return nil, err
	}
	var verdicts []compare.Verdict
	simulated := false
	for _, c := range judged.Checks() {
		simulated = simulated || c.Against == results.Simulation
		if c.Outcome != results.AsExpected {
			return nil, fmt.Errorf("%s: %q %s, against its expectation", name, c.Name, c.Verdict)
		}
		verdicts = append(verdicts, c.Verdict)
	}
	if len(slices.Compact(verdicts)) == 1 {
		f.Verdict = verdicts[0]
	}
	for i := range loaded[0].Checks {
		loaded[0].Checks[i].Against = results.ExactFormula
	}
	f.measure = sync.OnceValues(func() (*results.Results, error) {
		if !simulated {
			return judged, nil
		}
		return study.Run(t.Context(), loaded, settings, 0)
	})
	return f, nil
}

// Checks returns the selected checks, against the exact formulas.
func (f *finding) Checks() ([]check, error) {
	measured, err := f.measure()
	if err != nil {
		return nil, err
	}
	var all []check
	for _, c := range measured.Checks() {
		all = append(all, check{c})
	}
	return all, nil
}

// Check returns the first of them whose name holds the text.
func (f *finding) Check(text string) (check, error) {
	all, err := f.Checks()
	if i := slices.IndexFunc(all, func(c check) bool { return strings.Contains(c.Name, text) }); i >= 0 {
		return all[i], nil
	}
	return check{}, cmp.Or(err, fmt.Errorf("%s has no check %q", f.Command, text))
}

// At returns the first check's first point that has all of these name=value pairs.
func (f *finding) At(pairs ...string) (results.Point, error) {
	c, err := f.Check("")
	if err != nil {
		return results.Point{}, err
	}
	return c.At(pairs...)
}

// Cells ends a row of a table with the verdict and the command.
func (f *finding) Cells() string {
	return fmt.Sprintf("%s | %s", cmp.Or(f.Verdict, "in part"), f.Command)
}

type check struct{ *results.Check }

func (c check) At(pairs ...string) (results.Point, error) {
	for _, p := range c.Points {
		lacks := func(pair string) bool {
			name, text, _ := strings.Cut(pair, "=")
			return !slices.Contains(p.Parameters, results.Parameter{Name: name, Text: text})
		}
		if !slices.ContainsFunc(pairs, lacks) {
			return p, nil
		}
	}
	return results.Point{}, fmt.Errorf("%q has no point %v", c.Name, pairs)
}

// Gap is the largest distance between a claim and the exact value, in a given unit.
func (c check) Gap(unit float64) results.Number {
	gap := 0.0
	for _, p := range c.Points {
		gap = max(gap, math.Abs(float64(p.Claim-p.Estimate)))
	}
	return results.Number(gap / unit)
}

// mainEffect is how much a factor's high level widens the gap between two
// checks' best arguments: in their unit, and as a share of the second.
func mainEffect(first, second check, factor int) string {
	var absolute, relative float64
	for i, p := range first.Points {
		weight := 2 / float64(len(first.Points))
		if p.Parameters[factor] == first.Points[0].Parameters[factor] {
			weight = -weight
		}
		a, b := float64(p.Optimum.ClaimedArgument), float64(second.Points[i].Optimum.ClaimedArgument)
		absolute, relative = absolute+weight*(a-b), relative+weight*(a/b-1)
	}
	return fmt.Sprintf("%.2f (%.1f%%)", absolute, 100*relative)
}
