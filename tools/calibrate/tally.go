package main

import (
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/tools/calibrate/composed"
)

const (
	claimsEach = 2
	// A simulation that never gave a verdict would never be wrong. So this share must be settled, in a run that has
	// enough systems to tell.
	leastSettled, enoughSystems = 0.7, 20
)

// A tally counts the verdicts on composed systems.
type tally struct {
	systems, settled, wrong, errors int
	seconds                         float64
}

func (t tally) plus(r record) tally {
	t.systems++
	t.seconds += r.Seconds
	for _, verdict := range []compare.Verdict{r.Right.Verdict, r.Omits.Verdict} {
		if verdict == compare.Agrees || verdict == compare.Differs {
			t.settled++
		}
	}
	if r.Right.Verdict == compare.Differs {
		t.wrong++
	}
	if r.Omits.Verdict == compare.Agrees {
		t.wrong++
	}
	if r.Error != "" {
		t.errors++
	}
	return t
}

func (t tally) verdicts() int { return claimsEach * t.systems }

// failure says why the study fails, if it does.
func (t tally) failure() error {
	switch {
	case t.wrong > 0 || t.errors > 0:
		return fmt.Errorf("composed systems: %d wrong verdicts and %d errors", t.wrong, t.errors)
	case t.systems >= enoughSystems && float64(t.settled) < leastSettled*float64(t.verdicts()):
		return fmt.Errorf("composed systems: %d of %d verdicts are settled, which is under %v%%",
			t.settled, t.verdicts(), 100*leastSettled)
	}
	return nil
}

// report prints the systems that went wrong and then the counts, and returns the study's failure.
func report(out io.Writer, records []record) error {
	var all tally
	families, mechanisms := map[string]tally{}, map[string]tally{}
	for _, r := range records {
		all = all.plus(r)
		families[string(r.Family)] = families[string(r.Family)].plus(r)
		for _, name := range slices.Compact(slices.Sorted(slices.Values(r.Mechanisms))) {
			mechanisms[name] = mechanisms[name].plus(r)
		}
		if (tally{}).plus(r).failure() != nil {
			printFailure(out, r)
		}
	}
	printTallies(out, "Composed systems", families)
	all.print(out, "all")
	maps.DeleteFunc(mechanisms, func(_ string, t tally) bool { return t.settled == t.verdicts() && t.wrong == 0 })
	if len(mechanisms) > 0 {
		printTallies(out, "Mechanism with a verdict that is unsettled or wrong", mechanisms)
	}
	return all.failure()
}

func printTallies(out io.Writer, heading string, tallies map[string]tally) {
	fmt.Fprintf(out, "\n| %s | Systems | Settled | Unsettled | Wrong | Errors | Seconds |\n", heading)
	fmt.Fprintln(out, "|---|--:|--:|--:|--:|--:|--:|")
	for _, name := range slices.Sorted(maps.Keys(tallies)) {
		tallies[name].print(out, name)
	}
}

func (t tally) print(out io.Writer, name string) {
	fmt.Fprintf(out, "| %s | %d | %v | %d | %d | %d | %.0f |\n", name, t.systems,
		rate{count: t.settled, trials: t.verdicts()}, t.verdicts()-t.settled, t.wrong, t.errors, t.seconds)
}

func printFailure(out io.Writer, r record) {
	fmt.Fprintf(out, "\nSystem %d went wrong, with the seed %[1]d.\n\n", r.Number)
	r.Right.print(out, "right")
	r.Omits.print(out, "omits")
	if r.Error != "" {
		fmt.Fprintf(out, "- Error: %s\n", r.Error)
	}
	fmt.Fprintf(out, "\n```yaml\n%s```\n", composed.Generate(r.Number).Text)
}

func (r ruling) print(out io.Writer, name string) {
	if r.Verdict != "" {
		fmt.Fprintf(out, "- `%s`, %v: %s. Found %s, from %s to %s (%s).\n",
			name, r.Claim, r.Verdict, r.Estimate, r.Low, r.High, r.Technique)
	}
}
