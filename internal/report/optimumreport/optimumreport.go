// Package optimumreport renders what a search for the best value of a parameter found.
package optimumreport

import (
	"fmt"
	"math"

	"github.com/mcvalidate/mcvalidate/analytic"
	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/report"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/study/optimum"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A Report is a policy with the options of the simulation that may have found it.
type Report struct {
	optimum.Policy
	Options compare.Options
}

// JSON is what --format json prints.
type JSON struct {
	Argument  results.Number  `json:"argument"`
	Value     results.Number  `json:"value"`
	Status    analytic.Status `json:"status"`
	Over      string          `json:"over"`
	Method    string          `json:"method"`
	Low       results.Number  `json:"low"`
	High      results.Number  `json:"high"`
	NearFrom  results.Number  `json:"near_from"`
	NearTo    results.Number  `json:"near_to"`
	TiedFrom  results.Number  `json:"tied_from"`
	TiedTo    results.Number  `json:"tied_to"`
	WithoutPM results.Number  `json:"without_pm"`
	Gain      results.Number  `json:"gain"`
	Warnings  []string        `json:"warnings"`
}

// JSON returns the report for programs.
func (r Report) JSON() JSON {
	type number = results.Number
	argument, low, high := r.Argument, r.Value-r.ErrorBound, r.Value+r.ErrorBound
	if r.Status == analytic.None {
		argument = math.NaN()
	}
	if r.Simulated != nil {
		low, high = r.Simulated.Low, r.Simulated.High
	}
	return JSON{
		Argument: number(argument), Value: number(r.Value), Status: r.Status, Over: r.Problem.Over,
		Method: r.Method(), Low: number(low), High: number(high),
		NearFrom: number(r.NearFrom), NearTo: number(r.NearTo), TiedFrom: number(r.TiedFrom), TiedTo: number(r.TiedTo),
		WithoutPM: number(r.WithoutPM), Gain: number(r.Gain()), Warnings: append([]string{}, r.Warnings...),
	}
}

func (r Report) over() string     { return words.Line(r.Problem.Over) }
func (r Report) quantity() string { return string(r.Problem.Quantity.Name) }

// lossName names what is minimised.
func (r Report) lossName() string {
	switch q := r.Problem.Quantity; {
	case q.Complement != "":
		return string(q.Complement)
	case q.Probability && r.Problem.Maximize():
		return "1 − " + r.quantity()
	}
	return r.quantity()
}

// Headline gives the answer in a sentence.
func (r Report) Headline() string {
	argument := words.Short(r.Argument, 5)
	switch {
	case r.Status == analytic.Interior:
		return fmt.Sprintf("The best %s is %s.", r.over(), argument)
	case r.Status == analytic.Boundary:
		return fmt.Sprintf("The best %s is %s, on the boundary of the search.", r.over(), argument)
	case r.Capped:
		return "No optimum before max_failures takes over: raise the cap, or use the exact formula with clock=calendar."
	case r.Problem.OverPeriod && math.IsInf(r.Argument, 1):
		return "No finite optimum: repair at failure only."
	}
	return fmt.Sprintf("No optimum: %s improves all the way as %s goes to %s.",
		r.quantity(), r.over(), words.ToPrecision(r.Argument, 0))
}

// Facts lists a name and a text for each finding.
func (r Report) Facts() [][]string {
	shown := max(r.ErrorBound, 1e-5*math.Abs(r.Loss(r.Value))) // five digits of the loss, as of the argument
	rows := [][]string{{r.quantity(), words.ToPrecision(r.Value, shown)}}
	if r.Simulated != nil {
		rows = append(rows, report.IntervalRow(*r.Simulated, r.Options.Confidence))
	}
	if !math.IsNaN(r.TiedFrom) {
		rows = append(rows, []string{"tied", r.span(r.TiedFrom, r.TiedTo) + " cannot be told from the best"})
	}
	if !math.IsNaN(r.NearFrom + r.NearTo) {
		near := r.span(r.NearFrom, r.NearTo) + " is that near the best " + r.lossName()
		rows = append(rows, []string{r.withinSlack(), near})
	}
	if r.Status != analytic.None && !math.IsNaN(r.Gain()) {
		rows = append(rows, []string{"with no PM", r.withoutPM(shown)})
	}
	return append(rows, []string{"method", r.Method()})
}

func (r Report) withinSlack() string { return "within " + words.Percent(r.Problem.Slack) }

func (r Report) span(from, to float64) string {
	return fmt.Sprintf("%s from %s to %s", r.over(), words.ToPrecision(from, from/100), words.ToPrecision(to, to/100))
}

func (r Report) withoutPM(precision float64) string {
	value := words.ToPrecision(r.WithoutPM, precision)
	switch {
	case math.IsInf(r.WithoutPM, 0):
		return r.lossName() + " grows without bound"
	case r.Gain() >= 0:
		return fmt.Sprintf("%s; PM cuts %s by %s", value, r.lossName(), words.Percent(r.Gain()))
	}
	return value + ", which is better still"
}
