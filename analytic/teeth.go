package analytic

import (
	"math"
	"slices"
)

// Over a finite horizon the loss is a saw: it jumps wherever one more planned
// PM fits. Tooth k holds the periods that fit k PMs, and tooth 0 is no PM.

// toothStart returns the shortest period of a tooth that has five digits, so
// that the printed period means the same plan. It keeps within the bounds.
func (o *optimizer) toothStart(pms int) float64 {
	edge := o.horizon / float64(pms+1)
	unit := math.Pow10(int(math.Floor(math.Log10(edge))) - 4)
	return min(max((math.Floor(edge/unit+1e-6)+1)*unit, o.From), o.To)
}

func (o *optimizer) searchTeeth() (probe, bool) {
	const mostPMs = 1 << 30
	loss := func(pms int) float64 { return o.loss(o.toothStart(pms)) }
	fewest := int(min(o.horizon/o.To, mostPMs))
	counts, best, lowest, latest := []int{fewest}, 0, loss(fewest), 0.0
	for pms := fewest + 1; pms < mostPMs && (pms <= 32 || best >= len(counts)-2 || math.IsInf(lowest, 1)); pms += 1 + pms/4 {
		if counts, latest = append(counts, pms), loss(pms); latest < lowest {
			best, lowest = len(counts)-1, latest
		}
	}
	// Nothing beyond the best could be evaluated.
	stillFalling := best == len(counts)-1 || math.IsInf(loss(counts[best+1]), 1)
	low, high := counts[max(best-1, 0)], counts[min(best+1, len(counts)-1)]
	for high-low > 2 {
		if third := (high - low + 1) / 3; loss(low+third) < loss(high-third) {
			high -= third
		} else {
			low += third
		}
	}
	for pms := max(low, 1); pms <= high; pms++ {
		if start, ok := o.try(o.toothStart(pms)); ok {
			o.descend(start.x, start, max(min(o.horizon/float64(pms), o.To), start.x))
		}
	}
	if len(o.probes) == 0 {
		return probe{}, false
	}
	return o.bestTooth(slices.MinFunc(o.probes, byLoss), stillFalling), true
}

// bestTooth says what kind of optimum the lowest probe is.
func (o *optimizer) bestTooth(lowest probe, stillFalling bool) probe {
	none, known := o.try(2 * o.horizon)
	if known {
		o.withoutPM = none.loss
	}
	switch {
	case known && o.To > o.horizon && !none.clearlyAbove(lowest):
		none.x, none.status = math.Inf(1), None
		return none
	case lowest.x == o.From || lowest.x == o.To:
		lowest.status = Boundary
	case stillFalling && lowest.x < o.horizon/1000:
		lowest.x, lowest.status = o.From, None
	}
	return lowest
}
