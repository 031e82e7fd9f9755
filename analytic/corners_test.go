package analytic_test

import (
	"errors"
	"math"
	"math/big"
	"testing"

	"gonum.org/v1/gonum/mathext"

	"github.com/mcvalidate/mcvalidate/analytic"
	"github.com/mcvalidate/mcvalidate/model"
)

func exact(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

// A spline is a sum of terms weight·e^(−s·at)/s^order, the transform of a piecewise polynomial.
type spline []splineTerm

type splineTerm struct {
	weight, at *big.Rat
	order      int
}

// splineOf is the density of a uniform or triangular law times a scale, in exact fractions.
func splineOf(law model.Law, scale *big.Rat) spline {
	at := func(x float64) *big.Rat { return new(big.Rat).Mul(exact(x), scale) }
	over := func(c *big.Rat, from, to float64) *big.Rat {
		return new(big.Rat).Quo(c, new(big.Rat).Sub(at(to), at(from)))
	}
	box := func(height *big.Rat, from, to float64, order int) spline {
		return spline{{height, at(from), order}, {new(big.Rat).Neg(height), at(to), order}}
	}
	r, triangle := law.(model.Triangular)
	if !triangle {
		u, _ := law.(model.Uniform)
		return box(over(exact(1), u.Low, u.High), u.Low, u.High, 1)
	}
	slope := func(peak *big.Rat, from, to float64) spline {
		if from == to {
			return spline{{peak, at(from), 1}}
		}
		return box(over(peak, from, to), from, to, 2)
	}
	rising := slope(over(exact(2), r.Low, r.High), r.Low, r.Mode)
	falling := slope(over(exact(-2), r.Low, r.High), r.Mode, r.High)
	return append(rising, falling...)
}

// epochSpline is the density of the n-th failure time.
func epochSpline(law model.Law, ratio float64, n int) spline {
	sum, scale := spline{{exact(1), exact(0), 0}}, exact(1)
	for range n {
		var next spline
		for _, b := range splineOf(law, scale) {
			for _, a := range sum {
				weight := new(big.Rat).Mul(a.weight, b.weight)
				next = append(next, splineTerm{weight, new(big.Rat).Add(a.at, b.at), a.order + b.order})
			}
		}
		sum, scale = next, new(big.Rat).Mul(scale, exact(ratio))
	}
	return sum
}

// integrated integrates the density up to t, once or more.
func (s spline) integrated(times int, t float64) float64 {
	sum := exact(0)
	for _, term := range s {
		past, value := new(big.Rat).Sub(exact(t), term.at), new(big.Rat).Set(term.weight)
		if past.Sign() <= 0 {
			continue
		}
		for k := 1; k < term.order+times; k++ {
			value.Mul(value, past).Quo(value, exact(float64(k)))
		}
		sum.Add(sum, value)
	}
	value, _ := sum.Float64()
	return value
}

var polygons = []model.Law{
	model.Uniform{High: 1}, model.Uniform{Low: 0.5, High: 1.5}, model.Uniform{Low: 0.999, High: 1.001},
	model.Triangular{Low: 0.25, Mode: 0.5, High: 2}, model.Triangular{High: 1},
	model.Triangular{Low: 0.5, Mode: 1, High: 1},
}

func within(t *testing.T, solver *analytic.Solver, system model.System, q model.Quantity, truth, loosest float64) {
	t.Helper()
	got, err := solver.Evaluate(system, q, analytic.Exact)
	if err != nil || !(math.Abs(got.Value-truth) <= got.ErrorBound+1e-15*truth) || got.ErrorBound > loosest {
		t.Errorf("%s of %+v = %.16g ± %.2g (%v), but it is %.16g", q, system, got.Value, got.ErrorBound, err, truth)
	}
}

func TestSumsOfBoundedLawsKeepTheirBoundsAtEveryCorner(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: convolves laws at every corner")
	}
	for _, law := range polygons {
		for _, ratio := range []float64{1, 0.5, 1.25} {
			var solver analytic.Solver
			for n := 1; n <= 4; n++ {
				density := epochSpline(law, ratio, n)
				for i := 0; i < len(density); i += 1 + len(density)/7 {
					corner, _ := density[i].at.Float64()
					for _, off := range []float64{0, 1e-9, -1e-5, 3e-4, 0.1} {
						m := model.QuasiRenewal{Lifetime: law, Ratio: ratio, Time: math.Abs(corner + off), N: n}
						within(t, &solver, m, model.FailureTimeCDF, density.integrated(1, m.Time), 1e-8)
					}
				}
			}
		}
	}
}

