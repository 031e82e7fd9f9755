package markov

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/bail"
)

// This file moves a vector through time under steady rates. Nothing is subtracted, so each entry keeps its
// relative accuracy.

// rungJumps is about the number of jumps on the lowest rung of a generator's ladder.
const rungJumps = 16

// elapse returns a vector after some time. Uniformisation serves until it has cost, or for the vectors that are
// waiting would cost, as much as the ladder.
func (x *explorer) elapse(g *generator, v vector, time float64, waiting int) vector {
	jumps, size := g.fastest*time, float64(len(v.values))
	if !(jumps < maxJumps) {
		bail.If(obstacleAt(x.in.Name, "its fastest rate and its longest time lie more than %g apart", maxJumps))
	}
	if g.ladder == nil {
		direct := jumps * (float64(len(g.moves.to)) + 4*size)
		climb := 2 * doubledWork * size * size * size * (leastSquarings + math.Log2(jumps))
		if jumps < 4*rungJumps || g.spent+direct*float64(waiting) < climb {
			x.expect(direct * float64(waiting))
			g.spent += direct
			return x.jump(g, v, time)
		}
		x.expect(climb)
		_, exponent := math.Frexp(rungJumps / g.fastest)
		g.rung = math.Ldexp(1, exponent)
		g.ladder = x.newLadder(g.moves.uncertainty+roundoff, func(tilt float64) matrix { return x.lowestRung(g, tilt) })
	}
	rungs := math.Floor(time / g.rung)
	return x.jump(g, x.climb(g.ladder, v, rungs), time-rungs*g.rung)
}

func (s *solver) lowestRung(g *generator, tilt float64) matrix {
	power := bail.Must(s.slotMatrix(g.moves, math.Ldexp(g.rung, -leastSquarings), g.counters, g.pays, tilt))
	for range leastSquarings {
		power = s.squared(power)
	}
	return power
}

// jump is uniformisation (Jensen 1953), forward. It goes on until what is left is nothing beside the least entry.
func (s *solver) jump(g *generator, v vector, time float64) vector {
	const mostAtOnce = 400 // jumps, so that the chance of none is a float
	turns := math.Ceil(g.fastest * time / mostAtOnce)
	for turn := 1.0; turn < turns; turn++ {
		v = s.jumpBriefly(g, v, time/turns)
	}
	return s.jumpBriefly(g, v, time/max(turns, 1))
}

func (s *solver) jumpBriefly(g *generator, v vector, time float64) vector {
	if time == 0 {
		return v
	}
	const margin, leastJumps = 1.125, 1e-3 // so that no chance of staying cancels, and the rate is never 0
	rate := max(margin*g.fastest, leastJumps/time)
	jumps, alive := rate*time, accurateSum(v.values[g.counters:])
	now, next := slices.Clone(v.values), make([]float64, len(v.values))
	sum, occupancy := make([]float64, len(now)), make([]float64, len(now))
	weight, terms := math.Exp(-jumps), 0
	for reached := -1; ; terms++ {
		least, positive := math.Inf(1), 0
		for i := g.counters; i < len(now); i++ {
			// The time after each earlier jump counts once for each later one, so next holds their sum.
			sum[i], occupancy[i] = sum[i]+weight*now[i], occupancy[i]+weight*next[i]
			if sum[i] > 0 || now[i] > 0 {
				least, positive = min(least, sum[i], occupancy[i]), positive+1
			}
		}
		weight *= jumps / float64(terms+1)
		ratio := jumps / float64(terms+1)
		rest := weight * alive * float64(terms+2) / (1 - ratio) / (1 - ratio)
		if ratio < 1 && (rest < tiny || positive == reached && rest < roundoff*least) {
			break
		}
		reached = positive
		g.step(now, next, rate)
	}
	s.work(float64(terms*(len(g.moves.to)+4*len(now))), Progress{Stage: "stepping through time"})
	copy(sum, v.values[:g.counters])
	for i := range occupancy {
		occupancy[i] /= rate
	}
	g.pays.spread(sum, occupancy[g.counters:], g.counters)
	perStep := float64(g.mostArrivals()+30)*roundoff + 2*g.moves.uncertainty
	return vector{sum, v.relativeError + float64(terms+2)*perStep + float64(len(g.pays.to))*roundoff}
}

