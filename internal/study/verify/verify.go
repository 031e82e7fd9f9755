// Package verify compares stored results with those of running their study again.
package verify

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/scenario"
)

// A Comparison says whether stored results hold.
type Comparison struct {
	// Verified says that nothing differs and nothing is unconfirmed.
	Verified bool   `json:"verified"`
	Stored   Origin `json:"stored"`
	Current  Origin `json:"current"`
	// Exact says that every stored field had to be the same. Otherwise some
	// points are of another engine or arithmetic, and were compared statistically.
	Exact       bool         `json:"exact"`
	Checks      int          `json:"checks"`
	Points      int          `json:"points"`
	Differences []Difference `json:"differences"`
	// Unconfirmed counts stored verdicts that the statistical comparison
	// neither confirms nor refutes, as the new run is inconclusive there.
	Unconfirmed int `json:"unconfirmed"`
	// Withdrawn counts the points that rest on a withdrawn estimator. Their
	// intervals are not compared, and their verdicts hold only if the new run repeats them.
	Withdrawn int `json:"withdrawn"`
}

// An Origin is the program that made some results.
type Origin struct {
	Version    string `json:"version"`
	Engine     int    `json:"engine"`
	Arithmetic string `json:"arithmetic"`
}

func (o Origin) ofPoints() results.Origin {
	return results.Origin{Engine: o.Engine, Arithmetic: o.Arithmetic}
}

// A Difference is one stored field that does not hold.
type Difference struct {
	Place
	Field string `json:"field"`
	// Problem completes a sentence that starts with the field.
	Problem string `json:"problem"`
}

// A Place is a scenario, or one of its checks, or one of that check's points.
type Place struct {
	Scenario string `json:"scenario,omitzero"`
	Check    string `json:"check,omitzero"`
	// Point counts from 1.
	Point      int                `json:"point,omitzero"`
	Parameters results.Parameters `json:"parameters,omitempty"`
}

// Scenarios loads the scenarios that results hold.
func Scenarios(r *results.Results) ([]*scenario.Scenario, error) {
	inputs := make([]results.Input, len(r.Scenarios))
	for i, s := range r.Scenarios {
		inputs[i] = s.Input
	}
	return scenario.ParseAll(inputs)
}

// Compare holds stored results against a fresh run of their inputs and settings.
func Compare(stored, fresh *results.Results) Comparison {
	c := Comparison{
		Stored:      Origin{stored.Version, stored.Engine, stored.Arithmetic},
		Current:     Origin{fresh.Version, fresh.Engine, fresh.Arithmetic},
		Exact:       true,
		Differences: []Difference{},
	}
	for _, check := range stored.Checks() {
		c.Exact = c.Exact && !slices.ContainsFunc(check.Points, c.isForeign)
	}
	if c.count(Place{Scenario: "the study"}, "scenarios", len(stored.Scenarios), len(fresh.Scenarios)) {
		for i := range stored.Scenarios {
			c.scenario(stored.Scenarios[i], fresh.Scenarios[i])
		}
	}
	c.Verified = len(c.Differences) == 0 && c.Unconfirmed == 0
	return c
}

// isForeign reports whether a stored point is of another engine or arithmetic than the new run.
func (c *Comparison) isForeign(p results.Point) bool {
	return p.Origin(c.Stored.ofPoints()) != c.Current.ofPoints()
}

func (c *Comparison) scenario(was, now results.Scenario) {
	place := Place{Scenario: was.Input.Name}
	except := []string{"checks"}
	if !c.Exact { // the new run's tables are extracts of the stored ones, which may be whole files
		except = append(except, "input.tables")
	}
	if !c.Exact || was.Portrait == nil { // another engine draws another history
		except = append(except, "portrait")
	}
	c.same(place, was, now, except...)
	if c.count(place, "checks", len(was.Checks), len(now.Checks)) {
		for i := range was.Checks {
			place.Check = now.Checks[i].Name
			c.check(place, now.Model, was.Checks[i], now.Checks[i])
		}
	}
}

func (c *Comparison) check(place Place, model string, was, now results.Check) {
	c.Checks++
	if slices.ContainsFunc(was.Points, c.isForeign) {
		c.likeCheck(place, was, now)
	} else {
		c.same(place, was, now, "points")
	}
	if !c.count(place, "points", len(was.Points), len(now.Points)) {
		return
	}
	for i, stored := range was.Points {
		fresh := now.Points[i]
		c.Points++
		place.Point, place.Parameters = i+1, fresh.Parameters
		if !c.isForeign(stored) {
			c.same(place, stored, fresh, "engine", "arithmetic")
			continue
		}
		engine := stored.Origin(c.Stored.ofPoints()).Engine
		withdrawn := results.Withdrawn(engine, model, stored.Method, slices.Concat(now.Parameters, fresh.Parameters))
		c.likePoint(place, now.Probability, withdrawn, stored, fresh)
	}
}

// count reports whether two lists are as long as each other, and notes it if not.
func (c *Comparison) count(place Place, field string, was, now int) bool {
	if was != now {
		c.add(place, field, fmt.Sprintf("are %d in the file, and %d when run again", was, now))
	}
	return was == now
}

func (c *Comparison) add(place Place, field, problem string) {
	c.Differences = append(c.Differences, Difference{place, field, problem})
}

// same notes each field in which two structs of one type differ, but for the named ones.
func (c *Comparison) same(place Place, was, now any, except ...string) {
	for field, problem := range changes("", reflect.ValueOf(was), reflect.ValueOf(now), except) {
		c.add(place, field, problem)
	}
}
