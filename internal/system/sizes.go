package system

import (
	"maps"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

// This file bounds what a history can earn by ways that a sample may never show. Conditions and amounts enter
// by interval arithmetic, through every assignment that feeds the reward. A count or a time that the description
// does not bound enters by what a pilot saw of it, and a law with no upper end by a far quantile.

// A Sighting is what a pilot saw of an instance.
type Sighting struct {
	Ranges Ranges
	// Seldom marks, by number, the possible ways that were not met often.
	Seldom []bool
	// Firings holds, for each clock, the most that one history had.
	Firings []float64
}

// A Size bounds one reward.
type Size struct {
	// Level is the range of the reward's value, less its tallies, and Lump that of what one event adds.
	Level, Lump numeric.Interval
	// History is the range of the mean outcome of histories that take any one way. It needs a horizon.
	History numeric.Interval
	// Seldom says that a seldom way is among its terms and amounts.
	Seldom bool
}

// Sizes bound the outcomes of an instance.
type Sizes struct {
	Rewards []Size
	// Stay is E X²/E X for the longest delay that often runs out: the length of those that take up its time.
	Stay  float64
	stays []stay
	// Steep says that an amount grows almost as fast as the chance of what it reads falls, as exp(x) may.
	// Its mean then lies deep in a tail.
	Steep bool
	// Peak is the most times that an amount or a chance may pass its usual size, with no way to tell of it.
	Peak float64
}

// The cumulative hazards at which a law is cut: for its usual draws, and for those that a seldom way reads.
// The middle one shows whether the tail beyond the first matters.
const usualDepth, middleDepth, seldomDepth = 9, 20, 40

func cutAt(depth float64) func(model.Law) numeric.Interval {
	return func(law model.Law) numeric.Interval {
		values := support(law)
		if !values.IsFinite() {
			values.Low = law.InverseCumulativeHazard(math.Exp(-depth))
			values.High = max(law.InverseCumulativeHazard(depth), laws.LengthBiasedMean(law))
		}
		return values
	}
}

func (r Ranges) meanRanger() *lang.Ranger {
	return &lang.Ranger{Variable: r.Of, Draw: func(law model.Law) numeric.Interval { return numeric.Point(law.Mean()) }}
}

type sizer struct {
	*Analysis
	Sighting
	sure      *lang.Ranger
	depth     float64
	ranges    Ranges
	anySeldom bool
	// behindSeldom marks the variables that a seldom way reads.
	behindSeldom map[*lang.Variable]bool
	// usual and deep evaluate over the ranges, with the two cuts of the laws.
	usual, deep *lang.Ranger
	firings     []float64 // by clock: a bound on the mean number in a history
}

// Sizes bounds the outcomes, given what a pilot saw.
func (a *Analysis) Sizes(seen Sighting) Sizes {
	sizes := a.sizesAt(usualDepth, seen)
	hasTail := func(v *lang.Variable) bool { return a.Continuous[v] || !a.Sure.Of(v).IsFinite() }
	if !a.Features.Draws && !slices.ContainsFunc(a.Variables, hasTail) {
		return sizes
	}
	steep := 0.01 * math.Exp(middleDepth-usualDepth)
	for r, deeper := range a.sizesAt(middleDepth, seen).Rewards {
		usual := sizes.Rewards[r]
		if deeper.Level.Size() > steep*usual.Level.Size() || deeper.Lump.Size() > steep*usual.Lump.Size() {
			sizes = a.sizesAt(seldomDepth, seen)
			sizes.Steep = true
			break
		}
	}
	return sizes
}

func (a *Analysis) sizesAt(depth float64, seen Sighting) Sizes {
	z := &sizer{Analysis: a, Sighting: seen, depth: depth, sure: a.Sure.ranger()}
	z.behindSeldom = map[*lang.Variable]bool{}
	for i, way := range a.Ways {
		if seen.Seldom[i] {
			z.anySeldom = true
			way.Expr.Reads(func(v *lang.Variable) bool { z.behindSeldom[v] = true; return false })
		}
	}
	z.findRanges()
	sizes := Sizes{stays: z.stays(), Peak: z.peak()}
	sizes.Stay = sizes.StayUpTo(math.Inf(1))
	for r := range a.Rewards {
		sizes.Rewards = append(sizes.Rewards, z.size(r))
	}
	return sizes
}

func (z *sizer) use(ranges Ranges) {
	z.ranges, z.usual, z.deep = ranges, z.ranger(ranges, cutAt(z.depth)), z.ranger(ranges, cutAt(seldomDepth))
	z.boundFirings()
}

// ranger takes all that jumps from the sure ranges, since a sample shows nothing of what lies past a jump.
func (z *sizer) ranger(ranges Ranges, draw func(model.Law) numeric.Interval) *lang.Ranger {
	own := func(e *lang.Expr) (numeric.Interval, bool) {
		if e.Type.Kind == lang.ConditionKind || e.Op == lang.Item || e.IsStepped() {
			values := z.sure.Of(e)
			return values, values.IsFinite()
		}
		return numeric.Interval{}, false
	}
	return &lang.Ranger{Variable: ranges.Of, Draw: draw, Own: own, Tentative: true}
}

func (z *sizer) hasSeldomWay(e *lang.Expr) (found bool) {
	if !z.anySeldom {
		return false
	}
	e.Walk(func(part *lang.Expr) bool {
		if first, listed := z.firstWay[part.Site()]; listed {
			found = found || slices.Contains(z.Seldom[first:][:outcomes(z.Ways[first].Expr)], true)
		}
		return !found
	})
	return found
}

func (z *sizer) rangerFor(e *lang.Expr) *lang.Ranger {
	if e.Has(lang.Random) && z.hasSeldomWay(e) {
		return z.deep
	}
	return z.usual
}

func (z *sizer) of(e *lang.Expr) numeric.Interval {
	r := z.rangerFor(e)
	values := r.Of(e).Meet(z.sure.Of(e))
	if values.IsFinite() && z.anySeldom || z.hasSeldomWay(e) || !z.Features.ReadsTime {
		return values
	}
	// The ranges of now and of a stored time say little of their difference, which the sample itself measures.
	aged, age := *r, numeric.Between(0, z.longestWait())
	aged.Forget()
	isNow := func(e *lang.Expr) bool { return e.Op == lang.Load && e.Slot == 0 }
	isConstant := func(e *lang.Expr) bool { return e.Op == lang.Constant }
	aged.Own = func(part *lang.Expr) (numeric.Interval, bool) {
		if part.Op == lang.Subtract && slices.ContainsFunc(part.Args, isNow) && !slices.ContainsFunc(part.Args, isConstant) {
			return age, true
		}
		return r.Own(part)
	}
	if ofAges := aged.Of(e).Meet(values); ofAges.IsFinite() && !ofAges.IsEmpty() {
		return ofAges
	}
	return values
}

// longestWait is a far quantile of the longest time that a clock takes which often rings.
func (z *sizer) longestWait() (longest float64) {
	for i := range z.Clocks {
		wait := 0.0
		switch c := &z.Clocks[i]; {
		case !z.fires[i] || z.Seldom[z.ofClock[i]]:
		case c.After != nil:
			wait = z.usual.Of(c.After).High
		case c.Rate != nil:
			wait = z.depth / z.usual.Of(c.Rate).High
		}
		if wait < math.Inf(1) {
			longest = max(longest, wait)
		}
	}
	return longest
}

// findRanges starts from twice the spread that was seen, and follows each assignment from there.
func (z *sizer) findRanges() {
	const longestChain = 6 // of variables that are computed from each other
	base := Ranges{}
	for v, sure := range z.Sure {
		seen := z.Ranges.Of(v)
		base[v] = sure
		if room := (seen.High - seen.Low) * z.depth / usualDepth; !seen.IsEmpty() && (!v.Flows || !sure.IsFinite()) {
			base[v] = numeric.Between(seen.Low-room, seen.High+room).Meet(sure)
		}
	}
	z.use(base)
	for range longestChain {
		next, moves := maps.Clone(base), Ranges{}
		z.eachAssignment(func(s *Step, firings float64) {
			v := s.Target.Variable
			stored, move := z.effect(s, base.Of(v), firings)
			next.Add(v, stored)
			moves[v] = moves.Of(v).With(0).Plus(move.With(0))
		})
		for v, move := range moves {
			next[v] = next.Of(v).Plus(move).Meet(z.Sure.Of(v))
		}
		if maps.Equal(next, z.ranges) {
			return
		}
		z.use(next)
	}
}

// eachAssignment visits those that can be carried out, with a bound on how often they are in a history.
func (z *sizer) eachAssignment(visit func(s *Step, firings float64)) {
	var run func(steps []Step, firings float64)
	run = func(steps []Step, firings float64) {
		for i := range steps {
			switch s := &steps[i]; s.Kind {
			case Restart:
			case Branch:
				run(s.Then, firings)
				run(s.Else, firings)
			case Loop:
				index, count := z.usual.Turns(s.Value, s.Last)
				z.bind(s.Slot, index, func() { run(s.Then, firings*max(count.High, 1)) })
			default:
				visit(s, firings)
			}
		}
	}
	run(z.First, 1)
	for i := range z.Clocks {
		if z.fires[i] {
			run(z.Clocks[i].Then, z.firings[i])
		}
	}
}

func (z *sizer) bind(slot int, index numeric.Interval, body func()) {
	z.usual.Bind(slot, index, func() { z.deep.Bind(slot, index, body) })
}

// effect returns what a statement stores, or how far it moves a variable that it reads itself.
func (z *sizer) effect(s *Step, base numeric.Interval, firings float64) (stored, move numeric.Interval) {
	v, r := s.Target.Variable, z.rangerFor(s.Value)
	if z.behindSeldom[v] {
		r = z.deep
	}
	from := func(old numeric.Interval) (values numeric.Interval) {
		own := *r
		own.Forget()
		own.Variable = func(read *lang.Variable) numeric.Interval {
			if read == v {
				return old
			}
			return z.ranges.Of(read)
		}
		return interpreter{Ranger: &own}.stored(s)
	}
	if s.Kind == Assign && !s.Value.ReadsVariable(v) {
		return r.Of(s.Value), numeric.Empty
	}
	once := from(base)
	far := 1e6 * (1 + base.Hull(once).Size())
	gain := (from(base.With(2*far)).Size() - from(base.With(far)).Size()) / far
	switch hasHorizon := !math.IsInf(z.At, 1); {
	case gain > 1+1e-6 && hasHorizon: // a product of many factors has its mean far out in its tail
		return base.Hull(once).Scaled(min(math.Pow(gain, firings), 1e100)), numeric.Empty
	case gain > 1+1e-6:
		return base.Hull(once).Scaled(max(base.Size(), gain)), numeric.Empty
	case !z.anySeldom || !hasHorizon || gain < 1-1e-6:
		return once, numeric.Empty
	}
	// A Poisson count passes this less than once in e^40.
	most := firings + 10*math.Sqrt(firings) + seldomDepth
	if !z.behindSeldom[v] {
		most = max(firings, 1)
	}
	return numeric.Empty, numeric.Between(min(once.Low-base.Low, 0), max(once.High-base.High, 0)).Scaled(most)
}

func (z *sizer) size(r int) Size {
	reward := z.Rewards[r]
	size := Size{Level: z.of(reward.Value), Lump: numeric.Point(0), Seldom: z.hasSeldomWay(reward.Value)}
	if reward.Kind == Final && z.Until == nil { // it is read at the horizon alone
		atEnd := maps.Clone(z.ranges)
		atEnd[z.Variable(0)] = numeric.Point(z.At)
		size.Level = size.Level.Meet(z.ranger(atEnd, z.rangerFor(reward.Value).Draw).Of(reward.Value))
	}
	size.History = size.Level
	if reward.Kind != Final {
		size.History = size.Level.With(0).Scaled(z.At)
	} else if len(z.Tallies) > 0 {
		size.Level, size.Lump = z.tallySizes()
	}
	for i, amount := range reward.Per {
		if amount != nil && z.fires[i] {
			lump := z.of(amount).With(0)
			size.Lump, size.Seldom = size.Lump.Hull(lump), size.Seldom || z.hasSeldomWay(amount)
			size.History = size.History.Plus(lump.Scaled(max(z.firings[i], 1)))
		}
	}
	return size
}

func (z *sizer) tallySizes() (level, lump numeric.Interval) {
	tallied, rest := z.Score()
	steps := Ranges{}
	z.eachAssignment(func(s *Step, _ float64) {
		switch v := s.Target.Variable; {
		case !z.Tallies[v]:
		case s.Kind == Decrease:
			steps.Add(v, z.of(s.Value).Negated().With(0))
		default:
			steps.Add(v, z.of(s.Value).With(0))
		}
	})
	for _, f := range z.Flows {
		steps.Add(z.Variable(f.Slot), z.of(f.Rate).With(0).Scaled(min(Sizes{stays: z.stays()}.StayUpTo(math.Inf(1)), z.At)))
	}
	lump = numeric.Point(0)
	for _, term := range tallied.Summands() {
		lump = lump.Hull(steps.ranger().Of(term))
	}
	return z.of(rest), lump
}

// A stay is that of one delay, with a length that the delay mostly passes.
type stay struct{ length, usuallyOver float64 }

func (z *sizer) stays() (all []stay) {
	at := func(draw func(model.Law) float64) *lang.Ranger {
		return z.ranger(z.Ranges, func(law model.Law) numeric.Interval { return numeric.Point(draw(law)) })
	}
	biased, median := at(laws.LengthBiasedMean), at(model.Median)
	for i := range z.Clocks {
		if c := &z.Clocks[i]; c.After != nil && z.fires[i] && !z.Seldom[z.ofClock[i]] {
			if delay := biased.Of(c.After).High; delay < math.Inf(1) { // an infinite one is "never"
				all = append(all, stay{delay, median.Of(c.After).Low})
			}
		}
	}
	return all
}

// StayUpTo is Stay among the delays whose medians are at most some time.
func (s Sizes) StayUpTo(time float64) (longest float64) {
	for _, stay := range s.stays {
		if !(stay.usuallyOver > time) {
			longest = max(longest, stay.length)
		}
	}
	return longest
}