// step adds the chances to their running sum, and then replaces them by those after one jump.
func (g *generator) step(now, earlier []float64, rate float64) {
	if g.scratch == nil {
		g.scratch = make([]float64, len(now))
	}
	flow := g.scratch
	for i := g.counters; i < len(now); i++ {
		earlier[i], flow[i] = earlier[i]+now[i], now[i]*(rate-g.leaving[i])
	}
	g.moves.spread(flow, now[g.counters:], g.counters)
	for i := g.counters; i < len(now); i++ {
		if now[i] = flow[i] / rate; now[i] < tiny {
			now[i] = 0
		}
	}
}

// mostArrivals returns the most transitions that lead to one state.
func (g *generator) mostArrivals() int {
	if g.arrivals == 0 {
		counts := make([]int, g.moves.states())
		for _, j := range g.moves.to {
			counts[j]++
		}
		g.arrivals = slices.Max(counts[1:]) + 1
	}
	return g.arrivals
}

// A ladder holds a matrix to the powers 1, 2, 4 and so on. Beside each it squares the matrix that gives every
// history the most weight that the errors in the rates can, which measures what those errors do.
type ladder struct {
	top, tilted matrix // the latter is nil if there is no error to measure
	rungs       [][]vector
}

func (s *solver) newLadder(uncertainty float64, base func(tilt float64) matrix) *ladder {
	l := &ladder{top: base(0)}
	if s.aim == 0 { // or else the result is an estimate anyway
		l.tilted = base(uncertainty)
	}
	return l
}

func (s *solver) squared(m matrix) matrix {
	square := newMatrix(len(m))
	for i := range m {
		m.leftTimes(square[i], m[i])
		s.work(float64(doubledWork*len(m)*len(m)), Progress{Stage: "squaring"})
	}
	return square
}

func (s *solver) addRung(l *ladder) {
	if l.rungs != nil {
		l.top = s.squared(l.top)
		if l.tilted != nil {
			l.tilted = s.squared(l.tilted)
		}
	}
	n := float64(len(l.top))
	rounding := math.Ldexp(n*n*taylorTerms*roundoff*roundoff, len(l.rungs)+2*leastSquarings)
	rung := make([]vector, len(l.top))
	for i, row := range l.top {
		rung[i] = vector{make([]float64, len(row)), 0}
		for j, entry := range row {
			rung[i].values[j] = entry.value()
			if l.tilted != nil && entry.high > negligibleBound {
				gain := (l.tilted[i][j].high - entry.high) + (l.tilted[i][j].low - entry.low)
				rung[i].relativeError = max(rung[i].relativeError, gain/entry.high+rounding)
			}
		}
	}
	l.rungs = append(l.rungs, rung)
}

// climb returns a vector times the ladder's matrix to a whole power.
func (s *solver) climb(l *ladder, v vector, power float64) vector {
	for height := 0; power > 0; height, power = height+1, math.Floor(power/2) {
		if height == len(l.rungs) {
			s.addRung(l)
		}
		if math.Mod(power, 2) == 0 {
			continue
		}
		product, worst := make([]float64, len(v.values)), 0.0
		for i, row := range l.rungs[height] {
			if chance := v.values[i]; chance >= tiny {
				worst = max(worst, row.relativeError)
				for j, entry := range row.values {
					product[j] += chance * entry
				}
			}
		}
		v = vector{product, v.relativeError + worst + float64(len(product)+2)*roundoff}
		s.work(float64(len(product)*len(product)), Progress{Stage: "squaring"})
	}
	return v
}