func TestDowntimeWithBoundedLaws(t *testing.T) {
	const repair = 0.375
	for _, law := range polygons {
		for _, period := range []float64{0.4, 0.5, 1, 1.003, 1.375, 1.875} {
			down := 0.0
			for n := 1; float64(n-1)*repair < period; n++ {
				density, end := epochSpline(law, 0.75, n), period-float64(n-1)*repair
				down += density.integrated(2, end) - density.integrated(2, end-repair)
			}
			m := model.PeriodicPM{Lifetime: law, Ratio: 0.75, Period: period, RepairTime: model.Constant(repair)}
			within(t, new(analytic.Solver), m, model.Unavailability, down/period, 1e-8)
		}
	}
}

func TestTheMeanLifeUpToAnAgeCrossesCorners(t *testing.T) {
	for _, law := range polygons {
		for _, age := range []float64{0.1, 0.5, 0.501, 0.9995, 1, 1.7, 50} {
			up := age - epochSpline(law, 1, 1).integrated(2, age)
			m := model.AgeReplacement{Lifetime: law, Age: age, PMTime: model.Constant(1), RepairTime: model.Constant(1)}
			within(t, new(analytic.Solver), m, model.Availability, up/(up+1), 1e-11)
		}
	}
}

// With shape 1 the n-th failure comes at n locations plus an Erlang time.
func TestAShiftedExponentialLaw(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: convolves a law with a jump")
	}
	law := model.ShiftedWeibull{Shape: 1, Scale: 1, Location: 0.75}
	for _, time := range []float64{0.5, 0.75, 1.5, 1.5001, 1.51, 3, 9.3} {
		renewals := 0.0
		for n := 1.0; n*law.Location < time; n++ {
			renewals += mathext.GammaIncReg(n, time-n*law.Location)
		}
		m := model.QuasiRenewal{Lifetime: law, Ratio: 1, Time: time}
		within(t, new(analytic.Solver), m, model.Failures, renewals, 1e-9)
		// So near to as good as new, the integral equation must give the same.
		cm := model.Maintenance{Effect: model.ARA1, Efficiency: 1 - 1e-13}
		within(t, new(analytic.Solver), model.VirtualAge{Lifetime: law, Time: time, CM: cm}, model.Failures, renewals, 1e-3)
	}
}

func TestTheIntegralEquationKeepsItsBoundForAnInfiniteHazardAtALocation(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: solves the integral equation on fine grids")
	}
	for _, shape := range []float64{0.45, 0.8, 1.3} {
		for _, time := range []float64{1.0001, 2.001, 4.37} {
			m := model.VirtualAge{Lifetime: model.ShiftedWeibull{Shape: shape, Scale: 1, Location: 1}, Time: time}
			m.CM.Effect = model.AGAN
			truth, err := analytic.Evaluate(m, model.Failures, analytic.Exact)
			if err != nil {
				t.Fatal(err)
			}
			m.CM = model.Maintenance{Effect: model.ARA1, Efficiency: 1 - 1e-15}
			within(t, new(analytic.Solver), m, model.Failures, truth.Value, 0.01)
		}
	}
}

func TestTheIntegralEquationRefusesTheEndOfALaw(t *testing.T) {
	coin := model.Maintenance{Effect: model.BrownProschan, Efficiency: 0.5}
	m := model.VirtualAge{Lifetime: polygons[0], Time: 3, CM: coin}
	_, err := analytic.Evaluate(m, model.Failures, analytic.Exact)
	if !errors.Is(err, analytic.ErrNoFormula) {
		t.Errorf("got %v", err)
	}
}
