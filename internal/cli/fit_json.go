package cli

import (
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/results"
)

type fitJSON struct {
	Model         string                   `json:"model"`
	Lifetime      string                   `json:"lifetime"`
	Choices       results.Parameters       `json:"choices"`
	Parameters    map[string]parameterJSON `json:"parameters"`
	Confidence    float64                  `json:"confidence"`
	LogLikelihood float64                  `json:"log_likelihood"`
	AIC           float64                  `json:"aic"`
	Goodness      *goodnessJSON            `json:"goodness_of_fit"`
	Candidates    []candidateJSON          `json:"candidates"`
	Log           logJSON                  `json:"log"`
	Warnings      []string                 `json:"warnings"`
}

type parameterJSON struct {
	Value float64        `json:"value"`
	Low   results.Number `json:"low"`
	High  results.Number `json:"high"`
	Fixed bool           `json:"fixed"`
}

type goodnessJSON struct {
	P          float64 `json:"p_value"`
	Rejected   bool    `json:"rejected"`
	Replicates int     `json:"replicates"`
	Events     int     `json:"events"`
}

type candidateJSON struct {
	Choices       results.Parameters `json:"choices"`
	LogLikelihood float64            `json:"log_likelihood"`
	AIC           float64            `json:"aic"`
	Goodness      *goodnessJSON      `json:"goodness_of_fit"`
}

type logJSON struct {
	Systems  int      `json:"systems"`
	Failures int      `json:"failures"`
	PMs      int      `json:"pms"`
	Reading  []string `json:"reading"`
}

func (a *analysis) json() fitJSON {
	failures, pms := a.log.Counts()
	out := fitJSON{
		Model: a.request.given.Model.Name, Lifetime: a.family("lifetime"), Choices: choices(a.best),
		Parameters: map[string]parameterJSON{}, Confidence: a.command.confidence,
		LogLikelihood: a.best.LogLikelihood, AIC: a.best.AIC, Goodness: a.goodnessJSON(0),
		Log:      logJSON{len(a.log.Records), failures, pms, a.reading()},
		Warnings: neverNull(slices.Concat(a.warnings, a.notes())),
	}
	for _, p := range a.best.Parameters {
		out.Parameters[p.Name] = parameterJSON{p.Value, results.Number(p.Low), results.Number(p.High), p.Fixed}
	}
	for i, f := range a.ranking {
		out.Candidates = append(out.Candidates, candidateJSON{choices(f), f.LogLikelihood, f.AIC, a.goodnessJSON(i)})
	}
	if a.misfits() {
		out.Warnings = append(out.Warnings, a.verdict())
	}
	return out
}

// goodnessJSON is nil for a candidate that was not tested.
func (a *analysis) goodnessJSON(rank int) *goodnessJSON {
	if rank >= len(a.tests) {
		return nil
	}
	g := a.tests[rank]
	return &goodnessJSON{g.P, rejects(g), g.Replicates, g.Events}
}
