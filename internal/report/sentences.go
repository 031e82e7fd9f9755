package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/report/document"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// tally writes counts as in "3 agree, 1 differs".
func tally(n results.Counts) string {
	var parts []string
	add := func(count int, one, many string) {
		switch {
		case count == 1:
			parts = append(parts, "1 "+one)
		case count > 1:
			parts = append(parts, fmt.Sprint(count, " ", many))
		}
	}
	add(n.Agree, "agrees", "agree")
	add(n.Differ, "differs", "differ")
	add(n.Inconclusive, "is inconclusive", "are inconclusive")
	return strings.Join(parts, ", ")
}

func countVerdicts(checks []*check) (counts results.Counts) {
	for _, c := range checks {
		counts.Add(c.Verdict)
	}
	return counts
}

// ended returns the checks with an outcome.
func (v view) ended(outcome results.Outcome) []*check {
	return slices.DeleteFunc(slices.Clone(v.checks), func(c *check) bool { return c.Outcome != outcome })
}

// conclusion counts the checks, and says whether the run went as expected.
func (v view) conclusion() document.Paragraph {
	p := v.outcome()
	if count := v.withdrawnPoints(); count > 0 {
		p.Text += " But an estimator that is withdrawn judged " + words.Count(count, "point") + ": see the warnings."
		if p.Tone == document.Good {
			p.Tone = document.Doubtful
		}
	}
	return p
}

func (v view) outcome() document.Paragraph {
	points, outcomes := 0, map[results.Outcome]int{}
	for _, c := range v.checks {
		points += len(c.points)
		outcomes[c.Outcome]++
	}
	text := fmt.Sprintf("%s at %s: %s. ",
		words.Count(len(v.checks), "check"), words.Count(points, "point"), tally(countVerdicts(v.checks)))
	switch v.Outcome() {
	case results.Unexpected:
		text += words.Count(outcomes[results.Unexpected], "check") + " went against expectation."
		return document.Paragraph{Tone: document.Bad, Text: text}
	case results.Unsettled:
		text += "Nothing failed, but " + words.Count(outcomes[results.Unsettled], "check") + " could not be settled."
		return document.Paragraph{Tone: document.Doubtful, Text: text}
	}
	return document.Paragraph{Tone: document.Good, Text: text + "Every check ended as expected."}
}

// legend says how to read the numbers.
func (v view) legend() string {
	text := "The error is the claim less the estimate, as a share of the estimate"
	if slices.ContainsFunc(v.checks, func(c *check) bool { return c.Probability }) {
		text += "; for a probability v, of the smaller of v and 1 − v"
	}
	return text + ". The band is how far the claim may be off. " +
		"Intervals hold together with " + confidence(v.Settings.Confidence) + " confidence."
}

// note says what a check's row cannot: where a sweep is worst, and why a large error agrees.
func (c *check) note() string {
	var parts []string
	p := c.worst()
	if len(c.points) > 1 {
		parts = append(parts, fmt.Sprintf("worst of %d%s", len(c.points), p.at()))
		if c.counts.Agree < len(c.points) {
			parts = append(parts, tally(results.Counts{Differ: c.counts.Differ, Inconclusive: c.counts.Inconclusive}))
		}
	}
	switch {
	case p.Infinite != 0:
	case p.negligible():
		parts = append(parts, "within the absolute tolerance")
	case p.Verdict == compare.Agrees && p.rounding() && p.errorSize() > c.Tolerance.Relative:
		parts = append(parts, "allowing for the claim's rounding")
	case p.borderline():
		parts = append(parts, "the tolerance is a share of the claim")
	}
	if c.Errors != nil {
		parts = append(parts, sizes(c.Errors))
	}
	return strings.Join(parts, "; ")
}

func sizes(e *results.ErrorSummary) string {
	return fmt.Sprintf("median %s, p95 %s", percent(results.Number(e.Median)), percent(results.Number(e.Percentile95)))
}

