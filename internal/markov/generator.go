package markov

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// This file turns a period into a linear system, and plays it from a law to the end.

// A period's outputs are the explorer's rewards, and then these two, and then the states that start another period.
const (
	timeOutput = iota
	endOutput  // the history ends
	ownOutputs
)

// A solution holds what has been worked out for a period.
type solution struct {
	exits     []int32 // the states among its outputs
	outputOf  map[int32]int32
	counters  int        // the outputs that can be earned before its end
	steady    *generator // nil if its rates vary
	expiry    *chain     // from the index of a state to the outputs at the end
	smoothEnd []float64  // the ends of the stretches on which its rates are smooth
}

// A generator moves a vector, whose first entries are counters and whose others are the chances of states.
type generator struct {
	counters int
	// moves has no rows for counters. A transition to the origin leaves the states.
	moves *chain
	// pays has the rates at which states add to counters.
	pays    *chain
	leaving []float64
	fastest float64
	// arrivals and scratch serve uniformisation, which makes them.
	arrivals int
	scratch  []float64
	// spent is the work that uniformisation has taken, and a ladder would have saved.
	spent  float64
	ladder *ladder
	rung   float64 // the time that the ladder's lowest stands for
}

// A vector has one relative error for all its entries.
type vector struct {
	values        []float64
	relativeError float64
}

func (v vector) clone() vector { return vector{slices.Clone(v.values), v.relativeError} }

// A mass is the chance of a state.
type mass struct {
	state  int32
	chance float64
}

// A result is what has become of a law. Its earnings have the outputs that are no states.
type result struct {
	law           []mass
	earned        []float64
	relativeError float64
}

func (x *explorer) firstExit() int { return len(x.rewards) + ownOutputs }

func (x *explorer) output(p *period, state int32) int32 {
	if _, ok := p.outputOf[state]; !ok {
		p.outputOf[state], p.exits = int32(x.firstExit()+len(p.exits)), append(p.exits, state)
	}
	return p.outputOf[state]
}

// prepare numbers a period's counters, and makes its generator if that is steady.
func (x *explorer) prepare(p *period) {
	if p.outputOf != nil {
		return
	}
	p.outputOf, x.surveying = map[int32]int32{}, true
	watched := p.watched
	for _, state := range p.states {
		for _, m := range x.liveRow(state, 0).moves {
			if m.renews && !x.ended[m.to] {
				x.output(p, m.to)
			}
		}
	}
	p.watched, p.counters = watched, x.firstExit()+len(p.exits)
	if len(p.watched) == 0 && (!x.finalFlows || x.until == nil) {
		p.steady = x.generatorAt(p, 0)
	}
	x.surveying = false
}

// liveRow returns that of a state at a time of its period, or an empty one if the history has ended.
func (x *explorer) liveRow(state int32, elapsed float64) *row {
	if x.ended[state] {
		return &row{}
	}
	x.elapsed = elapsed
	r := x.expand(state)
	if x.states.len() > x.chain.states() { // a rate was taken to be 0 that is not
		x.Fail(x.in.Name.Errorf("mcvalidate has missed a state of its chain; please report this"))
	}
	return r
}

// finalOf calls pay with the final value of each reward in a state, at the present time.
func (x *explorer) finalOf(state int32, pay func(k int, amount float64)) {
	if x.finalFlows {
		x.load(x.states.key(state))
		for k, amount := range x.finalValues() {
			pay(k, amount.Value)
		}
		return
	}
	for k, r := range x.rewards {
		if r.final != nil {
			pay(k, r.final[state])
		}
	}
}

// payOut adds to the row under way the outputs of a move out of a period.
func (x *explorer) payOut(p *period, m move, outputs *chain) {
	if !x.ended[m.to] {
		outputs.addPositive(int(x.output(p, m.to)), m.weight.Value)
		return
	}
	outputs.addPositive(len(x.rewards)+endOutput, m.weight.Value)
	x.finalOf(m.to, func(k int, amount float64) { outputs.addPositive(k, m.weight.Value*amount) })
}

func (c *chain) addPositive(to int, rate float64) {
	if rate >= tiny {
		c.add(int32(to), rate)
	}
}

func (x *explorer) generatorAt(p *period, elapsed float64) *generator {
	size := p.counters + len(p.states)
	g := &generator{
		counters: p.counters, leaving: make([]float64, p.counters, size),
		moves: newChain(size, 4*size, x.chain.uncertainty+2*roundoff), pays: newChain(size, 2*size, 0),
	}
	g.moves.first, g.pays.first = g.moves.first[:p.counters+1], g.pays.first[:p.counters+1]
	for _, state := range p.states {
		r := x.liveRow(state, elapsed)
		for _, m := range r.moves {
			switch {
			case m.renews || x.ended[m.to]:
				g.moves.addPositive(origin, m.weight.Value)
				x.payOut(p, m, g.pays)
			case m.to != state:
				g.moves.addPositive(p.counters+x.seats[m.to].index, m.weight.Value)
			}
		}
		for k, reward := range x.rewards {
			if x.readings == nil {
				g.pays.addPositive(k, r.earned[k].Value)
			} else if reward.rate != nil {
				g.pays.addPositive(k, reward.rate[state])
			}
		}
		g.pays.add(int32(len(x.rewards)+timeOutput), 1)
		g.pays.endRow()
		g.moves.endRow()
		g.leaving = append(g.leaving, g.moves.exitRate(len(g.leaving)))
	}
	g.fastest = largest(g.leaving)
	return g
}

