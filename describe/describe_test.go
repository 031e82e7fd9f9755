package describe_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/describe"
	"github.com/mcvalidate/mcvalidate/sim"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func failure[T any](_ T, err error) error { return err }

func estimate(t *testing.T, s describe.System, quantity string) float64 {
	experiment := must(s.Experiment(t.Context(), quantity, sim.Plain))
	return must(compare.Measure(t.Context(), experiment, compare.Options{MaxReplications: 100}, 0)).Value
}

func TestAFileIsItsTextAndWithLeavesItAlone(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pump.yaml")
	if err := os.WriteFile(path, []byte(pump), 0o600); err != nil {
		t.Fatal(err)
	}
	loaded := must(describe.Load(path))
	if got := estimate(t, must(loaded.With("lifetime=3", "repair_time=1")), "availability"); got != 0.75 {
		t.Errorf("up for 3 and down for 1 gives %v", got)
	}
	parsed := must(describe.Parse("text", pump))
	if a, b := estimate(t, loaded, "availability"), estimate(t, parsed, "availability"); a != b {
		t.Errorf("the file gives %v, and its text %v", a, b)
	}
}

func TestBuiltInScenariosLoad(t *testing.T) {
	classic := must(must(describe.Load("classics/age-replacement")).With("lifetime=50"))
	if got := estimate(t, classic, "cost_rate"); got != 0.1 {
		t.Errorf("a cost of 5 in every 50 gives %v", got)
	}
}

func TestErrors(t *testing.T) {
	system := must(describe.Parse("pump.yaml", pump))
	misspelt := must(describe.Parse("pump.yaml", strings.Replace(pump, "after: lifetime", "after: lifetim", 1)))
	for want, err := range map[string]error{
		"gone.yaml: ":          failure(describe.Load("gone.yaml")),
		"name one":             failure(describe.Load("classics")),
		"text:1":               failure(describe.Parse("text", "model: [")),
		"limit":                failure(describe.Parse("text", strings.Repeat("#", 1<<24))),
		"repair_time":          failure(system.With("repair_tim=1")),
		"availability":         failure(system.Experiment(t.Context(), "availabilit", sim.Auto)),
		"pump.yaml:8":          failure(misspelt.Experiment(t.Context(), "availability", sim.Auto)),
		"the System is empty":  failure(describe.System{}.With("a=1")),
		"one from Load or Par": failure(describe.System{}.Experiment(t.Context(), "a", sim.Auto)),
	} {
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := system.Experiment(cancelled, "availability", sim.Auto); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled pilot gives %v", err)
	}
}
