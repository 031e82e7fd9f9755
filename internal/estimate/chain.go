package estimate

import (
	"fmt"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/gsmp/splitting"
)

// A system may stay in one regime for very long, and leave it by a step that is rare or cannot be undone: a unit is
// lost for good, or a harsh season begins. Each regime then gets a leg of its own, which estimates what is earned
// there and how often it is left for each other. Those make a Markov renewal process (Çinlar 1969).

// A chain holds, for each regime, the others that it can be left for. The first regime is the start.
type chain [][]int

// mostRegimes bounds the work, and the variance of a product over all of them.
const mostRegimes = 24

func (c *chain) link(from, to int) {
	for len(*c) <= max(from, to) {
		*c = append(*c, nil)
	}
	if from != to && !slices.Contains((*c)[from], to) {
		(*c)[from] = append((*c)[from], to)
	}
}

func (c chain) reachable(from int) []int {
	reached := []int{from}
	for i := 0; i < len(reached); i++ {
		for _, next := range c[reached[i]] {
			if !slices.Contains(reached, next) {
				reached = append(reached, next)
			}
		}
	}
	return reached
}

// recurrent returns the regimes in which the long run is spent, or nil if there are several closed classes of them.
func (c chain) recurrent() (class []int) {
	for regime := 1; regime < len(c); regime++ {
		reached := c.reachable(regime)
		isLeft := slices.ContainsFunc(reached, func(other int) bool { return !slices.Contains(c.reachable(other), regime) })
		switch {
		case isLeft:
		case class == nil:
			class = reached
		case !slices.Contains(class, regime):
			return nil
		}
	}
	return class
}

// obstacle says why some of its regimes cannot be given legs, if so.
func (c chain) obstacle(regimes []int) string {
	for _, regime := range regimes {
		if len(c[regime]) > splitting.MostExits {
			return fmt.Sprintf("a regime of the system can be left for more than %d others", splitting.MostExits)
		}
	}
	return ""
}

// join returns the long-run ratio of two columns, given a row for each of some regimes. A leg that has ended
// leads to the first of them, so that a total up to the end is its long-run ratio to the number of ends.
//
// By the Markov chain tree theorem (Leighton and Rivest 1986), a regime's stationary weight is a sum of products
// with one exit from each other regime. So both sides are linear in each row.
func (c chain) join(regimes []int, divisor int) join {
	n := len(regimes)
	return func(rows []splitting.Row) (reward, length float64) {
		rates := make([]float64, n*n)
		for root := range n {
			clear(rates)
			for i, regime := range regimes {
				rates[i*n] = rows[i][splitting.Ended]
				for exit, next := range c[regime] {
					rates[i*n+slices.Index(regimes, next)] += rows[i][splitting.Exit+exit]
				}
			}
			weight := treeWeight(rates, n, root)
			reward, length = reward+weight*rows[root][splitting.Reward], length+weight*rows[root][divisor]
		}
		return reward, length
	}
}

// treeWeight is the sum over the spanning trees that lead to a root. It takes out the other states one by one, with
// no subtraction (Grassmann, Taksar and Heyman 1985), and multiplies their total rates.
func treeWeight(rates []float64, n, root int) float64 {
	weight := 1.0
	for k := range n {
		if k == root {
			continue
		}
		isLeft := func(j int) bool { return j > k || j == root }
		total := 0.0
		for j := range n {
			total += rates[k*n+j] * indicator(isLeft(j))
		}
		if weight *= total; weight == 0 {
			return 0
		}
		for i := k + 1; i < n; i++ {
			for j := range n {
				rates[i*n+j] += rates[i*n+k] * (rates[k*n+j] / total) * indicator(isLeft(j))
			}
		}
	}
	return weight
}

// legRegimes returns those that need a leg: all if the history ends, and otherwise the recurrent ones.
func (p planner) legRegimes(c chain) []int {
	if p.LongRun() {
		return c.recurrent()
	}
	return c.reachable(0)
}

// splitChain returns the plan that joins the legs of some regimes.
func (p planner) splitChain(c chain, regimes []int, t target, legOf func(regime int) splitting.Leg) Plan {
	if obstacle := c.obstacle(regimes); obstacle != "" {
		return refused(obstacle)
	}
	divisor := splitting.Length
	if !p.LongRun() && len(p.Rewards) == 1 {
		divisor = splitting.Ended
	}
	for _, regime := range regimes {
		t.legs = append(t.legs, legOf(regime))
	}
	for column := splitting.Ended; column < splitting.Columns; column++ {
		t.largest[column] = 1
	}
	if len(regimes) > 2-int(indicator(p.LongRun())) {
		t.kind = Chain
	}
	t.join = c.join(regimes, divisor)
	plan := p.split(t)
	if plan.legs != nil {
		plan.legs.chain, plan.legs.regimes = c, regimes
	}
	return plan
}

// acrossRegimes estimates a total up to an end that is very far off.
func (p planner) acrossRegimes() Plan {
	plan := Plan{cost: never}
	if state, _ := p.regenerationState(p.newPilot("regeneration")); state != nil {
		plan = p.regenerative(state)
	}
	if plan.trusted() {
		return plan
	}
	return plan.orBetter(p.batchMeans(), "a warm-up")
}