// expiryOf returns the outputs that each state of a period gives at its end.
func (x *explorer) expiryOf(p *period) *chain {
	if p.expiry == nil {
		p.expiry = newChain(len(p.states), 0, 0)
		for _, state := range p.states {
			r := &row{}
			if int(state) < x.expiries.states() { // or else the horizon comes first
				r = x.expire(state)
			}
			for _, m := range r.moves {
				x.payOut(p, m, p.expiry)
			}
			for k, amount := range r.earned {
				p.expiry.addPositive(k, amount.Value)
			}
			p.expiry.endRow()
		}
	}
	return p.expiry
}

// spread adds a vector of chances, times a chain's rows from some place on, to the outputs.
func (c *chain) spread(outputs, chances []float64, firstRow int) {
	for i, chance := range chances {
		if chance == 0 {
			continue
		}
		to, rate := c.row(firstRow + i)
		for k, j := range to {
			outputs[j] += chance * rate[k]
		}
	}
}

// enter returns the vector of a law at the start of a period.
func (x *explorer) enter(p *period, law ...mass) vector {
	x.prepare(p)
	v := vector{values: make([]float64, p.counters+len(p.states))}
	for _, m := range law {
		v.values[p.counters+x.seats[m.state].index] += m.chance
	}
	return v
}

// advance moves vectors from one time of a period to a later one.
func (x *explorer) advance(p *period, from, to float64, vectors ...vector) []vector {
	if p.steady == nil {
		return x.integrate(p, from, to, vectors)
	}
	moved := make([]vector, len(vectors))
	for i, v := range vectors {
		moved[i] = x.elapse(p.steady, v, to-from, len(vectors)-i)
	}
	return moved
}

// play returns what becomes of each of some laws in a whole period of fixed length.
func (x *explorer) play(p *period, laws ...[]mass) []result {
	vectors, results := make([]vector, len(laws)), make([]result, len(laws))
	for i, law := range laws {
		vectors[i] = x.enter(p, law...)
	}
	for i, v := range x.advance(p, 0, p.length.low, vectors...) {
		results[i] = x.leave(p, v)
	}
	return results
}

// leave takes a vector through the instant that ends its period.
func (x *explorer) leave(p *period, v vector) result {
	expiry := x.expiryOf(p)
	outputs := make([]float64, x.firstExit()+len(p.exits))
	copy(outputs, v.values[:p.counters])
	expiry.spread(outputs, v.values[p.counters:], 0)
	r := x.resultOf(p, outputs)
	r.relativeError = v.relativeError + x.chain.uncertainty + float64(len(expiry.to)+4)*roundoff
	return r
}

func (x *explorer) resultOf(p *period, outputs []float64) result {
	r := result{earned: outputs[:x.firstExit()]}
	for i, chance := range outputs[x.firstExit():] {
		if chance >= tiny {
			r.law = append(r.law, mass{p.exits[i], chance})
		}
	}
	return r
}

// then returns the result of going on from r, given what becomes of its law.
func (r result) then(next result) result {
	floats.Add(next.earned, r.earned)
	next.relativeError += r.relativeError + roundoff
	return next
}

// start returns the law in which a history begins, and what it has earned by then.
func (x *explorer) start() result {
	r := result{earned: make([]float64, x.firstExit()), relativeError: 2*x.chain.uncertainty + 4*roundoff}
	for k, reward := range x.rewards {
		if reward.rate != nil {
			r.earned[k] = reward.rate[origin]
		}
	}
	x.elapsed = 0
	to, chances := x.chain.row(origin)
	for i, state := range to {
		if !x.ended[state] {
			r.law = append(r.law, mass{state, chances[i]})
			continue
		}
		r.earned[len(x.rewards)+endOutput] += chances[i]
		x.finalOf(state, func(k int, amount float64) { r.earned[k] += chances[i] * amount })
	}
	r.relativeError += float64(len(to)) * roundoff
	return r
}

// addFinals adds the final values of a vector, at a time of its period.
func (x *explorer) addFinals(sums []float64, p *period, v vector, elapsed float64) {
	for i, chance := range v.values[p.counters:] {
		if chance > 0 {
			x.within, x.elapsed = p, elapsed
			x.finalOf(p.states[i], func(k int, amount float64) { sums[k] += chance * amount })
		}
	}
}

func (r result) means(rewards int) []bounded {
	means := make([]bounded, rewards)
	for k := range means {
		means[k] = widen(bounded{Value: r.earned[k]}, math.Expm1(r.relativeError))
		if means[k].Value > 0 {
			means[k].Bound += negligibleBound
		}
	}
	return means
}
