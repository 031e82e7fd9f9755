package fit

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"github.com/mcvalidate/mcvalidate/model"
)

// Turnbull's (1976) estimate of a law, with no family assumed. It is found by the EM algorithm on the
// hazards, which takes late entry into account by the sets at risk. With no intervals its first step is
// Kaplan and Meier's estimate.

// A placed life is one whose ages have been turned into cells: intervals of time that may hold failures.
type placed struct {
	count float64
	// It was at risk from the cell entry on. It failed in one from first to before past; or, if the two
	// are equal, it outlived those before first.
	entry, first, past int
}

// A mark is an end of an interval of time. The lower end of a failure that was seen lies just before its age.
type mark struct {
	age  float64
	rank int // among the marks of one age
}

const (
	justBefore = iota
	upperEnd
	lowerEnd
)

func compareMarks(a, b mark) int { return cmp.Or(cmp.Compare(a.age, b.age), a.rank-b.rank) }

func lowerMark(life model.Life) mark {
	if life.Low == life.High {
		return mark{life.Low, justBefore}
	}
	return mark{life.Low, lowerEnd}
}

// cellEnds returns the upper ends of the cells: each one that follows right upon a lower end. An entry
// counts as an upper end.
func cellEnds(units []model.Life) []float64 {
	var marks []mark
	for _, life := range units {
		marks = append(marks, lowerMark(life), mark{life.High, upperEnd}, mark{life.Entry, upperEnd})
	}
	slices.SortFunc(marks, compareMarks)
	var ends []float64
	for i, m := range marks[1:] {
		if m.rank == upperEnd && marks[i].rank != upperEnd && !math.IsInf(m.age, 1) {
			ends = append(ends, m.age)
		}
	}
	return ends
}

// turnbull returns the share failed by the end of each cell that holds failures, among the units that
// live to the first entry.
func turnbull(units []model.Life) Curve {
	ends := cellEnds(units)
	cellsBefore := func(m mark) int {
		return sort.Search(len(ends), func(j int) bool { return compareMarks(mark{ends[j], upperEnd}, m) > 0 })
	}
	lives := make([]placed, len(units))
	for i, life := range units {
		first := cellsBefore(lowerMark(life))
		lives[i] = placed{float64(life.Count), min(first, cellsBefore(mark{life.Entry, upperEnd})), first, first}
		if !isSuspension(life) {
			lives[i].past = cellsBefore(mark{life.High, upperEnd})
		}
	}
	// survival[j] is the chance to outlive the cells before j. It starts with like chances for all cells.
	survival := make([]float64, len(ends)+1)
	for j := range survival {
		survival[j] = 1 - float64(j)/float64(len(survival))
	}
	// The steps shrink slowly, so they must be far below what a plot shows.
	const tolerance, mostWork = 1e-9, 200_000_000
	for range min(100_000, 20+mostWork/len(lives)) {
		next := selfConsistent(lives, survival)
		change := floats.Distance(next, survival, math.Inf(1))
		survival = next
		if change < tolerance {
			break
		}
	}
	var c Curve
	for j, end := range ends {
		if survival[j]-survival[j+1] > 1e-6*(1-survival[j+1]) {
			c.add(end, 1-survival[j+1])
		}
	}
	return c
}

// selfConsistent shares each failure out among its cells by their chances, and returns the product-limit
// estimate from those shares.
func selfConsistent(lives []placed, survival []float64) []float64 {
	// Two of these hold the changes from one cell to the next, so that a life takes one step.
	joining := make([]float64, len(survival))
	weights := make([]float64, len(survival))
	failures := make([]float64, len(survival))
	for _, life := range lives {
		joining[life.entry] += life.count
		chance := survival[life.first] - survival[life.past]
		switch {
		case life.first == life.past:
			joining[life.first] -= life.count
		case life.first+1 == life.past || chance < 1e-12: // too small a chance would swamp the running sum
			failures[life.first] += life.count
		default:
			weights[life.first] += life.count / chance
			weights[life.past] -= life.count / chance
		}
	}
	next := make([]float64, len(survival))
	next[0] = 1
	atRisk, weight := 0.0, 0.0
	for j := range len(survival) - 1 {
		atRisk, weight = atRisk+joining[j], weight+weights[j]
		failed := failures[j] + weight*(survival[j]-survival[j+1])
		next[j+1] = next[j]
		if failed > 1e-12 {
			next[j+1] *= 1 - failed/max(atRisk, failed)
		}
		atRisk -= failed
	}
	return next
}
