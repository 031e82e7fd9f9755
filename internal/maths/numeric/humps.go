package numeric

import (
	"math"
	"slices"
)

// laterHump returns the index of a term that matters beyond those that were added, or NaN. It halves each stretch
// until the bound rules it out. Where there is no bound, it can only try a few terms.
func (s *summation) laterHump(hints Hints) float64 {
	const growth, farthest = 0.5, 1e12
	search := humpSearch{summation: s, size: hints.Size}
	if s.extrapolated {
		search.level = 2 * slices.Max(s.sizes[len(s.sizes)*3/4:])
	}
	for from, stretch := s.next(), 0; from < farthest; stretch++ {
		to, blindTries := from+math.Floor(growth*(from-s.first)), 0
		switch {
		case hints.IsCostly && stretch < 12:
			blindTries = 1
		case !hints.IsCostly && from-s.first < float64(s.mostTerms):
			blindTries = 15
		}
		if index := search.between(from, to, blindTries); !math.IsNaN(index) {
			return index
		}
		from = to + 1
	}
	return math.NaN()
}

type humpSearch struct {
	*summation
	size func(from, to float64) float64
	// level is that below which terms are part of a tail that was extrapolated.
	level float64
}

func (h humpSearch) matters(height, count float64) bool {
	return height > h.level && height*count > negligible*h.summation.size
}

func (h humpSearch) between(from, to float64, blindTries int) float64 {
	const halvings = 200
	queue := [][2]float64{{from, to}}
	for i := 0; i < min(len(queue), halvings); i++ {
		low, high := queue[i][0], queue[i][1]
		if low > high || !h.matters(h.size(low, high), to-from+1) {
			continue
		}
		middle := math.Floor((low + high) / 2)
		bound := h.size(middle, middle)
		if math.IsInf(bound, 1) {
			if blindTries--; blindTries < 0 {
				break
			}
		}
		if h.matters(bound, 1) {
			if t := h.term(middle); finite(t.Value) && t.sign() != 0 && h.matters(math.Abs(t.Value), 1) {
				return middle
			}
		}
		queue = append(queue, [2]float64{low, middle - 1}, [2]float64{middle + 1, high})
	}
	return math.NaN()
}
