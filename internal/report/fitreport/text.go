package fitreport

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/fit"
	"github.com/mcvalidate/mcvalidate/internal/fitting"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/words"
	"github.com/mcvalidate/mcvalidate/model"
)

// Text implements [Report].
func (a repairable) Text() string {
	var text terminal
	text.lines("", fmt.Sprintf("Read %s: %s", a.file, a.Log.Summary()))
	text.lines("  ", a.reading()...)
	if len(a.Ranking) > 1 {
		const shown = 8
		text.lines("", "", fmt.Sprintf("Of %d candidates, the best by AIC", len(a.Ranking)))
		text.rows(a.rankingRows()[:1+min(shown, len(a.Ranking))])
	}
	text.lines("", "", "Fitted "+a.description())
	text.rows(parameterRows(a.Best.Parameters, a.Confidence))
	text.lines("  ", a.scores())
	text.lines("", "")
	text.lines("", slices.Concat(notes(a.Best.Parameters), a.findings(), []string{a.verdict()})...)
	return text.String()
}

func (a repairable) reading() []string {
	longest := 0.0
	for _, record := range a.Log.Records {
		longest = max(longest, record.End)
	}
	lines := append(slices.Clone(a.Log.Reading),
		strings.TrimSpace("the longest record runs to "+words.Short(longest, 8)+" "+a.Log.Unit))
	if burnIn := a.BurnIn; burnIn > 0 {
		lines = append(lines, "events up to the burn-in of "+words.Exact(burnIn)+" set the age, "+
			"and do not count in the likelihood")
	}
	return lines
}

func (a repairable) description() string {
	settings := append(results.Parameters{{Name: "lifetime", Text: a.Family("lifetime")}}, fitting.Choices(a.Best)...)
	return a.Given.Model.Name + " with " + settings.String()
}

func (a repairable) scores() string {
	return scores(a.Best.LogLikelihood, a.Best.AIC)
}

func (a repairable) rankingRows() [][]string {
	rows := rankingHeader("effects")
	for _, f := range a.Ranking {
		rows = append(rows, rankingRow(a.Label(f), f.LogLikelihood, f.AIC, a.Best.AIC))
	}
	return rows
}

// trend gives the tests that take no model for granted.
func (a repairable) trend() []string {
	t := a.Trend
	if t.Failures == 0 {
		return nil
	}
	outcome := func(test fit.TrendTest) string {
		p := "p = " + words.Short(test.P, 2)
		if test.P < 1e-4 {
			p = "p < 0.0001"
		}
		switch {
		case !fitting.Significant(test.P):
			return "no trend, " + p
		case test.Rising:
			return "rising, " + p
		}
		return "falling, " + p
	}
	return []string{fmt.Sprintf("Trend of the failures: Laplace %.2f (%s); "+
		"MIL-HDBK-189 %.1f on %d degrees of freedom (%s).",
		t.Laplace.Statistic, outcome(t.Laplace), t.MilHdbk189.Statistic, 2*t.Failures, outcome(t.MilHdbk189))}
}

// findings say what the estimates mean for the machine.
func (a repairable) findings() []string {
	var findings []string
	_, isQuasiRenewal := a.Best.System.(model.QuasiRenewal)
	for _, p := range a.Best.Parameters {
		isShape := isShape(p, a.Family("lifetime"))
		switch {
		case p.Fixed:
		case isShape && isQuasiRenewal: // its wear is in the ratio
			findings = append(findings, "The shape describes the failure rate within one lifetime, "+
				"and the ratio how the system wears.")
		case isShape:
			findings = append(findings, wearInWords(p, "log"))
		case p.Name == "ratio" && (p.Low > 1 || p.High < 1):
			findings = append(findings, "On average a lifetime is "+words.Short(100*p.Value, 4)+"% of the one before.")
		case p.Name == "ratio":
			findings = append(findings, "The log does not show whether lifetimes shrink or grow from one repair "+
				"to the next.")
		}
	}
	if m, ok := a.Best.System.(model.VirtualAge); ok {
		findings = append(findings, a.effectInWords("repair", "cm_efficiency", m.CM))
		if m.HasPM() {
			findings = append(findings, a.effectInWords("PM", "pm_efficiency", m.PM))
		}
	}
	rivals := 0
	for _, f := range a.Ranking[1:] {
		if f.AIC < a.Best.AIC+closeInAIC {
			rivals++
		}
	}
	if rivals > 0 {
		findings = append(findings, fmt.Sprintf("The log hardly tells this model from %s, within %d in AIC.",
			words.Count(rivals, "other"), closeInAIC))
	}
	return append(findings, a.trend()...)
}

func (a repairable) effectInWords(maintenance, efficiency string, m model.Maintenance) string {
	unidentified := func(p fit.Parameter) bool { return p.Name == efficiency && p.High-p.Low == 1 }
	if slices.ContainsFunc(a.Best.Parameters, unidentified) {
		return "The log does not show how much a " + maintenance + " helps."
	}
	share := words.Percent(m.Efficiency)
	return "In this model a " + maintenance + " " + map[model.Effect]string{
		model.ABAO:   "leaves the age as it was.",
		model.AGAN:   "makes the system as good as new.",
		model.ARA1:   "takes back " + share + " of the age gained since the last maintenance.",
		model.ARAInf: "takes back " + share + " of the system's age.",
		model.BrownProschan: "makes the system as good as new " + share +
			" of the time, and otherwise leaves its age as it was.",
	}[m.Effect]
}

// verdict says whether the model fits.
func (a repairable) verdict() string {
	if len(a.Tests) == 0 {
		return "The fit was not tested."
	}
	first, last := a.Tests[0], len(a.Tests)-1
	evidence := fmt.Sprintf("p = %s from %s", words.Short(first.P, 2), words.Count(first.Replicates, "simulated log"))
	if first.Sampled {
		evidence += fmt.Sprintf(", on a sample of %d events", first.Events)
	}
	if !fitting.Rejects(first) {
		return "The model fits as far as the test can tell (" + evidence + ")."
	}
	fault := "the gaps between events do not follow its law"
	if first.TrendP < first.LawP {
		fault = "it misses a trend along the records"
	}
	fault += " (" + evidence + ")."
	switch {
	case last == 0:
		return "The model does not fit: " + fault + " Do not plan on it."
	case !fitting.Rejects(a.Tests[last]):
		return fmt.Sprintf("The best model by AIC does not fit: %s One that passes is %s (p = %s).",
			fault, a.Label(a.Ranking[last]), words.Short(a.Tests[last].P, 2))
	}
	return fmt.Sprintf("No model fits: the test rejects each of the best %d. "+
		"For the first, %s Try another lifetime or a burn-in, and look for systems that are unlike the rest.",
		len(a.Tests), fault)
}
