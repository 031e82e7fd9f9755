package system

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

// A loss such as 1e6 * exp(-age / 0.001) has its mean in a narrow peak, though no comparison makes that a way.
// This file measures such peaks: the most that a curved function of continuous values can be, over its usual size.

func (z *sizer) peak() (highest float64) {
	seen := map[*lang.Expr]bool{}
	var look func(root *lang.Expr, isAmount bool)
	look = func(root *lang.Expr, isAmount bool) {
		if root == nil {
			return
		}
		root.Walk(func(e *lang.Expr) bool {
			if seen[e] || !z.readsContinuous(e) {
				return false
			}
			seen[e] = true
			switch {
			case e.Type.Kind == lang.ConditionKind:
				for _, a := range e.Args {
					look(a, e.Op == lang.Chance)
				}
				return false
			case isAmount && e.Type.Kind == lang.NumberKind && !z.hasContinuousWay(e):
				highest = max(highest, z.peakOf(e))
				return e.Contains(lang.Chance)
			}
			return true
		})
	}
	z.eachStep(func(s *Step) { look(s.Value, true) })
	for _, r := range z.Rewards {
		look(r.Value, true)
		for _, amount := range r.Per {
			look(amount, true)
		}
	}
	return highest
}

func (z *sizer) hasContinuousWay(root *lang.Expr) (found bool) {
	root.Walk(func(e *lang.Expr) bool {
		first, listed := z.firstWay[e.Site()]
		found = found || listed && z.Ways[first].Continuous
		return !found
	})
	return found
}

// peakOf takes the usual size where each variable is near the middle of what was seen, and each draw near its
// median. The time is spread evenly, so there it takes a size that a tenth of the times pass.
func (z *sizer) peakOf(e *lang.Expr) float64 {
	isCurved := false
	e.Walk(func(part *lang.Expr) bool {
		bends := part.Op == lang.Apply || part.Op == lang.Ask
		isCurved = isCurved || bends && z.readsContinuous(part) || part.Op == lang.Divide && z.readsContinuous(part.Args[1])
		return !isCurved
	})
	top := z.of(e).Size()
	if !isCurved || top == 0 {
		return 1
	}
	// The shares are irregular, so that a peak that repeats meets few of them.
	nearMiddle := []float64{0.383, 0.447, 0.521, 0.577, 0.631}
	times := []float64{0.037, 0.131, 0.233, 0.347, 0.449, 0.557, 0.643, 0.761, 0.853, 0.967}
	var overTime []float64
	for _, time := range times {
		var sizes []float64
		for _, share := range nearMiddle {
			sizes = append(sizes, z.rangerAt(share, time).Of(e).Size())
		}
		slices.Sort(sizes)
		overTime = append(overTime, sizes[len(sizes)/2])
		if !e.Reads(func(v *lang.Variable) bool { return v.Slot == 0 }) {
			return top / overTime[0]
		}
	}
	slices.Sort(overTime)
	return top / overTime[len(overTime)-2]
}

func (z *sizer) rangerAt(share, time float64) *lang.Ranger {
	return &lang.Ranger{
		Tentative: true,
		Draw: func(law model.Law) numeric.Interval {
			return numeric.Point(law.InverseCumulativeHazard(-math.Log1p(-share)))
		},
		Variable: func(v *lang.Variable) numeric.Interval {
			seen := z.Ranges.Of(v)
			if seen.IsEmpty() || seen.Low == seen.High {
				seen = z.ranges.Of(v)
			}
			switch {
			case !z.Continuous[v] || !seen.IsFinite():
				return z.ranges.Of(v)
			case v.Slot == 0:
				return numeric.Point(seen.Low + time*(seen.High-seen.Low))
			}
			return numeric.Point(seen.Low + share*(seen.High-seen.Low))
		},
	}
}
