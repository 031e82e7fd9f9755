package conformance_test

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/scenario"
)

type verdictsByExpectation map[results.Expectation][]compare.Verdict

var slowRules = []string{"harmless-trends.yaml", "long-run.yaml", "rates.yaml", "votes.yaml"}

// judgeFolder runs each scenario of a folder, and demands one of the allowed verdicts at every point.
// It returns the number of points, and how many of them were settled.
func judgeFolder(t *testing.T, folder string, budget int64, allowed verdictsByExpectation) (points, settled int) {
	for _, s := range loadFolder(folder) {
		t.Run(filepath.Base(s.Input.Name), func(t *testing.T) {
			if slices.Contains(slowRules, filepath.Base(s.Input.Name)) {
				skipIfShort(t, "it takes long histories or integrated rates")
			}
			for _, check := range judge(t, s, budget) {
				for _, p := range check.Points {
					if points++; p.Verdict != compare.Inconclusive {
						settled++
					} else {
						t.Logf("%s is open: %s", check.Name, p.Reason)
					}
					if !slices.Contains(allowed[check.Expect], p.Verdict) {
						t.Errorf("%s %v: the claim %.12g %s: %.12g to %.12g; %s %q",
							check.Name, p.Parameters, p.Claim, p.Verdict, p.Low, p.High, p.Reason, p.Warnings)
					}
				}
			}
		})
	}
	t.Logf("%d of %d points are settled", settled, points)
	return points, settled
}

func loadFolder(folder string) []*scenario.Scenario {
	return must(scenario.Load([]string{filepath.Join("testdata", folder)}))
}

var (
	onlyAgreement  = verdictsByExpectation{results.ExpectAgrees: {compare.Agrees}}
	noWrongVerdict = verdictsByExpectation{
		results.ExpectAgrees:  {compare.Agrees, compare.Inconclusive},
		results.ExpectDiffers: {compare.Differs, compare.Inconclusive},
		results.ExpectAny:     {compare.Inconclusive},
	}
)

func TestEveryClaimOfTheRulesAgrees(t *testing.T) {
	t.Parallel()
	judgeFolder(t, "rules", 2e6, onlyAgreement)
}

// A pin is a system with a known value, which one slip in one engine would move.
func TestEveryPinAgrees(t *testing.T) {
	t.Parallel()
	judgeFolder(t, "pins", 2e6, onlyAgreement)
}

// A trap is a system whose early samples look precise and are wrong. A claim that is expected to
// agree is true, one that is to differ is what those samples show, and with "any" there is no one value.
func TestNoTrapGetsAWrongVerdict(t *testing.T) {
	skipIfShort(t, "the traps take long pilots")
	t.Parallel()
	const fewestSettled = 21 // or a simulator that never gave a verdict would pass
	if points, settled := judgeFolder(t, "traps", 20_000, noWrongVerdict); settled < fewestSettled {
		t.Errorf("%d of %d points are settled, and at least %d must be", settled, points, fewestSettled)
	}
}

// Each of these systems can fail in several ways. One claim is the true value, and the other leaves a way out.
// Each file has its own budget, which is too small for a few slow claims.
func TestEveryWayToFailIsCounted(t *testing.T) {
	skipIfShort(t, "each system takes splitting or long histories")
	t.Parallel()
	const leastShare = 0.9
	points, settled := judgeFolder(t, "ways", 0, noWrongVerdict)
	if float64(settled) < leastShare*float64(points) {
		t.Errorf("only %d of %d points are settled", settled, points)
	}
}
