package markov

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/bail"
	"github.com/mcvalidate/mcvalidate/internal/maths/decision"
	"github.com/mcvalidate/mcvalidate/internal/system"
)

// This file joins the parts of a system. They are independent at each time, but their averages over time are not:
// units that are tested together are at their worst together.

func (j *joint) source(rewards [][]decision.Node) source {
	return func(from, to int) []bounded {
		means := make([]bounded, to-from)
		for k, terms := range rewards[from:to] {
			mean, work := j.Mean(terms)
			counted := func(chances [][]float64) float64 {
				j.work(float64(work+len(chances)), Progress{Stage: "joining the parts"})
				return mean(chances)
			}
			switch kind := j.in.Rewards[min((from+k)/2, len(j.in.Rewards)-1)].Kind; {
			case !slices.ContainsFunc(terms, func(n decision.Node) bool { return n != j.Constant(0) }):
			case kind == system.Final, j.in.LongRun() && len(j.cyclicParts()) <= 1:
				means[k] = j.atOnce(counted, len(terms))
			case j.in.LongRun():
				means[k] = j.overCommonTurn(counted)
			default:
				means[k] = bounded{Value: j.overTime(counted, 0, j.in.At, (*part).courseFromStart)}
			}
		}
		return means
	}
}

// eachPart returns something for each part, which it works out once for all that are alike.
func eachPart[T any](j *joint, of func(*part) T) []T {
	all, known := make([]T, len(j.parts)), map[*part]T{}
	for i, p := range j.parts {
		if _, ok := known[p.twin]; !ok {
			known[p.twin] = of(p.twin)
		}
		all[i] = known[p.twin]
	}
	return all
}

func (p *part) chances() []bounded { return p.source()(0, p.classes()) }

// atOnce joins the parts at the horizon or in the long run. The mean grows with each chance, which gives its bound.
func (j *joint) atOnce(mean func([][]float64) float64, terms int) bounded {
	chances, roundings := eachPart(j, (*part).chances), terms+2
	moved := func(direction float64) float64 {
		all := make([][]float64, len(chances))
		for i, some := range chances {
			for _, chance := range some {
				all[i] = append(all[i], max(chance.Value+direction*chance.Bound, 0))
			}
		}
		return mean(all)
	}
	for _, some := range chances {
		roundings += len(some) + 2
	}
	value := moved(0)
	return widen(bounded{Value: value, Bound: max(moved(1)-value, value-moved(-1))}, 2*float64(roundings)*roundoff)
}

// A course gives the chances of a part's classes as time goes on.
type course interface {
	// stretch returns the end of the smooth stretch that begins at a time, and the length of its fastest change.
	// The times must ascend.
	stretch(from float64) (end, fastest float64)
	// at is for a time in that stretch.
	at(t float64) []float64
}

// overTime returns the integral of a mean between two times.
func (j *joint) overTime(mean func([][]float64) float64, from, to float64, courseOf func(*part) course) (sum float64) {
	j.aim = max(j.aim, steppingError)
	courses, chances := eachPart(j, courseOf), make([][]float64, len(j.parts))
	for start := from; start < to*(1-tie); {
		end, first := to, to-start
		for _, c := range courses {
			own, fastest := c.stretch(start)
			end, first = min(end, own), min(first, fastest)
		}
		// Times count from the start of the stretch, so that steps may be short there.
		j.march(0, []float64{end - start}, first, 0, points, func(a, b float64) (float64, func() bool) {
			p, values := panel{from: a, to: b}, curve{}
			for node := range values {
				for i, c := range courses {
					if twin := slices.Index(courses[:i], c); twin >= 0 {
						chances[i] = chances[twin]
					} else {
						chances[i] = c.at(start + p.node(node))
					}
				}
				values[node] = mean(chances)
			}
			area := values.mean() * (b - a)
			return j.excess(values.tail()*(b-a)/(to-from), (sum+area)/(to-from)), func() bool { sum += area; return true }
		})
		start = end
	}
	return sum
}

func (p *part) courseFromStart() course {
	if p.calendar == nil {
		wanted := make([]int, p.classes())
		for class := range wanted {
			wanted[class] = class
		}
		return renewalCourse{p.solveRenewal(wanted)}
	}
	return &calendarCourse{part: p, path: p.newPath(p.calendar[0].period, p.start().law...)}
}

type renewalCourse struct{ *renewal }

func (c renewalCourse) stretch(from float64) (end, fastest float64) {
	return c.panels[min(panelAt(c.panels, from, from, justAfter), len(c.panels)-1)].to, math.Inf(1)
}

func (c renewalCourse) at(t float64) []float64 { return c.meansAt(t, justBefore) }

type calendarCourse struct {
	*part
	epoch int
	began doubled
	path  *path
}

