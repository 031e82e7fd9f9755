package report

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/results"
)

func stating(finding string, expect results.Expectation, c results.Check) results.Check {
	c.Finding, c.Expect = finding, expect
	c.Conclude()
	return c
}

func TestAFindingIsShownOnlyIfItsChecksEndedAsExpected(t *testing.T) {
	r := sampleRun(
		stating("It holds", results.ExpectAgrees, sampleCheck("a", 0.003)),
		stating("It is off", results.ExpectDiffers, sampleCheck("b", 0.05)),
		stating("It is off", results.ExpectDiffers, sampleCheck("c", -0.2)),
		stating("Refuted", results.ExpectAgrees, sampleCheck("d", 0.05)),
		stating("Refuted", results.ExpectDiffers, sampleCheck("e", 0.05)),
		stating("Unsettled", results.ExpectAgrees, sampleCheck("f", 0.01)),
	)
	for _, format := range []string{"text", "html", "markdown", "latex"} {
		text := string(render(t, r, format))
		wantInOrder(t, text, "Findings", "It is off", "20", "too low", "It holds", "within 1")
		if strings.Contains(text, "Refuted") || strings.Contains(text, "Unsettled") || strings.Count(text, "It is off") > 1 {
			t.Errorf("%s repeats a finding, or shows one that does not hold:\n%s", format, text)
		}
	}
}

func TestEachFindingLeadsToItsEvidence(t *testing.T) {
	checks := make([]results.Check, mostChecks+50)
	for i := range checks {
		checks[i] = stating("", results.ExpectDiffers, sampleCheck("filler", 0.05))
	}
	r := sampleRun(append(checks, stating("It holds", results.ExpectAgrees, sampleCheck("the evidence", 0)))...)
	for format, want := range map[string]string{
		"html":     `(?s)href="#check-01-451">It holds.*ended as expected.*id="check-01-451">the evidence`,
		"markdown": `(?s)\[It holds\]\(#check-01-451\).*ended as expected.*id="check-01-451"></a>the evidence`,
		"latex":    `(?s)\\hyperref\[check-01-451\]\{It holds\}.*ended as expected.*the evidence\}\n\\label\{check-01-451\}`,
	} {
		if !regexp.MustCompile(want).Match(render(t, r, format)) {
			t.Errorf("%s lacks %s", format, want)
		}
	}
}

func TestSizes(t *testing.T) {
	likely := sampleCheck("", 0)
	likely.Probability, likely.Points[0] = true, samplePoint(nil, 0.97, 0.909, 0.002)
	noisy := sampleCheck("", 0)
	noisy.Points[0] = samplePoint(nil, 1.5, 1, 0.2)
	measured := sampleCheck("", 0.3, steps("period", 3))
	measured.Expect, measured.Errors = results.ExpectAny, &results.ErrorSummary{Median: 0.133, Worst: 0.3, WorstPoint: 2}
	for want, c := range map[string]results.Check{
		"within 1%":                             sampleCheck("", 0.003),
		"12% too low":                           sampleCheck("", -0.123),
		"up to 5% too high":                     sampleCheck("", 0.05, steps("period", 4)),
		"50% ± 20% too high":                    noisy,
		"claims 0.970, found 0.909 ± 0.002":     likely,
		"median 13.3%, worst +30%":              measured,
		"loses at most 1%":                      sampleOptimum(""),
		"claims 5.68, best is 4.69, loses 1.8%": sampleOptimum("", steps("ratio", 9)),
	} {
		c.Conclude()
		if got := Size(&c); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestTheBandExplainsALargeErrorThatAgrees(t *testing.T) {
	c := sampleCheck("small", 0)
	c.Tolerance, c.Points[0] = compare.Tolerance{Absolute: 0.05}, samplePoint(nil, 0.00025, 0.025, 0.001)
	c.Points[0].Margin, c.Points[0].Verdict = 0.05, compare.Agrees
	c.Conclude()
	wantInOrder(t, string(render(t, sampleRun(c), "text")), "-99% ±0.05 (200%) agrees")
}

// manyScenarios has three findings in each.
func manyScenarios(count, groups int) *results.Results {
	r := sampleRun()
	r.Scenarios = nil
	for i := range count {
		s := results.Scenario{
			Title: "a title", Group: fmt.Sprint("paper ", i%groups), Input: results.Input{Name: fmt.Sprint(i, ".yaml")},
		}
		for j := range 3 {
			finding := fmt.Sprintf("Finding %d.%d %s", i, j, strings.Repeat("is long ", 5*j))
			s.Checks = append(s.Checks, stating(finding, results.ExpectDiffers, sampleCheck("a row", 0.05)))
		}
		r.Scenarios = append(r.Scenarios, s)
	}
	return r
}

func digestOf(t *testing.T, r *results.Results) string {
	t.Helper()
	var out bytes.Buffer
	if err := Digest(&out, r, false); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestManyScenariosFitOnAScreen(t *testing.T) {
	for count := 2; count < 60; count++ {
		for _, groups := range []int{1, 5, count} {
			text := digestOf(t, manyScenarios(count, groups))
			if lines := strings.Count(text, "\n"); lines > screenLines {
				t.Fatalf("%d scenarios in %d groups take %d lines:\n%s", count, groups, lines, text)
			}
			shown, rest := strings.Count(text, "  Finding "), 0
			if more := regexp.MustCompile(`(\d+) more finding`).FindStringSubmatch(text); more != nil {
				rest, _ = strconv.Atoi(more[1]) // it is all digits
			}
			if shown+rest != 3*count {
				t.Fatalf("of %d findings, %d are shown and %d counted:\n%s", 3*count, shown, rest, text)
			}
		}
	}
	wantInOrder(t, digestOf(t, manyScenarios(30, 5)),
		"paper 0 18 differ Finding 0.0 5% too high", "paper 4", "Finding 4.0", "--verbose")
}

func TestTheDigestKeepsEveryFailureAndTheRowsThatFit(t *testing.T) {
	r := manyScenarios(50, 50)
	for i := range r.Scenarios {
		r.Scenarios[i].Checks[0] = sampleCheck("wrong", 0.05)
	}
	if text := digestOf(t, r); strings.Count(text, "though it was expected to agree") != 50 {
		t.Errorf("a failure is missing in\n%s", text)
	}
	crowded := sampleRun(slices.Repeat(r.Scenarios[0].Checks, screenLines)...)
	for _, r := range []*results.Results{manyScenarios(2, 1), crowded} {
		if text := digestOf(t, r); text != string(render(t, r, "text")) {
			t.Errorf("the rows are missing in\n%s", text)
		}
	}
}
