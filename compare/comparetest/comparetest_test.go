package comparetest_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/compare/comparetest"
	"github.com/mcvalidate/mcvalidate/sim"
)

type spy struct {
	testing.TB
	said string
}

func (s *spy) Errorf(format string, args ...any) { s.said += fmt.Sprintf(format, args...) }

func TestAWrongOrUnsettledClaimFailsTheTest(t *testing.T) {
	e := sim.Experiment{Name: "larger of two", Setup: func(s *sim.Stream) sim.Replication {
		u := s.Uniform()
		return func() (float64, float64) { return max(u.Next(), u.Next()), 1 }
	}}
	comparetest.Agrees(t, e, compare.Options{}, compare.Claim{Value: 2.0 / 3})
	comparetest.Differs(t, e, compare.Options{}, compare.Claim{Value: 0.75})

	for want, options := range map[string]compare.Options{
		"larger of two: want agrees, got differs: claim 0.68 ± 0.0068, estimate 0.66": {},
		"got inconclusive": {MaxReplications: 50},
	} {
		s := &spy{TB: t}
		if comparetest.Agrees(s, e, options, compare.Claim{Value: 0.68}); !strings.Contains(s.said, want) {
			t.Errorf("it said %q, want %q", s.said, want)
		}
	}
}
