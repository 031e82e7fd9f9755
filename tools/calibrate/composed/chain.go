package composed

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// This file solves small Markov chains by squaring. Chances are only multiplied and added, and each diagonal is
// worked out anew from the rest of its row. So a chance of 1e-12 keeps its digits through 1e15 mean holding times.

// A state is a pair of counts. Every chain starts with both at 0.
type state struct{ a, b int }

// failed is never left.
var failed = state{-1, -1}

// moves gives where a state may lead, each with a rate, or for a jump with a chance. What is left stays put.
type moves func(s state) []move

type move struct {
	to     state
	weight float64
}

// failedIf turns a state into the failed one.
func (s state) failedIf(fatal bool) state {
	if fatal {
		return failed
	}
	return s
}

// A chain lists the states that can be reached: first the start, then failed.
type chain []state

func explore(kinds ...moves) chain {
	c := chain{{}, failed}
	for i := 0; i < len(c); i++ {
		for _, from := range kinds {
			for _, m := range from.leaving(c[i]) {
				if !slices.Contains(c, m.to) {
					c = append(c, m.to)
				}
			}
		}
	}
	return c
}

func (from moves) leaving(s state) []move {
	if s == failed {
		return nil
	}
	return slices.DeleteFunc(from(s), func(m move) bool { return m.weight == 0 || m.to == s })
}

// weights is the matrix of the moves, with nothing on its diagonal.
func (c chain) weights(from moves) *mat.Dense {
	w := mat.NewDense(len(c), len(c), nil)
	for i, s := range c {
		for _, m := range from.leaving(s) {
			j := slices.Index(c, m.to)
			w.Set(i, j, w.At(i, j)+m.weight)
		}
	}
	return w
}

// stochastic sets each diagonal entry so that its row adds up to 1.
func stochastic(p *mat.Dense) *mat.Dense {
	for i := range p.RawMatrix().Rows {
		p.Set(i, i, 0)
		p.Set(i, i, max(1-mat.Sum(p.RowView(i)), 0))
	}
	return p
}

func product(p, q *mat.Dense) *mat.Dense {
	var pq mat.Dense
	pq.Mul(p, q)
	return stochastic(&pq)
}

// after gives the chances of transition in a time t, as (I + Qh)^(t/h).
// The step h is at most 2^−30 of t and of every holding time, which leaves an error of that order.
func after(rates *mat.Dense, t float64) *mat.Dense {
	squarings := 30 + int(math.Log2(1+t*mat.Norm(rates, math.Inf(1))))
	var step mat.Dense
	step.Scale(math.Ldexp(t, -squarings), rates)
	p := stochastic(&step)
	for range squarings {
		p = product(p, p)
	}
	return p
}

// absorbed is the curve of a chain in continuous time.
func absorbed(from moves) curve {
	rates := explore(from).weights(from)
	return func(t float64) float64 { return after(rates, t).At(0, 1) }
}

// inspected is the curve of a chain that also jumps at the end of each period.
func inspected(between, jump moves, period float64) curve {
	c := explore(between, jump)
	rates := c.weights(between)
	cycle := product(after(rates, period), stochastic(c.weights(jump)))
	return func(t float64) float64 {
		whole := periods(t, period)
		p, power := after(rates, min(max(t-whole*period, 0), period)), cycle
		for n := whole; n > 0; n = math.Floor(n / 2) {
			if math.Mod(n, 2) == 1 {
				p = product(power, p)
			}
			power = product(power, power)
		}
		return p.At(0, 1)
	}
}

// settled is the long-run share of time in some states: their chance at a time that no transient outlasts.
func settled(from moves, counts func(s state) bool) float64 {
	const forever = 1e30
	c := explore(from)
	p := after(c.weights(from), forever)
	share := 0.0
	for j, s := range c {
		if counts(s) {
			share += p.At(0, j)
		}
	}
	return share
}
