package conformance_test

import (
	"bytes"
	"encoding/json"
	"flag"
	"os"
	"path"
	"path/filepath"
	"testing"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/scenario"
	"github.com/mcvalidate/mcvalidate/internal/study"
	"github.com/mcvalidate/mcvalidate/sim"
)

// Seeded estimates show that nothing has changed, and not that anything is right.

var update = flag.Bool("update", false, "write testdata/seeded afresh")

// A seededEstimate is one line of a file under testdata/seeded.
type seededEstimate struct {
	Origin       results.Origin `json:"origin"`
	Quantity     string         `json:"quantity"`
	Method       sim.Method     `json:"method"`
	Technique    string         `json:"technique,omitempty"`
	Replications int64          `json:"replications,omitempty"`
	Events       int64          `json:"events,omitempty"`
	Value        results.Number `json:"value"`
	Low          results.Number `json:"low"`
	High         results.Number `json:"high"`
	Doubt        string         `json:"doubt,omitempty"`
	Warnings     []string       `json:"warnings,omitempty"`
	Refused      bool           `json:"refused,omitempty"`
}

func estimateSeeded(t *testing.T, at catalog.Parameters, q catalog.Quantity, m sim.Method) seededEstimate {
	found := seededEstimate{Origin: study.Origin(), Quantity: string(q.Name), Method: m}
	experiment, err := must(at.Case(q)).Experiment(t.Context(), m)
	if err != nil {
		found.Refused = true
		return found
	}
	// One whole block is the least that gets Sobol' points.
	options := compare.Options{Seed: 1, Workers: 1, Confidence: confidence, MaxReplications: 4096, MaxEvents: 1e5}
	e, err := compare.Measure(t.Context(), experiment, options, 0)
	found.Technique, found.Replications, found.Events = e.Technique, e.Replications, e.Events
	found.Value, found.Low, found.High = results.Number(e.Value), results.Number(e.Low), results.Number(e.High)
	found.Doubt, found.Warnings, found.Refused = e.Doubt, e.Warnings, err != nil
	return found
}

// seededSystems gives the parameters of each system under the name of its file in testdata/seeded.
func seededSystems() map[string]catalog.Parameters {
	all := map[string]catalog.Parameters{}
	for _, s := range must(scenario.Load([]string{"classics"})) {
		all["classics/"+path.Base(s.Input.Name)] = s.Parameters
	}
	for _, folder := range []string{"rules", "traps", "twins"} {
		for _, file := range must(filepath.Glob(filepath.Join("testdata", folder, "*.yaml"))) {
			name := filepath.Base(file)
			all[folder+"/"+name[:len(name)-len(".yaml")]] = must(scenario.LoadParameters(file, nil))
		}
	}
	return all
}

func TestSeededEstimatesChangeOnlyWithTheEngine(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes about a minute")
	}
	for name, at := range seededSystems() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var got []byte
			for _, q := range at.Model.Quantities {
				for _, method := range []sim.Method{sim.Plain, sim.Auto} {
					got = append(append(got, must(json.Marshal(estimateSeeded(t, at, q, method)))...), '\n')
				}
			}
			file := filepath.Join("testdata", "seeded", name+".jsonl")
			if *update {
				must(0, os.MkdirAll(filepath.Dir(file), 0o777))
				must(0, os.WriteFile(file, got, 0o666))
			}
			demandSeeded(t, bytes.SplitAfter(got, []byte("\n")), bytes.SplitAfter(must(os.ReadFile(file)), []byte("\n")))
		})
	}
}

func demandSeeded(t *testing.T, got, want [][]byte) {
	const advice = `raise study.Engine if this is meant, and then run "make seeded"`
	if len(got) != len(want) {
		t.Fatalf("%d lines, and %d stored; %s", len(got), len(want), advice)
	}
	for i := range len(got) - 1 {
		var now, was seededEstimate
		must(0, json.Unmarshal(got[i], &now))
		must(0, json.Unmarshal(want[i], &was))
		alike := bytes.Equal(got[i], want[i])
		if now.Origin.Engine == was.Origin.Engine && now.Origin.Arithmetic != was.Origin.Arithmetic {
			const rounding = 1e-9
			slack := rounding * max(was.Value, -was.Value)
			alike = now.Doubt != "" || was.Doubt != "" || !(now.Low > was.High+slack || now.High < was.Low-slack)
		}
		if !alike {
			t.Errorf("got  %swant %s%s", got[i], want[i], advice)
		}
	}
}
