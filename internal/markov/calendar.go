package markov

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/bail"
)

// This file gives the means at a time where the periods follow a calendar: the multi-phase Markov model of
// IEC 61508-6. Whole turns of a calendar that repeats are squared.

// maxTurns keeps their number a whole float.
const maxTurns = 1e15

// alongCalendar returns the mean of each reward up to the horizon.
func (x *explorer) alongCalendar() []bounded {
	horizon := x.in.At
	r, left := x.start(), doubled{high: horizon}
	for k, squared := 0, false; len(r.law) > 0; k = x.nextEpoch(k) {
		if k == x.repeatsFrom && !squared {
			turn := x.turnLength()
			// The last turn is played step by step, since it may tie with the horizon.
			turns := math.Floor(left.value()/turn.value()) - 1
			if squared = true; turns > float64(2*len(x.calendar[k].starts)) {
				if turns > maxTurns {
					bail.If(obstacleAt(x.in.Name, "its calendar repeats more than %g times, the limit for an exact value", maxTurns))
				}
				r = x.repeat(r, turns)
				left.addProduct(turn, doubled{high: -turns})
			}
		}
		p := x.calendar[k].period
		if rest := max(left.value(), 0); p.length.low > left.value()+tie*horizon {
			if rest <= tie*horizon {
				rest = 0
			}
			v := x.advance(p, 0, rest, x.enter(p, r.law...))[0]
			last := result{earned: slices.Clone(v.values[:x.firstExit()]), relativeError: v.relativeError}
			x.addFinals(last.earned, p, v, rest)
			last.relativeError += x.chain.uncertainty + float64(len(p.states)+2)*roundoff
			r = r.then(last)
			break
		}
		r = r.then(x.play(p, r.law)[0])
		left.add(-p.length.low)
		left.add(-p.excess)
	}
	return r.means(len(x.rewards))
}

func (x *explorer) nextEpoch(k int) int {
	if k+1 == len(x.calendar) {
		return x.repeatsFrom
	}
	return k + 1
}

func (x *explorer) turnLength() (length doubled) {
	for _, e := range x.calendar[x.repeatsFrom:] {
		length.add(e.length.low)
		length.add(e.excess)
	}
	return length.normal()
}

// oneTurn returns what becomes of each state in which the calendar may begin to repeat, when it does so again.
func (x *explorer) oneTurn() []result {
	results := make([]result, len(x.calendar[x.repeatsFrom].starts))
	for i, state := range x.calendar[x.repeatsFrom].starts {
		results[i] = result{law: []mass{{state, 1}}, earned: make([]float64, x.firstExit())}
	}
	for _, e := range x.calendar[x.repeatsFrom:] {
		laws := make([][]mass, len(results))
		for i, r := range results {
			laws[i] = r.law
		}
		for i, next := range x.play(e.period, laws...) {
			results[i] = results[i].then(next)
		}
	}
	return results
}

// turnLadder is for vectors with the outputs that are no states, and then the states that may start a turn.
func (x *explorer) turnLadder(turns float64) *ladder {
	counters, starts := x.firstExit(), x.calendar[x.repeatsFrom].starts
	size := float64(counters + len(starts))
	x.expect(2 * doubledWork * size * size * size * math.Log2(turns))
	results, uncertainty := x.oneTurn(), 0.0
	for _, r := range results {
		uncertainty = max(uncertainty, 2*r.relativeError)
	}
	return x.newLadder(uncertainty, func(tilt float64) matrix {
		m := newMatrix(counters + len(starts))
		for k := range counters {
			m[k][k].high = 1
		}
		for i, r := range results {
			x.fillTurn(m[counters+i], i, r, tilt)
		}
		return m
	})
}

// fillTurn makes the row of the i-th state that may start a turn. Its chances are scaled to add up to 1 in all
// digits, or else their rounding would be raised to the power too.
func (x *explorer) fillTurn(row []doubled, i int, r result, tilt float64) {
	counters, starts := x.firstExit(), x.calendar[x.repeatsFrom].starts
	away := doubled{high: r.earned[len(x.rewards)+endOutput]}
	sum := away
	for _, to := range r.law {
		if sum.add(to.chance); to.state != starts[i] {
			away.add(to.chance)
		}
	}
	scale := sum.normal().reciprocal()
	more := scale.times(doubled{1, tilt}.normal())
	for k, amount := range r.earned {
		row[k] = more.times(doubled{high: amount})
	}
	for _, to := range r.law {
		j, _ := slices.BinarySearch(starts, to.state)
		row[counters+j] = more.times(doubled{high: to.chance})
	}
	if away = away.normal().times(scale); away.high < 0.5 { // a chance near 1 errs only as much as what it leaves
		stay := doubled{high: 1}
		stay.addProduct(away, doubled{-1, tilt}.normal())
		row[counters+i] = stay.normal()
	}
}

// repeat goes on from a result at the start of a turn.
func (x *explorer) repeat(r result, turns float64) result {
	return x.repeatBy(x.turnLadder(turns), r, turns)
}

func (x *explorer) repeatBy(l *ladder, r result, turns float64) result {
	counters, starts := x.firstExit(), x.calendar[x.repeatsFrom].starts
	v := vector{slices.Concat(r.earned, make([]float64, len(starts))), r.relativeError}
	for _, m := range r.law {
		i, _ := slices.BinarySearch(starts, m.state)
		v.values[counters+i] += m.chance
	}
	v = x.climb(l, v, turns)
	r = result{earned: v.values[:counters], relativeError: v.relativeError}
	for i, chance := range v.values[counters:] {
		if chance >= tiny {
			r.law = append(r.law, mass{starts[i], chance})
		}
	}
	return r
}
