package verify

import (
	"bytes"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/study"
)

// The confidence leaves a sound file a chance of 2e-6 to fail a statistical comparison.
const confidence = 1 - 1e-6

// run returns the bytes of a new run of the sample file's scenarios.
func run(t *testing.T, seed uint64, budget int64) []byte {
	t.Helper()
	sample, err := results.Read("../../results/testdata/format-1.json")
	if err != nil {
		t.Fatal(err)
	}
	scenarios, err := Scenarios(sample)
	if err != nil {
		t.Fatal(err)
	}
	settings := results.Settings{Seed: seed, Confidence: confidence, MaxReplications: budget}
	r, err := study.Run(t.Context(), scenarios, settings, 0)
	if err != nil {
		t.Fatal(err)
	}
	file, err := results.Encode(r)
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func decode(t *testing.T, file []byte) *results.Results {
	t.Helper()
	r, err := results.Decode("results.json", file)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestEveryStoredNumberCountsToItsLastDigit(t *testing.T) {
	file := run(t, 1, 0)
	fresh := decode(t, file)
	if c := Compare(decode(t, file), fresh); !c.Verified || !c.Exact {
		t.Fatal(c)
	}
	start := bytes.Index(file, []byte(`"scenarios"`))
	numbers := regexp.MustCompile(`(?m)^ *"(\w+)": (-?\d[\d.e+-]*|null),?$`).FindAllSubmatchIndex(file[start:], -1)
	if len(numbers) < 100 {
		t.Fatalf("only %d numbers were found", len(numbers))
	}
	for _, at := range numbers {
		key, text := file[start+at[2]:start+at[3]], string(file[start+at[4]:start+at[5]])
		x, _ := strconv.ParseFloat(text, 64)
		edit := strconv.FormatFloat(math.Nextafter(x, 2*x+1), 'g', -1, 64)
		if n, err := strconv.Atoi(text); err == nil {
			edit = strconv.Itoa(max(n-1, 1-n))
		}
		edited := slices.Concat(file[:start+at[4]], []byte(edit), file[start+at[5]:])
		if c := Compare(decode(t, edited), fresh); c.Verified || len(c.Differences) != 1 {
			t.Errorf("with %s changed from %s to %s: %v", key, text, edit, c)
		}
	}
}

func TestAnotherVersionOfTheSameEngineIsComparedExactly(t *testing.T) {
	file := run(t, 1, 100)
	stored := decode(t, file)
	stored.Version = "0.0.1"
	if c := Compare(stored, decode(t, file)); !c.Verified || !c.Exact {
		t.Error(c)
	}
}

func TestStatisticalComparison(t *testing.T) {
	file, fresh := run(t, 1, 0), decode(t, run(t, 2, 0))
	fresh.Engine++
	if c := Compare(decode(t, file), fresh); !c.Verified || c.Exact {
		t.Fatal(c)
	}
	for want, edit := range map[string]func(checks []results.Check){
		"estimate is 0.93": func(c []results.Check) {
			p := &c[0].Points[1]
			p.Estimate, p.Low, p.High = 0.93, 0.9299, 0.9301
		},
		"outside its own interval":     func(c []results.Check) { c[0].Points[1].Estimate += 0.01 },
		"relative_error is":            func(c []results.Check) { c[0].Points[1].Estimate = c[0].Points[1].High },
		"numbers make it inconclusive": func(c []results.Check) { c[0].Points[1].Low = results.Number(math.NaN()) },
		"numbers make it agrees":       func(c []results.Check) { c[0].Points[1].Verdict = compare.Inconclusive },
		"numbers make it differs":      func(c []results.Check) { c[1].Points[1].Verdict = compare.Agrees },
		"and agrees when run again": func(c []results.Check) {
			c[0].Points[1].Verdict, c[0].Points[1].Reason = compare.Differs, "so I say"
		},
		"but its points make it":        func(c []results.Check) { c[1].Verdict = compare.Agrees },
		"claim is":                      func(c []results.Check) { c[1].Points[0].Claim += 1e-6 },
		"margin is":                     func(c []results.Check) { c[0].Points[0].Margin *= 2 },
		"tolerance.relative is 0.5":     func(c []results.Check) { c[0].Tolerance.Relative = 0.5 },
		"parameters is period=7":        func(c []results.Check) { c[0].Points[0].Parameters[0].Text = "7" },
		"errors is":                     func(c []results.Check) { c[0].Errors.Median /= 2 },
		"optimum.exact_argument is":     func(c []results.Check) { c[2].Points[0].Optimum.ExactArgument *= 1.01 },
		"optimum is in only one":        func(c []results.Check) { c[2].Points[0].Optimum = nil },
		"points are 2 in the file, and": func(c []results.Check) { c[0].Points = c[0].Points[:2] },
	} {
		stored := decode(t, file)
		edit(stored.Scenarios[0].Checks)
		if c := Compare(stored, fresh); c.Verified || !strings.Contains(c.String(), want) {
			t.Errorf("want %q in\n%v", want, c)
		}
	}
}

func TestAnInconclusiveRunNeitherConfirmsNorRefutes(t *testing.T) {
	settled, unsettled := decode(t, run(t, 1, 0)), decode(t, run(t, 2, 100))
	unsettled.Engine++
	if c := Compare(settled, unsettled); c.Verified || len(c.Differences) > 0 || c.Unconfirmed == 0 {
		t.Error(c)
	}
	if c := Compare(unsettled, settled); !c.Verified || c.Unconfirmed != 0 {
		t.Error(c)
	}
}

func TestAPortraitCountsWhereTheFileHasOneOfThisEngine(t *testing.T) {
	file := run(t, 1, 0)
	fresh, stored := decode(t, file), decode(t, file)
	fresh.Scenarios[0].Portrait = &results.Portrait{History: results.History{Number: 1, To: 5}}
	if c := Compare(stored, fresh); !c.Verified {
		t.Errorf("a file with no portrait: %v", c)
	}
	stored.Scenarios[0].Portrait = &results.Portrait{History: results.History{Number: 1, To: 6}}
	if c := Compare(stored, fresh); len(c.Differences) != 1 || c.Differences[0].Field != "portrait.history.to" {
		t.Errorf("a changed portrait: %v", c)
	}
	stored.Arithmetic = "another"
	if c := Compare(stored, fresh); !c.Verified {
		t.Errorf("a portrait of another arithmetic: %v", c)
	}
}
