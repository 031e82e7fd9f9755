package markov

import "math"

// atTime returns the mean of each reward over a history that ends at the horizon, or on its return to the origin.
func (s *solver) atTime(c *chain, horizon float64, rewards []reward) ([]bounded, error) {
	means := make([]bounded, len(rewards))
	for k, r := range rewards {
		mean, err := s.afterStart(c, horizon, r)
		if err != nil {
			return nil, err
		}
		if r.rate != nil {
			mean = plus(mean, widen(bounded{Value: r.rate[origin]}, c.uncertainty))
		}
		means[k] = mean
	}
	return means, nil
}

// afterStart chooses the method. Uniformisation may stop early, so it first gets the work that squaring would take.
func (s *solver) afterStart(c *chain, horizon float64, r reward) (bounded, error) {
	const briefWork = 1e7 // squaring gives more digits, and goes first where it takes a hundredth of a second
	ceiling := r.ceiling(horizon)
	if ceiling == 0 {
		return bounded{}, nil
	}
	fastest := 0.0
	for i := origin + 1; i < c.states(); i++ {
		fastest = max(fastest, c.exitRate(i))
	}
	jumps, work := fastest*horizon, squaringWork(c, fastest*horizon)
	delta := c.uncertainty + roundoff // an error in the horizon is one in all rates
	best := widen(between(0, ceiling), 3*delta)
	if !(jumps < maxJumps) {
		return best, nil
	}
	if work > briefWork {
		mean, err := s.uniformise(c, fastest, horizon, r, min(work, s.effort))
		best = tighter(best, allowForRates(mean, delta, jumps, ceiling))
		if err != nil || within(best, goodEnough) || work > s.effort {
			return best, err
		}
	}
	mean, sensitivity, err := s.square(c, fastest, horizon, r, 0)
	best = tighter(best, allowForRates(mean, delta, jumps, ceiling))
	best = tighter(best, widen(bounded{Value: mean.Value, Bound: mean.Bound + delta*sensitivity*ceiling}, 3*delta))
	if err != nil || within(best, goodEnough) {
		return best, err
	}
	// The fast states may be seldom visited. The tilt gives each history the most weight that the error in
	// the rates can, and by convexity the least weight lies no further off.
	most, _, err := s.square(c, fastest, horizon, r, delta)
	mean.Bound = most.Value + most.Bound - mean.Value + 2*mean.Bound
	return tighter(best, widen(mean, 3*delta)), err
}

// ceiling is the most that a history can earn after its start.
func (r reward) ceiling(horizon float64) (most float64) {
	if r.rate != nil {
		most += horizon * largest(r.rate[origin+1:])
	}
	if r.final != nil {
		most += largest(r.final[origin+1:])
	}
	return most * (1 + 2*roundoff)
}

// allowForRates widens a mean by what a relative error δ in the rates can do to it, where at most the given
// number of jumps is expected. The log of a history's likelihood ratio is a martingale with steps of at most δ,
// plus a drift of order δ². By Freedman's (1975) inequality it passes δ(√(2x·jumps) + x) with a chance below
// 2e^−x, and x is chosen so that those histories earn no more than a roundoff of the mean.
// The initial law and the rewards add a δ each.
func allowForRates(mean bounded, delta, jumps, ceiling float64) bounded {
	negligible := max(roundoff*mean.Value/ceiling, tiny)
	x := math.Log(4 / negligible)
	mean = widen(mean, math.Expm1(delta*(math.Sqrt(2*x*jumps)+x+2)+2*delta*delta*jumps))
	mean.Bound += negligible * ceiling
	return mean
}
