package search

import (
	"math"
	"slices"
)

// Over a finite horizon the loss is a saw: it jumps wherever one more planned
// PM fits. Tooth k holds the periods that fit k PMs, and tooth 0 is no PM.

// toothStart returns the shortest period of a tooth that has five digits, so
// that the printed period means the same plan. It keeps within the bounds.
func (s *searcher) toothStart(pms int) float64 {
	edge := s.Horizon / float64(pms+1)
	unit := math.Pow10(int(math.Floor(math.Log10(edge))) - 4)
	return min(max((math.Floor(edge/unit+1e-6)+1)*unit, s.From), s.To)
}

func (s *searcher) searchTeeth() (probe, bool) {
	const (
		mostPMs     = 1 << 30 // within an int on any processor
		alwaysTried = 32      // the first teeth are wide and uneven, so a rise among them proves nothing
	)
	loss := func(pms int) float64 { return s.lossAt(s.toothStart(pms)) }
	fewest := int(min(s.Horizon/s.To, mostPMs))
	counts, best, lowest := []int{fewest}, 0, loss(fewest)
	for pms := fewest + 1; pms < mostPMs; pms += 1 + pms/4 {
		if pms > alwaysTried && best < len(counts)-2 && !math.IsInf(lowest, 1) {
			break
		}
		counts = append(counts, pms)
		if latest := loss(pms); latest < lowest {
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
		if start, ok := s.try(s.toothStart(pms)); ok {
			s.descend(start.x, start, max(min(s.Horizon/float64(pms), s.To), start.x))
		}
	}
	if len(s.probes) == 0 {
		return probe{}, false
	}
	return s.bestTooth(slices.MinFunc(s.probes, byLoss), stillFalling), true
}

// bestTooth says what kind of optimum the lowest probe is.
func (s *searcher) bestTooth(lowest probe, stillFalling bool) probe {
	none, known := s.try(2 * s.Horizon)
	if known {
		s.AtInfinity = none.Loss
	}
	switch {
	case known && s.To > s.Horizon && !none.clearlyAbove(lowest):
		none.x, none.status = math.Inf(1), None
		return none
	case lowest.x == s.From || lowest.x == s.To:
		lowest.status = Boundary
	case stillFalling && lowest.x < s.Horizon/1000:
		lowest.x, lowest.status = s.From, None
	}
	return lowest
}
