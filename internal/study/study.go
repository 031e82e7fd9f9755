// Package study turns scenarios into results. It plans a study as independent
// jobs, does any of them in any order or place, and assembles what they found.
package study

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/scenario"
	"github.com/mcvalidate/mcvalidate/internal/words"
	"github.com/mcvalidate/mcvalidate/sim"
)

// Engine is raised whenever seeded results change.
const Engine = 4

// A Study is a set of scenarios with the settings that shape their results.
type Study struct {
	Settings  results.Settings
	Scenarios []*scenario.Scenario // with the selected checks only
	// Jobs follow from the scenarios and settings alone, so their numbers hold across processes.
	Jobs []Job
	// simulations is how many share the run's confidence.
	simulations int
}

// A Job is all the claims about one point, which share one simulation.
type Job struct {
	setup
	claims []claim
}

// A setup is what claims must have in common to share a job.
type setup struct {
	system          string
	optimum         string
	between         [2]float64
	against         results.Reference
	method          sim.Method
	maxReplications int64
}

// Claims is the number of points that the job judges.
func (j *Job) Claims() int { return len(j.claims) }

// New plans a study, and computes the claims that are expressions.
func New(ctx context.Context, scenarios []*scenario.Scenario, settings results.Settings) (*Study, error) {
	selected, err := selectChecks(scenarios, settings.Only)
	if err != nil {
		return nil, err
	}
	s := &Study{Settings: settings, Scenarios: selected}
	jobOf, budget := map[setup]int{}, lang.NewBudgetOf(ctx, settings.MaxSteps)
	for _, sc := range selected {
		for i := range sc.Checks {
			claims, err := claimsOf(sc, &sc.Checks[i], budget)
			if err != nil {
				return nil, err
			}
			for _, c := range claims {
				s.add(c, jobOf)
			}
		}
	}
	return s, nil
}

// add gives a claim to the job of its setup.
func (s *Study) add(c claim, jobOf map[setup]int) {
	key := s.setupOf(c.check, c.at())
	if _, planned := jobOf[key]; !planned {
		jobOf[key], s.Jobs = len(s.Jobs), append(s.Jobs, Job{setup: key})
	}
	job := &s.Jobs[jobOf[key]]
	c.mayBeExact = s.mayBeExact(c)
	job.claims = append(job.claims, c)
	// Each claimed optimum has a share of its own, which on a grid it shares out again.
	if key.against == results.Simulation && (len(job.claims) == 1 || key.optimum != "") {
		s.simulations++
	}
}

func (s *Study) setupOf(check *scenario.Check, point scenario.Point) setup {
	return setup{
		system:          fmt.Sprint(point.Parameters.Model.Key(), " ", check.Quantity.Name, " ", point.Parameters),
		optimum:         check.Optimum,
		between:         check.Between,
		against:         cmp.Or(check.Against, results.Simulation),
		method:          cmp.Or(s.Settings.Method, check.Method, sim.Auto),
		maxReplications: cmp.Or(s.Settings.MaxReplications, check.MaxReplications, compare.DefaultMaxReplications),
	}
}

func (s *Study) toleranceOf(check *scenario.Check) compare.Tolerance {
	return cmp.Or(s.Settings.Tolerance, check.Tolerance, compare.Tolerance{Relative: compare.DefaultTolerance})
}

// selectChecks keeps the checks with one of the names, or failing that with it in their name.
func selectChecks(scenarios []*scenario.Scenario, only []string) ([]*scenario.Scenario, error) {
	if len(only) == 0 {
		return scenarios, nil
	}
	var all []string
	for _, sc := range scenarios {
		for _, check := range sc.Checks {
			all = append(all, check.Name)
		}
	}
	wanted := map[string]bool{}
	for _, name := range only {
		exact, found := slices.Contains(all, name), false
		for _, candidate := range all {
			if candidate == name || !exact && strings.Contains(strings.ToLower(candidate), strings.ToLower(name)) {
				wanted[candidate], found = true, true
			}
		}
		if !found {
			hint := words.Suggest(name, all)
			if len(hint) > 400 {
				hint = "it must be a check's name, or part of one"
			}
			return nil, fmt.Errorf("--only is %s, which no check is called; %s", words.Quote(name), words.Line(hint))
		}
	}
	var selected []*scenario.Scenario
	for _, sc := range scenarios {
		kept := *sc
		kept.Checks = slices.DeleteFunc(slices.Clone(sc.Checks), func(c scenario.Check) bool { return !wanted[c.Name] })
		if len(kept.Checks) > 0 {
			selected = append(selected, &kept)
		}
	}
	return selected, nil
}

// Run does a whole study. With workers = 0 it uses every core.
func Run(
	ctx context.Context, scenarios []*scenario.Scenario, settings results.Settings, workers int,
) (*results.Results, error) {
	s, err := New(ctx, scenarios, settings)
	if err != nil {
		return nil, err
	}
	progress := make([]Progress, len(s.Jobs))
	if err := s.Do(ctx, s.AllJobs(), progress, workers, nil); err != nil {
		return nil, err
	}
	return s.Assemble(progress)
}

// AllJobs lists the numbers of the jobs.
func (s *Study) AllJobs() []int {
	all := make([]int, len(s.Jobs))
	for i := range all {
		all[i] = i
	}
	return all
}
