package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/words"
	"github.com/mcvalidate/mcvalidate/model"
)

// fittedParameters returns what was given, with what was found.
func (a *analysis) fittedParameters() (catalog.Parameters, error) {
	given := a.request.given
	var pairs []string
	for _, choice := range choices(a.best) {
		pairs = append(pairs, choice.Name+"="+choice.Text)
	}
	for _, p := range a.best.Parameters {
		if !p.Fixed {
			pairs = append(pairs, p.Name+"="+words.Short(p.Value, 10))
		}
	}
	byDefault := func(name string, x float64) {
		if !given.Has(name) && x > 0 {
			pairs = append(pairs, name+"="+words.Short(x, 10))
		}
	}
	switch m := a.best.System.(type) {
	case model.VirtualAge:
		byDefault("time", m.Time)
		byDefault("period", m.Period)
	case model.QuasiRenewal:
		if byDefault("time", m.Time); m.Ratio < 1 {
			longest := slices.MaxFunc(a.log.Records, func(a, b model.Record) int { return len(a.Events) - len(b.Events) })
			byDefault("max_failures", float64(max(50, 2*len(longest.Events))))
		}
	}
	return given.WithPairs(pairs...)
}

// scenario writes the fitted model, with a check that any such model has a formula for.
func (a *analysis) scenario() ([]byte, error) {
	parameters, err := a.fittedParameters()
	if err != nil {
		return nil, err
	}
	var text strings.Builder
	fmt.Fprintf(&text, "# %s\n# %s\ntitle: %q\nsource: %q\nmodel: %s\nparameters:\n", a.scores(), a.verdict(),
		"The model fitted to "+a.file, a.logSummary(), parameters.Model.Name)
	m, isVirtualAge := a.best.System.(model.VirtualAge)
	for _, name := range parameters.Names() {
		if name != "pm_lifetime" || m.Policy == model.Independent {
			fmt.Fprintf(&text, "  %s: %s\n", name, parameters.Text(name))
		}
	}
	if text.WriteString("checks:\n"); isVirtualAge {
		fmt.Fprintf(&text, "  - name: simulated failures follow the fitted intensity\n    quantity: %s\n", model.CMIntensityRatio)
	} else {
		fmt.Fprintf(&text, "  - name: the chance of a second failure within two median lifetimes\n    quantity: %s\n"+
			"    parameters: {n: 2, time: %s}\n    tolerance: 0.005\n",
			model.FailureTimeCDF, words.Short(2*model.Median(parameters.Law("lifetime")), 4))
	}
	return []byte(text.String()), nil
}

// nextStep names the command that finds the best period from the written scenario.
func (a *analysis) nextStep() string {
	m, ok := a.best.System.(model.VirtualAge)
	if !ok || a.misfits() {
		return ""
	}
	command := "mcvalidate optimize --scenario " + words.ShellWord(words.Line(a.command.scenarioFile)) + " cost_rate"
	if m.Policy != model.Planned {
		command += " pm=planned"
	}
	if !m.HasPM() {
		command += " pm_effect=agan"
	}
	if cost, _ := a.request.given.Number("repair_cost"); cost == 0 {
		command += " pm_cost=1 repair_cost=5"
	}
	return ". For the best period, with your own costs:\n  " + command + " --over period"
}