func (c *calendarCourse) stretch(from float64) (end, fastest float64) {
	for c.began.value()+c.path.length.low <= from*(1+tie) {
		c.began.add(c.path.length.low)
		c.began.add(c.path.excess)
		law := c.leave(c.path.period, c.vectorAt(c.path, c.path.length.low)).law
		c.epoch = c.nextEpoch(c.epoch)
		c.path = c.newPath(c.calendar[c.epoch].period, law...)
	}
	p, elapsed := c.path.period, from-c.began.value()
	if p.steady != nil {
		return c.began.value() + p.length.low, max(1/p.steady.fastest, elapsed)
	}
	end = ascending(c.smoothStretches(p), elapsed+tie*from, p.length.low)[0]
	const shareOfStretch = 1e-6 // a rate may have a pole at the start
	return c.began.value() + end, max(shareOfStretch*min(end, c.in.At), elapsed)
}

func (c *calendarCourse) at(t float64) []float64 {
	p, chances := c.path.period, make([]float64, c.classes())
	for i, chance := range c.vectorAt(c.path, min(t-c.began.value(), p.length.low)).values[p.counters:] {
		chances[c.classOf[p.states[i]]] += chance
	}
	return chances
}

// A steadyCourse is that of a part which has forgotten the time.
type steadyCourse struct{ chances []float64 }

func (*steadyCourse) stretch(float64) (end, fastest float64) { return math.Inf(1), math.Inf(1) }

func (c *steadyCourse) at(float64) []float64 { return c.chances }

func (j *joint) cyclicParts() []*part {
	return slices.DeleteFunc(slices.Clone(j.parts), func(p *part) bool { return !p.isCyclic() })
}

// isCyclic reports whether the chances may go on changing for ever. They do not if in each closed class some period
// has a length with a density.
func (p *part) isCyclic() bool {
	renews := map[int32]bool{}
	for _, r := range p.renewals {
		renews[r.from] = true
	}
	return slices.ContainsFunc(p.graph().closedClasses(), func(class []int32) bool {
		return !slices.ContainsFunc(class, func(state int32) bool {
			length := p.periodOf(state).length
			return length.law != nil || length.isEndless() || renews[state]
		})
	})
}

// overCommonTurn returns the long-run average of a mean, where several parts follow calendars.
func (j *joint) overCommonTurn(mean func([][]float64) float64) bounded {
	leadIn, turn := 0.0, 0.0
	for _, p := range j.cyclicParts() {
		if p.calendar == nil {
			bail.If(obstacleAt(j.in.Name, "the fixed delay of %s may keep in step with another part, "+
				"and chance decides how", p.timers[0].Clock))
		}
		leadIn, turn = max(leadIn, p.leadIn().value()), commonMultiple(turn, p.turnLength().value())
		if math.IsInf(turn, 1) {
			p.tooManyInstants()
		}
	}
	return bounded{Value: j.overTime(mean, leadIn, leadIn+turn, (*part).courseInTheLimit) / turn}
}

// commonMultiple returns the least one, within a tie, or +Inf. One of 0 is none yet.
func commonMultiple(a, b float64) float64 {
	longer, shorter := max(a, b), min(a, b)
	for count := 1.0; shorter > 0; count++ {
		if count*longer > maxInstants*shorter {
			return math.Inf(1)
		}
		if math.Abs(math.Remainder(count*longer, shorter)) <= tie*longer {
			return count * longer
		}
	}
	return longer
}

func (x *explorer) leadIn() (length doubled) {
	for _, e := range x.calendar[:x.repeatsFrom] {
		length.add(e.length.low)
	}
	return length
}

// courseInTheLimit begins where the calendar starts to repeat, with the law that the part has after many turns.
func (p *part) courseInTheLimit() course {
	if !p.isCyclic() {
		c := new(steadyCourse)
		for _, chance := range p.chances() {
			c.chances = append(c.chances, chance.Value)
		}
		return c
	}
	r := p.start()
	for _, e := range p.calendar[:p.repeatsFrom] {
		r = p.play(e.period, r.law)[0]
	}
	const manyTurns = 1 << 64
	ladder := p.turnLadder(manyTurns)
	r = p.repeatBy(ladder, r, manyTurns)
	later := p.repeatBy(ladder, p.repeatBy(ladder, r, manyTurns), 1)
	isSame := func(a, b mass) bool {
		return a.state == b.state && math.Abs(a.chance-b.chance) <= promisedError*a.chance
	}
	if !slices.EqualFunc(r.law, later.law, isSame) {
		bail.If(obstacleAt(p.in.Name, "the part with %s does not come to repeat itself with its calendar", p.timers[0].Clock))
	}
	return &calendarCourse{p, p.repeatsFrom, p.leadIn(), p.newPath(p.calendar[p.repeatsFrom].period, r.law...)}
}
