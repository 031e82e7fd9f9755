// Package comparetest makes a claim's verdict part of go test.
package comparetest

import (
	"testing"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/sim"
)

// Agrees fails the test unless every claim agrees with the experiment. An
// inconclusive verdict fails too.
func Agrees(t testing.TB, e sim.Experiment, options compare.Options, claims ...compare.Claim) {
	t.Helper()
	expect(t, compare.Agrees, e, options, claims)
}

// Differs fails the test unless every claim differs from the experiment.
func Differs(t testing.TB, e sim.Experiment, options compare.Options, claims ...compare.Claim) {
	t.Helper()
	expect(t, compare.Differs, e, options, claims)
}

func expect(t testing.TB, want compare.Verdict, e sim.Experiment, options compare.Options, claims []compare.Claim) {
	t.Helper()
	if len(claims) == 0 {
		t.Errorf("%s: there is no claim to check", e.Name)
		return
	}
	results, err := compare.Check(t.Context(), e, options, claims...)
	if err != nil {
		t.Errorf("%s: %v", e.Name, err)
	}
	for _, result := range results {
		if result.Verdict != want {
			t.Errorf("%s: want %s, got %v", e.Name, want, result)
		}
	}
}
