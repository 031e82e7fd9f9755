package cli

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mcvalidate/mcvalidate/fit"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/words"
	"github.com/mcvalidate/mcvalidate/model"
)

func (a *analysis) print(cmd *cobra.Command) error {
	if a.command.format == jsonFormat {
		return printJSON(cmd, a.json())
	}
	printWarnings(cmd, a.warnings)
	var text strings.Builder
	lines := func(indent string, all ...string) {
		for _, line := range all {
			text.WriteString(indent + line + "\n")
		}
	}
	rows := func(all [][]string) { _ = printRows(&text, "  ", all...) } // a Builder takes any write
	lines("", fmt.Sprintf("Read %s: %s", a.file, a.logSummary()))
	lines("  ", a.reading()...)
	if len(a.ranking) > 1 {
		const shown = 8
		lines("", "", fmt.Sprintf("Of %d candidates, the best by AIC", len(a.ranking)))
		rows(a.rankingRows()[:1+min(shown, len(a.ranking))])
	}
	lines("", "", "Fitted "+a.description())
	rows(a.parameterRows())
	lines("  ", a.scores())
	lines("", "")
	lines("", slices.Concat(a.notes(), a.findings(), []string{a.verdict()})...)
	_, err := fmt.Fprint(cmd.OutOrStdout(), text.String())
	return err
}

func (a *analysis) logSummary() string {
	failures, pms := a.log.Counts()
	return words.Count(len(a.log.Records), "system") + ", " + words.Count(failures, "failure") + ", " + words.Count(pms, "PM")
}

func (a *analysis) reading() []string {
	longest := 0.0
	for _, record := range a.log.Records {
		longest = max(longest, record.End)
	}
	lines := append(slices.Clone(a.log.Reading), strings.TrimSpace("the longest record runs to "+words.Short(longest, 8)+" "+a.log.Unit))
	if burnIn := a.command.options.BurnIn; burnIn > 0 {
		lines = append(lines, "events up to the burn-in of "+words.Exact(burnIn)+" set the age, and do not count in the likelihood")
	}
	return lines
}

// choices returns the parameters of a fit that are words.
func choices(f *fit.Fit) results.Parameters {
	m, ok := f.System.(model.VirtualAge)
	if !ok {
		return results.Parameters{}
	}
	all := results.Parameters{{Name: "cm_effect", Text: string(m.CM.Effect)}, {Name: "pm", Text: string(m.Policy)}}
	if m.HasPM() {
		all = append(all, results.Parameter{Name: "pm_effect", Text: string(m.PM.Effect)})
	}
	return all
}

// label tells a candidate from the others, as one would ask for it.
func (a *analysis) label(f *fit.Fit) string {
	effects := slices.DeleteFunc(choices(f), func(p results.Parameter) bool { return p.Name == "pm" })
	if len(effects) == 0 {
		return a.request.given.Model.Name
	}
	return strings.ReplaceAll(effects.String(), ",", "")
}

func (a *analysis) family(law string) string {
	spec, _ := a.request.given.Spec(law) // readFitRequest saw to it
	return spec.Family.Name
}

func (a *analysis) description() string {
	settings := append(results.Parameters{{Name: "lifetime", Text: a.family("lifetime")}}, choices(a.best)...)
	return a.request.given.Model.Name + " with " + settings.String()
}

func (a *analysis) scores() string {
	return fmt.Sprintf("log-likelihood %.4f, AIC %.2f", a.best.LogLikelihood, a.best.AIC)
}

func (a *analysis) rankingRows() [][]string {
	rows := [][]string{{"effects", "log-likelihood", "AIC", "above the best"}}
	for _, f := range a.ranking {
		rows = append(rows, []string{a.label(f), fmt.Sprintf("%.2f", f.LogLikelihood), fmt.Sprintf("%.2f", f.AIC),
			strings.Replace(fmt.Sprintf("%.2f", f.AIC-a.best.AIC), "-0.00", "0.00", 1)})
	}
	return rows
}

