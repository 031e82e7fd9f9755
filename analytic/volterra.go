package analytic

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/internal/maths/risks"
	"github.com/mcvalidate/mcvalidate/model"
)

// volterra solves for M(t), the mean number of resets of the age by time t:
//
//	M(t) = F(t | 0) + ∫ F(t | s) dM(s),
//
// where F(t | s) is the chance that the reset after one at s comes by t. It
// puts each cell's resets at its middle (Xie 1989), and extrapolates as the
// cells are halved.
type volterra struct {
	solver *Solver
	system model.VirtualAge
	rule   ageRule
	// age is the virtual age at time 0.
	age, length float64
	// byKind asks for the failures among the maintenances too.
	byKind bool
}

func (v volterra) solve() (all, failures bounded) {
	const (
		fewestCells = 50
		mostCells   = 1 << 20
		wanted      = 1e-7 // the relative error at which the grid is no longer refined
	)
	cornered := len(v.corners()) > 0
	_, top := math.Frexp(v.age + v.length)
	cumulative := numeric.NewTable(func(age float64) float64 { return risks.Cumulative(v.system, age) }, top-16, top)
	var allByGrid, failuresByGrid []float64
	for cells := fewestCells; cells <= mostCells; cells *= 2 {
		starts, resets, resolved := v.resets(cumulative, cells)
		if !resolved {
			allByGrid, failuresByGrid = nil, nil
			continue
		}
		total := 0.0
		for _, r := range resets[1:] {
			total += r / v.rule.reset
		}
		allByGrid, failuresByGrid = append(allByGrid, total), append(failuresByGrid, v.failures(cumulative, starts, resets))
		if len(allByGrid) < 4 {
			continue
		}
		all, failures = extrapolate(allByGrid), extrapolate(failuresByGrid)
		if cornered {
			fullest := slices.Max(resets[1:]) / v.rule.reset
			all, failures = lastOfIrregular(allByGrid, fullest), lastOfIrregular(failuresByGrid, fullest)
		}
		if max(all.err, failures.err) <= wanted*all.v || v.solver.work > workLimit/16 {
			break
		}
	}
	if len(allByGrid) < 4 {
		panic(tooMuchWork)
	}
	return all, failures
}

// corners returns the ages within reach at which a hazard jumps or has a kink. It refuses one
// that is infinite from some age on, which no cells can follow.
func (v volterra) corners() (corners []float64) {
	lifetimes := []model.Law{v.system.Lifetime}
	if v.system.Policy == model.Independent {
		lifetimes = append(lifetimes, v.system.PMLifetime)
	}
	oldest := v.age + v.length
	for _, law := range lifetimes {
		_, end := laws.Support(law)
		if end <= oldest {
			panic(refusal{uncovered(Exact, "for these effects over a time that passes the end of a law")})
		}
		corners = append(corners, laws.Corners(law)...)
	}
	return slices.DeleteFunc(corners, func(corner float64) bool { return corner == 0 || corner >= oldest })
}

// lastOfIrregular serves where the error depends on where corners fall in their cells, so that it
// cannot be extrapolated. Two resets within the fullest cell may be missed by every grid alike.
func lastOfIrregular(values []float64, fullestCell float64) bounded {
	n := len(values)
	last := values[n-1]
	change := max(math.Abs(last-values[n-2]), math.Abs(last-values[n-3]), math.Abs(last-values[n-4])/2)
	return bounded{last, 2*change + fullestCell*fullestCell + 1e-10*last}
}

// extrapolate applies Richardson's rule for second order. The bound also holds
// at the lower order of a singular hazard, and if the last change is small by luck.
func extrapolate(values []float64) bounded {
	better := func(back int) float64 {
		fine, coarse := values[len(values)-1-back], values[len(values)-2-back]
		return fine + (fine-coarse)/3
	}
	change := max(math.Abs(better(0)-better(1)), math.Abs(better(1)-better(2))/16)
	return bounded{better(0), 2*change + 1e-10*better(0)}
}

func (v volterra) ageAfter(s float64) float64 { return v.age + v.rule.kept*s }

