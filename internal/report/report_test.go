package report

import (
	"bytes"
	"encoding/csv"
	"encoding/xml"
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/report/figure"
	"github.com/mcvalidate/mcvalidate/internal/results"
)

// render returns the form's files, one after the other.
func render(t testing.TB, r *results.Results, name string) (all []byte) {
	t.Helper()
	format := Formats[slices.IndexFunc(Formats, func(f Format) bool { return f.Name == name })]
	seen := map[string]bool{}
	err := format.Render(r, func(path string, content []byte) error {
		if !filepath.IsLocal(path) || seen[path] {
			t.Errorf("%s writes to %q, twice or outside its folder", name, path)
		}
		seen[path], all = true, append(all, content...)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func wantInOrder(t *testing.T, text string, parts ...string) {
	t.Helper()
	rest := strings.Join(strings.Fields(text), " ")
	for _, part := range parts {
		var found bool
		if _, rest, found = strings.Cut(rest, part); !found {
			t.Fatalf("%q is missing or out of place in\n%s", part, text)
		}
	}
}

func threeOutcomes() *results.Results {
	return sampleRun(
		sampleCheck("right", 0.003),
		sampleCheck("wrong", 0.05, steps("period", 4)),
		sampleCheck("unsure", 0.01),
	)
}

func TestTextEndsWithWhatWentWrong(t *testing.T) {
	text := string(render(t, threeOutcomes(), "text"))
	wantInOrder(t, text,
		"right 2.0060 2.0000 ± 0.004 +0.3% ±1% agrees",
		"wrong 3.6373 3.4641 ± 0.0069 +5% ±1% differs, unexpected worst of 4 at period=2; 3 differ",
		"pump.yaml: unsure", "--max-replications", "pump.yaml: wrong", "Correct the claim",
		"3 checks at 6 points: 1 agrees, 1 differs, 1 is inconclusive. 1 check went against expectation.")
	var colored bytes.Buffer
	if err := Text(&colored, threeOutcomes(), true); err != nil {
		t.Fatal(err)
	}
	stripped := regexp.MustCompile("\x1b\\[[0-9;]*m").ReplaceAllString(colored.String(), "")
	if stripped != text || colored.String() == text {
		t.Errorf("colour must add only colour; got\n%s", &colored)
	}
}

func TestTextFitsTheTerminal(t *testing.T) {
	r := everyKind()
	r.Scenarios[0].Checks[0].Name = strings.Repeat("a long name ", 30)
	for line := range strings.Lines(string(render(t, r, "text"))) {
		if columns(line) > terminalWidth {
			t.Errorf("this line has %d columns: %s", columns(line), line)
		}
	}
}

func TestWarningsThatDifferInNumbersAreToldOnce(t *testing.T) {
	c := sampleCheck("capped", 0, steps("period", 50))
	for i := range c.Points {
		c.Points[i].Warnings = []string{fmt.Sprintf("the cap was reached in %g%% of cycles", 1e-6*math.Pow(1.3, float64(i)))}
	}
	text := string(render(t, sampleRun(c), "text"))
	if wantInOrder(t, text, "warning: the cap", "49 more points"); strings.Count(text, "the cap") != 1 {
		t.Errorf("the warning is repeated in\n%s", text)
	}
}

func TestASweepIsShownByAPointWithItsVerdict(t *testing.T) {
	c := sampleCheck("sweep", 0.005, steps("period", 3))
	c.Errors = &results.ErrorSummary{Points: 3, WorstPoint: 2}
	c.Points[1].Claim, c.Points[1].RelativeError = results.Number(math.NaN()), results.Number(math.NaN())
	c.Points[1].Verdict = compare.Differs
	c.Conclude()
	wantInOrder(t, string(render(t, sampleRun(c), "text")), "sweep n/a", "differs, unexpected worst of 3 at period=1;")
}

func TestEstimatesShowTheDigitsThatCount(t *testing.T) {
	for _, test := range []struct {
		estimate, low, high results.Number
		want                string
	}{
		{0.99999912, 0.99999911, 0.99999913, "0.999999120 ± 1e-8"},
		{0.51234567, 0.50234567, 0.52234567, "0.512 ± 0.01"},
		{1.23456e-9, 1.2e-9, 1.26912e-9, "1.235e-9 ± 3.5e-11"},
		{0, 0, 1.2e-5, "0 [0, 1.2e-5]"},
		{0.5, 0.25, results.Number(math.Inf(1)), "0.50000 [0.25000, n/a]"},
	} {
		p := point{
			Point: &results.Point{Estimate: test.estimate, Low: test.low, High: test.high},
			check: &check{Check: &results.Check{Probability: true}},
		}
		if got := p.estimate(); got != test.want {
			t.Errorf("got %s, want %s", got, test.want)
		}
	}
}

func TestEachShapeOfCheckGetsItsPlot(t *testing.T) {
	const sweep, heat = "Above, the claim (line)", "Cells with no mark agree"
	want := map[string][]string{
		"one point": {"The claim in its tolerance band"}, "a sweep": {sweep},
		"a logarithmic sweep": {sweep}, "laws": {"Rows show repair_time"},
		"curves for laws": {sweep}, "a narrow grid": {sweep, heat}, "a grid of a thousand": {heat},
		"facets": {heat}, "three long keys": {heat},
		"an optimum": {"The exact cost_rate against period"}, "a swept optimum": {"exact (line) and claimed (marks)"},
	}
	for _, c := range newView(everyKind()).checks {
		figures := c.figures()
		if len(figures) != len(want[c.Name]) {
			t.Fatalf("%s has %d figures", c.Name, len(figures))
		}
		for i, f := range figures {
			wantInOrder(t, f.Caption, want[c.Name][i])
			if log := f.Picture.(figure.Figure).X.Log; log != (c.Name == "a logarithmic sweep") {
				t.Errorf("%s has Log %v", c.Name, log)
			}
		}
	}
}

// A reader judges by eye what the program judged by rule, and the two must not part.
func TestThePlottedErrorIsInItsBandJustWhereThePointAgrees(t *testing.T) {
	for _, c := range newView(everyKind()).checks {
		for _, p := range c.points {
			miss, band := p.miss(0)
			inside := miss.Low >= band.Low && miss.High <= band.High
			if c.Optimum == "" && inside != (p.Verdict == compare.Agrees) {
				t.Errorf("%s%s %s, but %v is drawn against %v", c.Name, p.at(), p.Verdict, miss, band)
			}
			if math.Abs(miss.Y-float64(p.RelativeError)) > 1e-12 {
				t.Errorf("%s%s has the error %g, but %g is drawn", c.Name, p.at(), p.RelativeError, miss.Y)
			}
		}
	}
}

func TestCSVHasEveryPointWithEveryDigit(t *testing.T) {
	r := threeOutcomes()
	rows, err := csv.NewReader(bytes.NewReader(render(t, r, "csv"))).ReadAll()
	if err != nil || len(rows) != 7 {
		t.Fatalf("%d rows, %v", len(rows), err)
	}
	cell := func(row int, name string) string { return rows[row][slices.Index(rows[0], name)] }
	if got, _ := strconv.ParseFloat(cell(3, "estimate"), 64); got != float64(r.Scenarios[0].Checks[1].Points[1].Estimate) {
		t.Errorf("the estimate is %v", got)
	}
	if cell(3, "period") != "1" || cell(6, "period") != "" ||
		cell(3, "lifetime") != "gamma(shape=3, scale=3)" || cell(3, "verdict") != "differs" {
		t.Errorf("the rows are %q", rows)
	}
}

func TestJUnitPassesOnlyWhatEndedAsExpected(t *testing.T) {
	var run junitRun
	if err := xml.Unmarshal(render(t, threeOutcomes(), "junit"), &run); err != nil {
		t.Fatal(err)
	}
	cases := run.Suites[0].Cases
	if run.junitCounts != (junitCounts{"mcvalidate", 3, 1, 1}) || cases[0].Failure != nil || cases[0].Error != nil ||
		cases[1].Failure == nil || cases[2].Error == nil {
		t.Errorf("got %+v", run)
	}
}

func TestEveryFormRepeatsItsBytes(t *testing.T) {
	for _, format := range Formats {
		if !bytes.Equal(render(t, everyKind(), format.Name), render(t, everyKind(), format.Name)) {
			t.Errorf("%s differs from one time to the next", format.Name)
		}
	}
}

func TestOddNumbersLeaveEveryFormWhole(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: renders every form for each odd number")
	}
	for _, odd := range []float64{math.NaN(), math.Inf(1), 0, -math.MaxFloat64, math.SmallestNonzeroFloat64} {
		r, x := everyKind(), results.Number(odd)
		for _, c := range r.Checks() {
			for i := range c.Points {
				p := &c.Points[i]
				fields := []*results.Number{&p.Estimate, &p.Claim, &p.Margin, &p.Low, &p.High, &p.RelativeError, &p.ErrorBound}
				if *fields[i%len(fields)] = x; p.Optimum != nil {
					p.Optimum.ExactArgument = x
				}
			}
		}
		for _, format := range []string{"text", "html", "csv"} {
			if leak := regexp.MustCompile(`.{0,40}(NaN|Inf|922337203).{0,40}`).Find(render(t, r, format)); leak != nil {
				t.Errorf("with %g, %s has %s", odd, format, leak)
			}
		}
	}
}

func TestALargeStudyMakesASmallPageThatKeepsItsFailure(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: renders a large study")
	}
	var many []results.Check
	for i := range 5000 {
		many = append(many, sampleCheck(fmt.Sprint("check ", i), 0))
	}
	for name, r := range map[string]*results.Results{
		"sweep":  sampleRun(sampleCheck("sweep", 0.005, steps("period", 100_000))),
		"grid":   sampleRun(sampleCheck("grid", 0.005, steps("ratio", 316), steps("period", 316))),
		"checks": sampleRun(many...),
	} {
		c := &r.Scenarios[0].Checks[len(r.Scenarios[0].Checks)-1]
		p := &c.Points[len(c.Points)/2]
		p.Verdict, p.Replications = compare.Differs, 123456789
		c.Conclude()
		if page := render(t, r, "html"); len(page) > 2<<20 || !bytes.Contains(page, []byte("123456789")) {
			t.Errorf("the page of the large %s has %d bytes, or lacks the row that differs", name, len(page))
		}
	}
}

// Whatever Decode accepts, every form must render.
func FuzzReadAndRender(f *testing.F) {
	for _, c := range everyKind().Scenarios[0].Checks {
		c.Points = c.Points[:min(len(c.Points), 12)]
		seed, err := results.Encode(sampleRun(c))
		if err != nil {
			f.Fatal(err)
		}
		f.Add(bytes.Join(bytes.Fields(seed), nil))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		r, err := results.Decode("results.json", data)
		if err != nil {
			return
		}
		for _, format := range Formats {
			if out := render(t, r, format.Name); format.Name == "svg" || format.Name == "junit" {
				xmlTexts(t, out)
			}
		}
	})
}
