package markov

import (
	"cmp"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/system"
)

// An Obstacle says why a quantity has no exact value, or none within the limits, though nothing is wrong with the
// description.
type Obstacle struct{ error }

func obstacleAt(n *lang.Node, format string, arguments ...any) error {
	return Obstacle{n.Errorf(format, arguments...)}
}

// Check returns the obstacle that the description shows by itself, or nil. [Solve] may find others in the states.
func Check(in *system.Instance) error {
	if in.Until != nil && slices.ContainsFunc(in.Rewards, isAverage) {
		return obstacleAt(in.Name, "an average with until divides by a random length, so it has no exact value; "+
			"a total, over the total of 1, has one")
	}
	totals := in.Totals()
	err := checkDraws(in.First, totals)
	for i := 0; i < len(in.Clocks) && err == nil; i++ {
		c := &in.Clocks[i]
		if c.Timing.Kind == system.Never {
			continue
		}
		err = cmp.Or(checkDelay(c), checkDraws(c.Then, totals))
		for _, r := range in.Rewards {
			if amount := r.Per[i]; err == nil && amount != nil && !amount.IsLinearInDraws() {
				err = Obstacle{amount.Errorf("it is not linear in its draws, so its mean does not follow from theirs")}
			}
		}
	}
	return err
}

// IsChain reports whether an instance is a plain Markov chain.
func IsChain(in *system.Instance) bool {
	return len(in.Flows) == 0 && !in.Features.ReadsTime && !in.Features.Draws && len(in.Totals()) == 0 &&
		!slices.ContainsFunc(in.Clocks, func(c system.Clock) bool { return isTimer(&c) })
}

func isAverage(r system.Reward) bool { return r.Kind == system.Average }

func checkDelay(c *system.Clock) error {
	switch {
	case c.After == nil:
	case c.Speed != nil && !(c.Speed.IsFiniteConstant() && c.Speed.Value > 0):
		return obstacleAt(c.Event.Name, "%s has a speed that follows the state, and a delay that is not exponential", c)
	case !isOneDraw(c.After):
		return obstacleAt(c.Event.Name,
			"the delay of %s is more than one draw that is scaled, shifted, or cut off by min or max", c)
	}
	return nil
}

// checkDraws allows a draw only where its mean can stand for it.
func checkDraws(steps []system.Step, totals map[*lang.Variable]bool) (err error) {
	system.EachStep(steps, func(s *system.Step) {
		for _, e := range []*lang.Expr{s.Target, s.Value, s.Last} {
			isAmount := e == s.Value && s.Target != nil && totals[s.Target.Variable]
			if err != nil || e == nil || !e.Has(lang.Random) || !e.Contains(lang.Draw) || isAmount && e.IsLinearInDraws() {
				continue
			}
			if s.Target != nil {
				err = Obstacle{e.Errorf("%s depends on a draw from a law; a chain allows only chance(p)", s.Target.Variable.Name)}
			} else {
				err = Obstacle{e.Errorf("it draws from a law; a chain allows only chance(p)")}
			}
		}
	})
	return err
}
