package estimate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/mcvalidate/mcvalidate/internal/gsmp"
	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/system"
)

// This file finds the variables that keep moving one way in a pilot's long histories.

// sizes follows each variable before and after the batches of each history.
type sizes struct {
	variables             []*lang.Variable
	before, middle, after []marks
}

// marks hold, for each history, the mean of a variable's members and of their absolute values.
type marks struct{ value, size []float64 }

func (m *marks) add(from *marks, i int) {
	m.value, m.size = append(m.value, from.value[i]), append(m.size, from.size[i])
}

func newSizes(variables []*lang.Variable) *sizes {
	all := func() []marks { return make([]marks, len(variables)) }
	return &sizes{variables, all(), all(), all()}
}

// marker returns the function to call before, between and after the batches of one history.
func (s *sizes) marker(h *gsmp.History) func() {
	var taken []*marks
	return func() {
		taken = append(taken, s.mark(h))
		for i := 0; len(taken) == 3 && i < len(s.variables); i++ {
			s.before[i].add(taken[0], i)
			s.middle[i].add(taken[1], i)
			s.after[i].add(taken[2], i)
		}
	}
}

// mark has an entry for each variable. An infinite member stands for "never", and counts as 0.
func (s *sizes) mark(h *gsmp.History) *marks {
	m := &marks{make([]float64, len(s.variables)), make([]float64, len(s.variables))}
	for i, v := range s.variables {
		for member := range v.Size {
			if x := h.Get(v.Slot+member) / float64(v.Size); !math.IsInf(x, 0) {
				m.value[i], m.size[i] = m.value[i]+x, m.size[i]+math.Abs(x)
			}
		}
	}
	return m
}

// grows reports whether a variable has become far larger, by more than so many standard errors.
func (s *sizes) grows(i int, standardErrors float64) bool {
	const clearly = 1.3 // the batches triple the time, so a random walk grows by 1.7
	before, beforeSpread := stat.MeanStdDev(s.before[i].size, nil)
	after, afterSpread := stat.MeanStdDev(s.after[i].size, nil)
	noise := math.Hypot(beforeSpread, afterSpread) / math.Sqrt(float64(len(s.after[i].size)))
	return after > clearly*before && after-before > standardErrors*noise
}

// creeps is a sign test, for a variable that has moved the same way in nearly every history, however little.
// One that has settled does that in 48 histories less than once in 1e9.
func (s *sizes) creeps(i int) bool {
	const nearlyAll, rounding = 0.92, 1e-11
	var up, down float64
	for j, before := range s.before[i].value {
		switch change, least := s.after[i].value[j]-before, rounding*s.before[i].size[j]; {
		case change > least:
			up++
		case change < -least:
			down++
		}
	}
	return max(up, down) > nearlyAll*float64(len(s.before[i].value))
}

// sluggish names a variable that has no trend, but at the end of a batch still shows where it was at the start.
// One that wanders in tiny steps looks settled by every other test.
func (s *sizes) sluggish(moving map[*lang.Variable]bool) string {
	// Unrelated values in 48 histories pass this once in 3,000 tests. A random walk gives 0.8.
	const related, fewestValues = 0.5, 8
	for i, v := range s.variables {
		start, end := s.middle[i].value, s.after[i].value
		values := len(slices.Compact(slices.Sorted(slices.Values(end))))
		if !moving[v] && values >= fewestValues && stat.Correlation(start, end, nil) > related {
			return "the system is not seen to settle: " + v.Name + " changes too slowly"
		}
	}
	return ""
}

// unsettled marks the variables that keep moving. If the system feels that, it says of which.
func (s *sizes) unsettled(in *system.Instance) (marked map[*lang.Variable]bool, trend string) {
	moves := func(i int) bool { return s.grows(i, clearInAPilot) || s.creeps(i) }
	timeMoves, times := false, in.StoredTimes()
	for i, v := range s.variables {
		timeMoves = timeMoves || v.Flows && moves(i)
	}
	marked = map[*lang.Variable]bool{}
	moving := map[*lang.Variable]system.Movement{}
	for i, v := range s.variables {
		// A stored time may be set in few histories, which makes its growth noisy.
		isTime := timeMoves && times[v]
		marked[v] = moves(i) || isTime && !v.Flows
		if moves(i) || isTime && !v.Flows && s.grows(i, 0) {
			from := stat.Mean(s.before[i].value, nil)
			moving[v] = system.Movement{From: from, By: stat.Mean(s.after[i].value, nil) - from, Time: isTime}
		}
	}
	switch v := in.FeelsTrend(moving); {
	case v == nil:
		return marked, ""
	case moving[v].By < 0:
		return marked, "the system does not settle: " + v.Name + " keeps falling"
	case moving[v].Time:
		return marked, "the system is not seen to settle: it depends on " + v.Name + " itself, which keeps growing"
	default:
		return marked, "the system does not settle: " + v.Name + " keeps growing"
	}
}
