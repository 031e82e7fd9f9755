package markov

import "slices"

// This file gives the long run, and the means until an end, for a system with periods. Both depend only on where
// each period leads, how long it lasts and what it earns, on average. So they are those of the Markov chain that
// has the same three, whose states are those in which a period can begin.

// embed returns that chain with its reward rates. A history that ends goes back to its origin.
func (x *explorer) embed() (*chain, [][]float64) {
	c, rewards := newChain(0, 0, 0), make([][]float64, len(x.rewards))
	numbers, states := map[int32]int32{}, []int32{origin}
	known := map[int32]result{origin: x.start()}
	known[origin].earned[len(x.rewards)+timeOutput] = 1
	for i := 0; i < len(states); i++ {
		if _, ok := known[states[i]]; !ok {
			x.playAlike(states[i:], known)
		}
		r := known[states[i]]
		delete(known, states[i])
		time := r.earned[len(x.rewards)+timeOutput]
		for _, m := range r.law {
			if numbers[m.state] == 0 {
				numbers[m.state], states = int32(len(states)), append(states, m.state)
			}
			if int(numbers[m.state]) != i {
				c.addPositive(int(numbers[m.state]), m.chance/time)
			}
		}
		if i != origin {
			c.addPositive(origin, r.earned[len(x.rewards)+endOutput]/time)
		}
		if len(c.to) > x.maxStates*transitionsPerState {
			x.tooLarge("transitions from one period to the next")
		}
		c.endRow()
		c.uncertainty = max(c.uncertainty, 2*r.relativeError+2*roundoff)
		for k := range rewards {
			rewards[k] = append(rewards[k], r.earned[k]/time)
		}
	}
	for k, r := range rewards {
		if largest(r) == 0 {
			rewards[k] = nil
		}
	}
	return c, rewards
}

// playAlike notes the result of the period that begins in the first of some states. It may do others on the way.
func (x *explorer) playAlike(waiting []int32, known map[int32]result) {
	p := x.periodOf(waiting[0])
	switch x.prepare(p); {
	case p.length.isEndless():
		known[waiting[0]] = x.perUnitOfTime(p, waiting[0])
	case p.length.law != nil:
		known[waiting[0]] = x.resultOf(p, x.unfold(waiting[0], p.length.high, quadratureError).totals())
	default:
		const mostAtOnce = 256
		starts := slices.DeleteFunc(slices.Clone(waiting[:min(len(waiting), mostAtOnce)]), func(state int32) bool {
			_, done := known[state]
			return done || x.periodOf(state) != p
		})
		laws := make([][]mass, len(starts))
		for i, state := range starts {
			laws[i] = []mass{{state, 1}}
		}
		for i, r := range x.play(p, laws...) {
			known[starts[i]] = r
		}
	}
}

// perUnitOfTime returns the rates of a state in which no timer runs. It needs no period, having no memory.
func (x *explorer) perUnitOfTime(p *period, state int32) result {
	if p.steady == nil {
		x.refuseFlow(x.flowing[0], "never begins again; the rates that read it have an exact value only up to a time")
	}
	row, outputs := p.counters+x.seats[state].index, make([]float64, p.counters)
	p.steady.pays.spread(outputs, []float64{1}, row)
	r := x.resultOf(p, outputs)
	to, rates := p.steady.moves.row(row)
	for k, j := range to {
		if j != origin {
			r.law = append(r.law, mass{p.states[int(j)-p.counters], rates[k]})
		}
	}
	r.relativeError = 2*x.chain.uncertainty + float64(len(to)+4)*roundoff
	return r
}