// grading is the power by which cells crowd towards the start, if maintenance does.
func (v volterra) grading() float64 {
	intensity := func(after float64) float64 {
		cm, pm := risks.Intensities(v.system, v.age+after)
		return cm + pm
	}
	switch rush := intensity(1e-9*v.length) / intensity(1e-3*v.length); {
	case rush > 5:
		return 4
	case rush > 0.01 && v.age == 0:
		return 2
	default:
		return 1
	}
}

// resets returns the mean number of resets in each cell, with their times.
// Entry 0 is the start. It reports false if the cells are too coarse to trust.
func (v volterra) resets(cumulative *numeric.Table, cells int) (starts, resets []float64, resolved bool) {
	grading := v.grading()
	at := func(i float64) float64 { return v.length * math.Pow(i/float64(cells), grading) }
	starts, resets = []float64{0}, []float64{1}
	survived := []float64{cumulative.At(v.age)}
	pending := func(j int, t float64) float64 { // that no reset has followed the one at starts[j]
		return math.Exp(-v.rule.reset * max(cumulative.At(v.ageAfter(starts[j])+t-starts[j])-survived[j], 0))
	}
	oldest := 0
	for i := 1; i <= cells; i++ {
		t := at(float64(i))
		starts = append(starts, (at(float64(i-1))+t)/2)
		survived = append(survived, cumulative.At(v.ageAfter(starts[i])))
		// Exactly one reset, or the start, is the latest. For small t that
		// cancels, so the start's term is taken on its other side.
		rest := -math.Expm1(-v.rule.reset * (cumulative.At(v.age+t) - survived[0]))
		v.solver.spend(20 * float64(i-oldest))
		for j := oldest + 1; j < i; j++ {
			chance := pending(j, t)
			if rest -= resets[j] * chance; j == oldest+1 && chance < 1e-13 {
				oldest++
			}
		}
		resets = append(resets, rest/pending(i, t))
		if !(pending(i, t) > 0.5 && resets[i] < 0.7) {
			return nil, nil, false
		}
	}
	return starts, resets, true
}

var gapRule = numeric.NewRule(4)

// acrossGap integrates over a gap between two ages. A short rule serves but near where a hazard
// may be singular: at 0 and at the corners.
func acrossGap(f func(float64) float64, from, to float64, corners []float64) float64 {
	reach := 16 * (to - from)
	switch {
	case to <= from:
		return 0
	case slices.ContainsFunc(corners, func(corner float64) bool { return math.Abs(from-corner) <= reach }):
		exact := func(x float64) numeric.Bounded { return numeric.Bounded{Value: f(x)} }
		sum, err := numeric.Integral(exact, from, to, corners)
		if err != nil {
			panic(refusal{uncovered(Exact, "for this policy and so steep a hazard")})
		}
		return sum.Value
	case from <= reach:
		sum, _ := numeric.Integrate(f, from, to)
		return sum
	}
	return gapRule.Apply(f, from, to)
}

// failures adds up the mean failures from each reset until the next or the end.
func (v volterra) failures(cumulative *numeric.Table, starts, resets []float64) float64 {
	if !v.byKind {
		return 0
	}
	// The ages at which these intervals begin, and then those at which time would cut them off, ascend.
	count := len(starts)
	ages := make([]float64, 2*count)
	for j, s := range starts {
		ages[j], ages[2*count-1-j] = v.ageAfter(s), v.ageAfter(s)+v.length-s
	}
	survival := func(from, to float64) float64 {
		return math.Exp(-v.rule.reset * (cumulative.At(to) - cumulative.At(from)))
	}
	// ahead[i] is the mean failures from ages[i] until a reset or the greatest age.
	ahead, corners := make([]float64, len(ages)), v.corners()
	v.solver.spend(2000 * float64(count))
	for i := len(ages) - 2; i >= 0; i-- {
		from, to := ages[i], ages[i+1]
		density := func(age float64) float64 {
			cm, _ := risks.Intensities(v.system, age)
			return cm * survival(from, age)
		}
		ahead[i] = acrossGap(density, from, to, corners) + survival(from, to)*ahead[i+1]
	}
	total := 0.0
	for j, r := range resets {
		end := 2*count - 1 - j
		total += r * (ahead[j] - survival(ages[j], ages[end])*ahead[end])
	}
	return total
}
