package markov

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// longRun returns the mean long-run average of each reward rate: that of each closed class, times the chance
// of coming to rest in it.
func (s *solver) longRun(c *chain, rewards [][]float64) ([]bounded, error) {
	classes := c.closedClasses()
	place := make([]int32, c.states())
	if len(classes) == 1 {
		return s.classGains(c, classes[0], place, rewards)
	}
	// For each reward, the gain of each closed state's class, and then its bound.
	prizes := make([][]float64, 2*len(rewards))
	for k := range prizes {
		prizes[k] = make([]float64, c.states())
	}
	closed := make([]bool, c.states())
	for _, class := range classes {
		gains, err := s.classGains(c, class, place, rewards)
		if err != nil {
			return nil, err
		}
		for _, i := range class {
			closed[i] = true
			for k, gain := range gains {
				prizes[2*k][i], prizes[2*k+1][i] = gain.Value, gain.Bound
			}
		}
	}
	onEntering := make([]reward, len(prizes))
	for k, prize := range prizes {
		onEntering[k].final = prize
	}
	transient, onEntering := c.endAt(closed, onEntering)
	means, err := s.untilEnd(transient, rates(onEntering))
	if err != nil {
		return nil, err
	}
	gains := make([]bounded, len(rewards))
	for k := range gains {
		gains[k] = means[2*k]
		gains[k].Bound += means[2*k+1].Value + means[2*k+1].Bound
	}
	return gains, nil
}

// classGains returns the long-run averages in a closed class. place is scratch space.
func (s *solver) classGains(c *chain, class, place []int32, rewards [][]float64) ([]bounded, error) {
	for k, i := range class {
		place[i] = int32(k)
	}
	inClass := make([][]float64, len(rewards))
	for k, r := range rewards {
		inClass[k] = gather(r, class)
	}
	return s.gains(c.restrict(class, place), inClass)
}

// untilEnd returns the mean total of each reward rate until an irreducible chain returns to the origin.
// It rests on the renewal-reward theorem: a history starts once for each unit of time at the origin.
func (s *solver) untilEnd(c *chain, rewards [][]float64) ([]bounded, error) {
	starts := make([]float64, c.states())
	starts[origin] = 1
	gains, err := s.gains(c, append([][]float64{starts}, rewards...))
	if err != nil {
		return nil, err
	}
	totals := gains[1:]
	for k, gain := range totals {
		if gain != (bounded{}) {
			totals[k] = quotient(gain, gains[0])
		}
	}
	return totals, nil
}

// An averaging seeks the long-run averages of rewards on an irreducible chain.
type averaging struct {
	*solver
	chain     *chain
	rewards   [][]float64
	best      []bounded
	reference int32 // a likely state: the bias is measured from it, and is huge if it is seldom reached
}

// gains returns the long-run average of each reward on an irreducible chain.
func (s *solver) gains(c *chain, rewards [][]float64) ([]bounded, error) {
	a := &averaging{solver: s, chain: c, rewards: rewards, best: make([]bounded, len(rewards))}
	for k, r := range rewards {
		if r != nil {
			a.best[k] = widen(between(floats.Min(r), floats.Max(r)), c.uncertainty)
		}
	}
	if a.settled() {
		return a.best, nil
	}
	a.reference = c.likelyState()
	return a.best, a.solve()
}

// solve chooses the method. Elimination is sure but may fill the memory, and iteration is quick where the
// chain forgets its past in few steps. So iteration gets about the work that elimination would take.
func (a *averaging) solve() error {
	const (
		smallChain = 20_000 // states that take a few hundredths of a second to order
		briefWork  = 5e8    // half a second of elimination
		briefSteps = 150    // enough for most chains that iteration suits, and about the cost of ordering
	)
	tried := 0.0
	if a.chain.states() > smallChain {
		tried = min(float64(briefSteps*len(a.open())*stepWork(a.chain)), a.effort)
		if err := a.iterate(tried); err != nil || a.settled() {
			return err
		}
	}
	order, work, err := a.minimumDegree(a.chain, a.effort)
	if err != nil {
		return err
	}
	if work > max(briefWork, 2*tried) {
		if err := a.iterate(min(work, a.effort)); err != nil || a.settled() || order == nil {
			return err
		}
	}
	return a.eliminate(order)
}

// open returns the rewards whose averages are not yet close enough. No method can better the floor of tiny.
func (a *averaging) open() (rewards []int) {
	for k, gain := range a.best {
		if !within(gain, goodEnough) && gain.Bound > 4*tiny {
			rewards = append(rewards, k)
		}
	}
	return rewards
}

func (a *averaging) settled() bool { return len(a.open()) == 0 }

func (a *averaging) eliminate(order []int32) error {
	// A new reference is up to 1e300 times as likely as the last.
	const maxReferences = 8
	for range maxReferences {
		at := slices.Index(order, a.reference)
		order = append(slices.Delete(order, at, at+1), a.reference)
		c := a.chain.reorder(order)
		f, err := a.factor(c)
		if t, ok := errors.AsType[nearlyClosed](err); ok {
			a.reference = order[t.state]
			continue
		}
		if err != nil {
			return err
		}
		solve := func(bias, reward []float64, _ float64) (float64, error) {
			return f.solve(bias, reward), a.spend(len(f.lower.to)+len(f.upper.to), Progress{Stage: "bounding"})
		}
		for _, k := range a.open() {
			reward := gather(a.rewards[k], order)
			gain, err := bracket(c, reward, solve, roundoff)
			if err != nil {
				return err
			}
			a.best[k] = tighter(tighter(a.best[k], f.gain(c, reward)), gain)
		}
		likeliest := order[floats.MaxIdx(f.stationary())]
		if a.settled() || likeliest == a.reference {
			break
		}
		a.reference = likeliest
	}
	return nil
}

func (a *averaging) iterate(work float64) error {
	open := a.open()
	method := a.newKrylov(a.chain, a.reference, work/float64(len(open)))
	for _, k := range open {
		method.steps = 0
		gain, err := bracket(a.chain, a.rewards[k], method.solve, targetError)
		if err != nil && !errors.Is(err, errOutOfWork) {
			return err
		}
		a.best[k] = tighter(a.best[k], gain)
	}
	return nil
}

// likelyState guesses where the chain spends most time. It sweeps a unit of probability up and down the
// states, each passing on what it holds, and sees where the last two sweeps dwelt longest.
func (c *chain) likelyState() int32 {
	const sweeps = 6 // a poor guess costs time, and no more
	n := c.states()
	mass, time := make([]float64, n), make([]float64, n)
	mass[0] = 1
	for sweep := range sweeps {
		if sweep == sweeps-2 {
			clear(time)
		}
		for step := range n {
			i := step
			if sweep%2 == 1 {
				i = n - 1 - step
			}
			if mass[i] < tiny {
				continue
			}
			stay := mass[i] / c.exitRate(i)
			mass[i], time[i] = 0, time[i]+stay
			to, rate := c.row(i)
			for k, j := range to {
				mass[j] += stay * rate[k]
			}
		}
	}
	return int32(floats.MaxIdx(time))
}