// account tells a check's result in full sentences.
func (c *check) account() string {
	p := c.worst()
	text := "The claim " + string(c.Verdict)
	if c.Verdict == compare.Inconclusive {
		text = "The check is inconclusive"
	}
	switch {
	case c.Outcome == results.Unexpected:
		text += ", though it was expected to " + strings.TrimSuffix(string(c.Expect), "s")
	case c.Outcome == results.AsExpected && c.Expect == results.ExpectDiffers:
		text += ", as expected"
	}
	if n := len(c.points); n > 1 && max(c.counts.Agree, c.counts.Differ, c.counts.Inconclusive) == n {
		text += fmt.Sprintf(", at all %d points. The worst is%s", n, p.at())
	} else if n > 1 {
		text += fmt.Sprintf(". Of %d points, %s. The worst is%s", len(c.points), tally(c.counts), p.at())
	}
	text += ": " + p.comparison() + ", with a tolerance of " + tolerance(c.Tolerance)
	if p.rounding() {
		text += " plus the claim's rounding"
	} else if p.borderline() {
		text += ", which is a share of the claim and not of the estimate"
	}
	text += "."
	if p.Reason != "" {
		text += " " + sentence(p.Reason)
	}
	if slices.ContainsFunc(c.points, func(p point) bool { return p.withdrawn() != "" }) {
		text += " The check rests on an estimator that is withdrawn, so run it again."
	}
	return text
}

func (p point) comparison() string {
	if o := p.Optimum; o != nil {
		best := "best"
		if p.onGrid() {
			best = "the best of a grid"
		}
		return fmt.Sprintf("%s %s is claimed and %s is %s, which loses %s in %s, or %s", clip(p.check.Optimum),
			argument(o.ClaimedArgument), argument(o.ExactArgument), best,
			p.estimate(), clip(p.check.Quantity), percent(p.shownError()))
	}
	return fmt.Sprintf("%s is claimed and the %s gives %s, an error of %s", p.claimed(), p.check.reference(),
		strings.TrimSuffix(p.estimate(), " (exact)"), signedPercent(p.shownError()))
}

func sentence(text string) string {
	runes := []rune(strings.TrimSuffix(clip(text), ".") + ".")
	return strings.ToUpper(string(runes[0])) + string(runes[1:])
}

func (v view) method() string {
	return "A band goes round each claim: its tolerance, plus the rounding of a printed number. " +
		"The claim agrees when the estimate's interval lies inside the band, " +
		"and differs when the interval lies clear of it. " +
		"Otherwise the simulation goes on, and at its budget the verdict is inconclusive. " +
		"A formula's numerical error widens the interval, never the band. " +
		"The intervals hold together with " + confidence(v.Settings.Confidence) + " confidence, because the chance " +
		"of an error is shared out over all points of the run and all looks at the data (Bonferroni). " +
		"Plain proportions have exact binomial intervals. " +
		"Other quantities have Student intervals, by the delta method for a ratio such as that of regenerative " +
		"cycles, widened by a guard for rare large outcomes. " +
		"A claimed optimum is judged by what it loses against the exact one, " +
		"or failing that against each argument of a grid. " +
		"A check against the exact formula takes that formula's error bound as its interval. " +
		"Where that is the default judge, a short simulation at a few points must not contradict it."
}

// command returns the run's command line, for a POSIX shell.
func (v view) command() string {
	s := v.Settings
	line := []string{"mcvalidate run --seed", fmt.Sprint(s.Seed), "--confidence", confidence(s.Confidence)}
	var tolerances []string
	if s.Tolerance.Relative != 0 {
		tolerances = append(tolerances, words.Short(100*s.Tolerance.Relative, 15)+"%")
	}
	if s.Tolerance.Absolute != 0 {
		tolerances = append(tolerances, words.Exact(s.Tolerance.Absolute))
	}
	if len(tolerances) > 0 {
		line = append(line, "--tolerance", strings.Join(tolerances, ","))
	}
	if s.MaxReplications != 0 {
		line = append(line, "--max-replications", fmt.Sprint(s.MaxReplications))
	}
	if s.Method != "" {
		line = append(line, "--method", shellWord(string(s.Method)))
	}
	for _, only := range s.Only {
		line = append(line, "--only", shellWord(only))
	}
	for _, scenario := range v.scenarios {
		name := scenario.Input.Name
		if strings.HasPrefix(name, "-") {
			name = "./" + name
		}
		line = append(line, shellWord(name))
	}
	return strings.Join(line, " ")
}

func shellWord(text string) string { return words.ShellWord(clip(text)) }
