package study

import (
	"errors"
	"fmt"
	"math"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/scenario"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A claim is one point of one check.
type claim struct {
	scenario *scenario.Scenario
	check    *scenario.Check
	point    int
	// stated is the claimed number, unless a formula gives it. An expression may make it NaN or infinite.
	stated numeric.Bounded
	// mayBeExact says that the exact value is its judge, if that takes little work.
	mayBeExact bool
}

// claimsOf lists a check's claims. It computes expressions at once, so that
// a mistake in one ends a run before anything is simulated.
func claimsOf(sc *scenario.Scenario, check *scenario.Check, budget *lang.Meter) ([]claim, error) {
	claims := make([]claim, len(check.Points))
	for i, point := range check.Points {
		c := claim{scenario: sc, check: check, point: i, stated: numeric.Bounded{Value: point.Value}}
		if check.Expression != nil {
			var err error
			budget.Reset()
			program := lang.NewProgram(point.Parameters.ScopeSeeking(check.Optimum), budget)
			if c.stated, err = program.Evaluate(check.Expression, lang.ClaimContext); err != nil {
				return nil, c.blame(err)
			}
		}
		claims[i] = c
	}
	return claims, nil
}

func (c claim) at() scenario.Point { return c.check.Points[c.point] }

// varied returns the parameters that tell the claim from the others of its check.
func (c claim) varied() results.Parameters { return c.parametersNamed(c.check.Varied) }

func (c claim) parameters() results.Parameters { return c.parametersNamed(c.at().Parameters.Names()) }

func (c claim) parametersNamed(names []string) results.Parameters {
	named := results.Parameters{}
	for _, name := range names {
		named = append(named, results.Parameter{Name: name, Text: c.at().Parameters.Text(name)})
	}
	return named
}

// roundingWarnings says so if a claim of one printed digit agrees only by its rounding, which may span
// half of it: its author may have meant the number exactly.
func (c claim) roundingWarnings(r compare.Result) []string {
	printed, unrounded := c.at(), r.Claim
	unrounded.Rounding = 0
	oneDigit := math.Abs(printed.Value) < 19*printed.Rounding // 9 is 18 roundings, and 10 is 20
	if !oneDigit || r.Verdict != compare.Agrees ||
		c.check.Optimum == "" && compare.Judge(unrounded, r.Estimate).Verdict == compare.Agrees {
		return nil
	}
	return []string{fmt.Sprintf("a printed claim of one digit agrees with much: %s stands for %s to %s; "+
		`type all its digits, or write "value" if it is exact`, words.Exact(printed.Value),
		words.Short(printed.Value-printed.Rounding, 3), words.Short(printed.Value+printed.Rounding, 3))}
}

// toleranceWarnings says so if a claim agrees by an absolute tolerance that would pass 0 as well.
func (c claim) toleranceWarnings(r compare.Result) []string {
	t, size := r.Claim.Tolerance, math.Abs(r.Estimate.Value)
	relative := r.Claim
	relative.Tolerance = compare.Tolerance{Relative: min(t.Absolute, 1)}
	if r.Verdict != compare.Agrees || t.Relative > 0 || t.Absolute <= size || r.Claim.Value == 0 ||
		c.check.Optimum != "" || compare.Judge(relative, r.Estimate).Verdict == compare.Agrees {
		return nil
	}
	return []string{fmt.Sprintf("the tolerance is absolute, and greater than the value itself: "+
		"%s lets a claim of 0 agree; for a relative one write %s", words.Exact(t.Absolute), words.Percent(t.Absolute))}
}

// blame says where in the scenarios an error arose.
func (c claim) blame(err error) error {
	where := words.Quote(c.check.Name)
	if len(c.check.Varied) > 0 {
		where += " at " + c.varied().String()
	}
	if _, hasLine := errors.AsType[*lang.Error](err); hasLine {
		return fmt.Errorf("%w (in the check %s)", err, where)
	}
	return fmt.Errorf("%s:%d: %s: %w", words.Line(c.scenario.Input.Name), c.check.Line, where, err)
}
