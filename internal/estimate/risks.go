package estimate

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/gsmp/splitting"
	"github.com/mcvalidate/mcvalidate/internal/system"
	"github.com/mcvalidate/mcvalidate/model"
)

// This file estimates the mean time until the first of two independent parts fails, where one has far too many
// events before that to be played whole, and the other has few.
//
// The first part leaves each of its regimes only after very many cycles, and so at steady rates (Rényi 1956;
// Keilson 1979). A pilot measures those, and a replication plays the other part against a Markov chain with them.
// The first part's legs then correct for the pilot's error, to first order.

// The pilot's rates have about this relative error. What is left after the correction is of the order of its
// square: at four standard errors, with a curvature under 0.3, that is the bias.
const pilotPrecision, secondOrderBias = 0.01, 5e-4

func (p planner) competingRisks() Plan {
	long, short := p.Risks(func(in *system.Instance) bool { return p.part(in).outlasts(longHistory) })
	if long == nil {
		return Plan{}
	}
	steady := p.part(long).acrossRegimes()
	if !steady.trusted() {
		return refused(steady.obstacle())
	}
	steady.Subject = long.Subject()
	m := p.surrogateOf(steady)
	const horizon = 100 // times the first part's mean time, which it all but never outlasts
	plainly := *p.setting
	plainly.plain = true // the outcome of each history is needed, and not only their mean
	whole := planner{&plainly, system.Analyze(short.EndingBy(horizon * steady.Offset)), true}.mission()
	whole.Subject, whole.Reasons = short.Subject(), nil
	value, slopes, ok := p.sensitivities(m, whole)
	if !ok {
		return refused("its regimes are too short, or too many, to be taken as steady")
	}
	strata := []stratum{m.against(whole, min(whole.Allowed.Reward.High, steady.Offset))}
	for i, leg := range steady.legs.strata {
		strata = append(strata, correction(leg, slopes[i]))
	}
	plan := p.mix(strata, sum).joining([]Plan{steady, whole})
	plan.Bias = secondOrderBias*value + m.longestLeg*value/steady.Offset
	return plan
}

// sum is the join that adds up the ratios of its rows.
func sum(rows []splitting.Row) (reward, length float64) {
	length = 1
	for _, row := range rows {
		reward = reward*row[splitting.Length] + row[splitting.Reward]*length
		length *= row[splitting.Length]
	}
	return reward, length
}

// A surrogate is the Markov chain of a part's regimes.
type surrogate struct {
	*legs
	// means holds a pilot's row for each leg, whose Reward is its time.
	means      []splitting.Row
	longestLeg float64
}

func (p planner) surrogateOf(plan Plan) surrogate {
	m := surrogate{legs: plan.legs}
	_, m.means = p.tryAll(m.strata, m.chain.join(m.regimes, splitting.Ended), pilotPrecision)
	for _, mean := range m.means {
		m.longestLeg = max(m.longestLeg, mean[splitting.Reward])
	}
	return m
}

// play returns the time until the chain ends, or the limit if that is less. It tells jump of each stay, and of the
// column by which that ends, which is 0 at the limit.
func (m surrogate) play(limit float64, exposure func() float64, jump func(leg int, stay float64, column int)) float64 {
	now := 0.0
	for leg := 0; ; {
		stay, column := limit-now, 0
		for exit := splitting.Ended; exit < splitting.Columns; exit++ {
			if chance := m.means[leg][exit]; chance > 0 {
				if wait := exposure() * m.means[leg][splitting.Reward] / chance; wait < stay {
					stay, column = wait, exit
				}
			}
		}
		jump(leg, stay, column)
		if now += stay; column < splitting.Exit {
			return now
		}
		leg = slices.Index(m.regimes, m.chain[m.regimes[leg]][column-splitting.Exit])
	}
}

// sensitivities returns the mean time of both parts together, and its derivative by each column of each leg. Those
// come from the likelihood ratio (Glynn 1990). It reports false if the chain takes too many jumps.
func (p planner) sensitivities(m surrogate, whole Plan) (value float64, slopes []splitting.Row, ok bool) {
	const histories, playsEach, mostJumps = 4000, 25, 100
	stream := p.lab.NewStream()
	replicate, exposure := whole.Play(stream), stream.Open(model.Exponential{Rate: 1})
	stream.Start("sensitivities")
	slopes = make([]splitting.Row, len(m.means))
	scores, meanScores := slices.Clone(slopes), slices.Clone(slopes)
	jumps, limit := 0, 0.0
	for i := range histories * playsEach {
		if stream.Review(); i%playsEach == 0 {
			limit, _ = replicate()
		}
		clear(scores)
		time := m.play(limit, exposure, func(leg int, stay float64, column int) {
			jumps++
			m.score(&scores[leg], leg, stay, column)
		})
		if jumps > mostJumps*(i+playsEach) {
			return 0, nil, false
		}
		value += time / (histories * playsEach)
		for leg := range scores {
			slopes[leg].Add(time/(histories*playsEach), &scores[leg])
			meanScores[leg].Add(1.0/(histories*playsEach), &scores[leg])
		}
	}
	for leg := range slopes {
		slopes[leg].Add(-value, &meanScores[leg]) // a score has the mean 0
		// A rate is a column over the leg's time, so a change of all columns in proportion changes nothing.
		slopes[leg][splitting.Reward] = -slopes[leg].Dot(&m.means[leg]) / m.means[leg][splitting.Reward]
		if math.IsNaN(slopes[leg][splitting.Reward]) {
			slopes[leg] = splitting.Row{}
		}
	}
	return value, slopes, true
}

// score adds the derivative of the logarithm of one stay's density, by each column of its leg.
func (m surrogate) score(to *splitting.Row, leg int, stay float64, column int) {
	for exit := splitting.Ended; exit < splitting.Columns; exit++ {
		if chance := m.means[leg][exit]; chance > 0 {
			to[exit] += indicator(exit == column)/chance - stay/m.means[leg][splitting.Reward]
		}
	}
}

// against is the stratum of the other part's histories, each cut short where the chain ends.
func (m surrogate) against(whole Plan, farthest float64) stratum {
	return stratum{
		play: func(stream Stream, _ splitting.Row) func() splitting.Row {
			replicate, exposure := whole.Play(stream), stream.Open(model.Exponential{Rate: 1})
			return func() splitting.Row {
				limit, _ := replicate()
				return splitting.Row{m.play(limit, exposure, func(int, float64, int) { stream.Counts().Events++ }), 1}
			}
		},
		farthest: func(splitting.Row, float64) float64 { return farthest },
	}
}

// correction is the stratum of what a leg's row adds to the quantity, by its slopes. That is 0 at the pilot's mean.
func correction(leg stratum, slopes splitting.Row) stratum {
	play := leg.play
	leg.guess = splitting.Row{}
	leg.play = func(stream Stream, share splitting.Row) func() splitting.Row {
		var scaled splitting.Row
		scaled.Add(share[splitting.Reward], &slopes)
		next := play(stream, scaled)
		return func() splitting.Row { return splitting.Row{slopes.Dot(new(next())), 1} }
	}
	return leg
}
