package estimate

import (
	"fmt"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/gsmp/splitting"
	"github.com/mcvalidate/mcvalidate/internal/system"
)

// This file estimates what plain histories hardly ever meet, by package splitting.

// A target is a quantity in terms of the means of some legs.
type target struct {
	kind Kind
	legs []splitting.Leg
	join join
	// largest is the most that one branch can bring of each column.
	largest splitting.Row
	// unitLength says that each leg counts as 1 in the length.
	unitLength bool
	// events is the number in a fair leg.
	events float64
	// seen is what fair legs showed.
	seen system.Sighting
	// search, if set, has looked for every way already.
	search *splitting.Search
	// unevenness is how many times more than a guide expects a branch may bring, by a peak that no way marks.
	unevenness float64
}

// legs are the strata of a plan by splitting. With several, each is that of one of a chain's regimes.
type legs struct {
	strata  []stratum
	chain   chain
	regimes []int
}

// The limits of splitting. Each move copies the whole state, and a branch is as deep as a history is long.
const mostSize, mostEvents = 600, 20_000

// mostUnevenness is past any budget.
const mostUnevenness = 1e6

// split returns the plan with the best of a few resolutions.
func (p planner) split(t target) Plan {
	// With such a cost a verdict takes about a second: at 1% for the first try, and at 5% for later ones.
	const goodAtOnce, goodEnough = 6 * splitting.StepCost, 80 * splitting.StepCost
	const harmlessPeak = 30 // the sample itself shows one that is no higher
	sizes := p.Sizes(t.seen)
	t.unevenness = max(sizes.Peak/harmlessPeak, 1)
	switch {
	case p.ownSize() > mostSize:
		return refused(fmt.Sprintf("splitting takes at most %d variables and clocks, and this has %d", mostSize, p.ownSize()))
	case t.events > mostEvents:
		return refused(fmt.Sprintf("splitting takes histories of at most %d events", mostEvents))
	case math.IsInf(t.largest[splitting.Reward]+t.largest[splitting.Length], 1):
		return refused("splitting needs a bound on what a history can earn, and the description gives none")
	case sizes.Steep || t.unevenness > mostUnevenness:
		return refused("splitting cannot aim at the peak of an amount or a chance that no comparison marks")
	}
	best, sign := Plan{cost: never}, 1.0
	if math.IsInf(p.At, 1) && !p.LongRun() { // what is rare is the end, which makes the total less
		sign = -1
	}
	for i, resolution := range p.resolutions() {
		plan := p.splitAt(t, resolution)
		switch {
		case plan.trusted() && plan.cost == best.cost: // it has nothing that a resolution cuts
			return best
		case best.Play == nil || !best.trusted() && plan.trusted():
			best = plan
		case !plan.trusted() || best.findsMoreThan(plan, sign):
		case plan.findsMoreThan(best, sign) || plan.cost < best.cost:
			best = plan
		}
		// Each further try must have more to gain.
		if best.trusted() && best.cost < max(goodAtOnce, goodEnough*float64(2*i-1)) {
			break
		}
	}
	return best
}

// resolutions lists those to try. A chance may go as a high power of the time that is left, or hardly depend on it.
// The ages of many clocks make very many cells, so those start coarse.
func (p planner) resolutions() []splitting.Resolution {
	const fewAges = 3
	coarse, middling := splitting.Resolution{State: 1, Time: 3}, splitting.Resolution{State: 3, Time: 9}
	ages := 0
	for _, c := range p.Clocks {
		ages += int(indicator(c.Timing.Kind == system.ScaledDraw || c.Timing.Kind == system.AgeHazard))
	}
	if ages > fewAges {
		return []splitting.Resolution{coarse, {State: 2, Time: 1}, {State: 3, Time: 1}}
	}
	return []splitting.Resolution{middling, coarse, {State: 5, Time: 5}, {State: 6, Time: 1}, {State: 8, Time: 24}}
}

// findsMoreThan compares two plans whose pilots disagree. Both are unbiased, so the lower has missed more.
func (p Plan) findsMoreThan(other Plan, sign float64) bool {
	const clearly = 3
	return sign*(math.Abs(p.Offset)-math.Abs(other.Offset)) > clearly*math.Hypot(p.noise, other.noise)
}

func (p planner) ownSize() int {
	size := len(p.Clocks)
	for _, v := range p.Variables {
		size += v.Size
	}
	return size
}