func (a *analysis) parameterRows() [][]string {
	rows := [][]string{{"parameter", "estimate", words.Short(100*a.command.confidence, 12) + "% interval"}}
	for _, p := range a.best.Parameters {
		width := min(p.High-p.Low, math.Abs(p.Value))
		row := []string{p.Name, toPrecision(p.Value, width/100), toPrecision(p.Low, min(width, math.Abs(p.Low))) + " to " + toPrecision(p.High, width+math.Abs(p.High-p.Value))}
		if p.Fixed {
			row = []string{p.Name, words.Exact(p.Value), "held fixed"}
		}
		rows = append(rows, row)
	}
	return rows
}

func (a *analysis) notes() []string {
	var notes []string
	for _, p := range a.best.Parameters {
		if p.Note != "" {
			notes = append(notes, p.Name+": "+p.Note+".")
		}
	}
	return notes
}

// findings say what the estimates mean for the machine.
func (a *analysis) findings() []string {
	var findings []string
	_, isQuasiRenewal := a.best.System.(model.QuasiRenewal)
	for _, p := range a.best.Parameters {
		isShape := p.Name == "lifetime.shape" || p.Name == "lifetime.beta" && a.family("lifetime") == "power_law"
		switch {
		case p.Fixed:
		case isShape && isQuasiRenewal: // its wear is in the ratio
			findings = append(findings, "The shape describes the failure rate within one lifetime, and the ratio how the system wears.")
		case isShape && p.Low > 1:
			findings = append(findings, "There is wear: the failure rate rises with age.")
		case isShape && p.High < 1:
			findings = append(findings, "There is no wear: the failure rate falls with age.")
		case isShape:
			findings = append(findings, "The log does not show whether the failure rate rises or falls with age.")
		case p.Name == "ratio" && (p.Low > 1 || p.High < 1):
			findings = append(findings, "On average a lifetime is "+words.Short(100*p.Value, 4)+"% of the one before.")
		case p.Name == "ratio":
			findings = append(findings, "The log does not show whether lifetimes shrink or grow from one repair to the next.")
		}
	}
	if m, ok := a.best.System.(model.VirtualAge); ok {
		findings = append(findings, a.effectInWords("repair", "cm_efficiency", m.CM))
		if m.HasPM() {
			findings = append(findings, a.effectInWords("PM", "pm_efficiency", m.PM))
		}
	}
	rivals := 0
	for _, f := range a.ranking[1:] {
		if f.AIC < a.best.AIC+2 {
			rivals++
		}
	}
	if rivals > 0 {
		findings = append(findings, fmt.Sprintf("The log hardly tells this model from %s, within 2 in AIC.", words.Count(rivals, "other")))
	}
	return findings
}

func (a *analysis) effectInWords(maintenance, efficiency string, m model.Maintenance) string {
	if slices.ContainsFunc(a.best.Parameters, func(p fit.Parameter) bool { return p.Name == efficiency && p.High-p.Low == 1 }) {
		return "The log does not show how much a " + maintenance + " helps."
	}
	share := words.Percent(m.Efficiency)
	return "In this model a " + maintenance + " " + map[model.Effect]string{
		model.ABAO:          "leaves the age as it was.",
		model.AGAN:          "makes the system as good as new.",
		model.ARA1:          "takes back " + share + " of the age gained since the last maintenance.",
		model.ARAInf:        "takes back " + share + " of the system's age.",
		model.BrownProschan: "makes the system as good as new " + share + " of the time, and otherwise leaves its age as it was.",
	}[m.Effect]
}

// verdict says whether the model fits.
func (a *analysis) verdict() string {
	if len(a.tests) == 0 {
		return "The fit was not tested."
	}
	first, last := a.tests[0], len(a.tests)-1
	evidence := fmt.Sprintf("p = %s from %s", words.Short(first.P, 2), words.Count(first.Replicates, "simulated log"))
	if first.Sampled {
		evidence += fmt.Sprintf(", on a sample of %d events", first.Events)
	}
	if !rejects(first) {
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
	case !rejects(a.tests[last]):
		return fmt.Sprintf("The best model by AIC does not fit: %s One that passes is %s (p = %s).",
			fault, a.label(a.ranking[last]), words.Short(a.tests[last].P, 2))
	}
	return fmt.Sprintf("No model fits: the test rejects each of the best %d. For the first, %s Try another lifetime or a burn-in, "+
		"and look for systems that are unlike the rest.", len(a.tests), fault)
}