func (p planner) splitAt(t target, resolution splitting.Resolution) Plan {
	var learners []*splitting.Learner
	for i, leg := range t.legs {
		stream := p.lab.NewStream()
		learners = append(learners, splitting.NewLearner(p.Analysis, leg, resolution, stream, p.tables))
		stream.Start(fmt.Sprint("guide ", i))
	}
	if obstacle := t.learn(learners); obstacle != "" {
		return refused("splitting " + obstacle)
	}
	met, tested, made := make([]int, len(p.Ways)), make([]bool, len(p.Ways)), &legs{}
	for _, l := range learners {
		made.strata = append(made.strata, p.stratumOf(l, t))
		for clock, ran := range l.Ran {
			tested[p.WayOf(clock)] = tested[p.WayOf(clock)] || ran
		}
		for way, count := range l.Met {
			met[way] += count
			if first := way - p.Ways[way].Outcome; count > 0 && p.Ways[way].Continuous {
				tested[first], tested[first+1] = true, true
			}
		}
	}
	plan := p.mix(made.strata, t.join)
	plan.Kind, plan.Technique, plan.legs = t.kind, Splitting, made
	plan.Reasons = []string{"splitting forces each event, coin and draw in turn, and follows those that matter"}
	plan.Ways = p.weightedEvidence(t, met, tested, learners[0].Reach())
	plan.openForUnknown()
	return plan
}

// learn lets all the guides learn in turns, since what a column is worth depends on the means of all.
// It says what stood in the way, if anything did.
func (t target) learn(learners []*splitting.Learner) (obstacle string) {
	const mostSteps, rounds, settled = 700_000, 8, 1.3
	const firstSteps, growth = 1000, 1.3
	value, steps := 0.0, 0
	for aimed, each := 0, float64(firstSteps); aimed < rounds && (steps < mostSteps/2 || aimed < rounds/2); {
		means := make([]splitting.Row, len(learners))
		for i, l := range learners {
			before := l.Steps()
			if !l.Round(int(each), mostSteps-steps/len(learners)) {
				return "met more states than it can learn"
			}
			steps, means[i] = steps+l.Steps()-before, t.rowOf(l.Mean)
		}
		last := value
		value = t.join.ratio(means)
		if !(math.Abs(value) > 0) || math.IsInf(value, 0) {
			if slices.ContainsFunc(learners, func(l *splitting.Learner) bool { return !l.Deepen() }) {
				return "found no way for the quantity to be other than 0"
			}
			continue
		}
		if aimed++; !(value/last < settled && last/value < settled) { // a new way has come to light
			aimed = min(aimed, rounds-3)
		}
		each *= growth
		for i, slope := range t.join.slopes(means) {
			var worth splitting.Row
			worth.Add(1/math.Abs(value), new(slope.Sizes()))
			worth[splitting.Length] *= 1 - indicator(t.unitLength)
			learners[i].Aim(worth, t.largest)
		}
	}
	return ""
}

func (t target) rowOf(row splitting.Row) splitting.Row {
	if t.unitLength {
		row[splitting.Length] = 1
	}
	return row
}

// LostBit is set in a sample's Seen when a branch ends where no search has been.
const LostBit = 1 << 63

func (p planner) stratumOf(l *splitting.Learner, t target) stratum {
	guide := l.Guide()
	heaviest := guide.Heaviest() * l.Share() * t.unevenness
	return stratum{
		guess: t.rowOf(l.Mean), fewest: guide.FewestHistories(),
		farthest: func(_ splitting.Row, value float64) float64 { return heaviest * math.Abs(value) },
		play: func(stream Stream, slope splitting.Row) func() splitting.Row {
			s, counts := splitting.NewSampler(guide, stream, p.tables), stream.Counts()
			return func() splitting.Row {
				before := s.Steps
				row := t.rowOf(s.Play())
				counts.Events += int64(splitting.StepCost * (s.Steps - before))
				if s.Lost {
					counts.Seen, s.Lost = counts.Seen|LostBit, false
				}
				if drift := slope.Dot(&s.Drift); drift != 0 {
					stream.AddDrift(drift)
				}
				return row
			}
		},
	}
}

// weightedEvidence takes a way that the guides did not meet to lie beyond their reach, where the sample follows it
// at the weight that its size calls for. But one that was tested there and turns on continuous values, as a clock
// that ran and never rang does, can hide within a choice. It must be ruled out, or be found to be as unlikely.
func (p planner) weightedEvidence(t target, met []int, tested []bool, reach float64) (all []Evidence) {
	const fewestHits, margin = 5, 10
	search := t.search
	for i, way := range p.Ways {
		status := AimedAt
		switch {
		case !way.Possible:
			status = Impossible
		case t.seen.Seldom[i] && p.HidesWindow(way):
			status = Unknown
		case met[i] >= fewestHits || met[i] > 0 && !way.Continuous:
		case !tested[i]:
			status = Negligible
		default:
			if search == nil {
				search = p.newSearch("ways", nil)
				search.From(nil, func(splitting.Witness) bool { return true })
			}
			status = Unknown
			if chance := search.Chances[i]; chance == 0 && met[i] == 0 && search.RulesOut(way) {
				status = Impossible
			} else if chance > 0 && margin*chance*reach < 1 {
				status = Negligible
			}
		}
		all = append(all, Evidence{way, status})
	}
	return all
}
