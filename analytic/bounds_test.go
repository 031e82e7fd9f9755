package analytic_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mathext"

	"github.com/mcvalidate/mcvalidate/analytic"
	"github.com/mcvalidate/mcvalidate/model"
)

// holds demands that the truth lies within the error bound, and that the bound is tight enough to use.
func holds(t *testing.T, system model.System, q model.Quantity, truth, loosest float64) {
	t.Helper()
	got, err := analytic.Evaluate(system, q, analytic.Exact)
	const truthsOwnError = 3e-14
	if err != nil || math.Abs(got.Value-truth) > got.ErrorBound+truthsOwnError*truth || got.ErrorBound > loosest*truth {
		t.Errorf("%s of %+v = %.16g ± %.2g (%v), but it is %.16g", q, system, got.Value, got.ErrorBound, err, truth)
	}
}

// exponentialEpochCDF is G_n for unit exponential lifetimes, by the power series
// of the divided difference of e^(−rate·t), in enough bits that nothing cancels.
func exponentialEpochCDF(ratio, t float64, n int) float64 {
	const bits, terms = 1500, 1600
	number := func(x float64) *big.Float { return big.NewFloat(x).SetPrec(bits) }
	// h[k] is the complete symmetric polynomial of degree k in −rate·t.
	h := make([]*big.Float, terms)
	for k := range h {
		h[k] = number(0)
	}
	h[0] = number(1)
	x, front := number(t), number(1)
	for i := range n {
		for k := 1; k < terms; k++ {
			h[k].Sub(h[k], number(0).Mul(x, h[k-1]))
		}
		front.Mul(front, x).Quo(front, number(float64(i+1)))
		x.Quo(x, number(ratio))
	}
	sum := number(0)
	for k := range h {
		sum.Add(sum, number(0).Mul(front, h[k]))
		front.Quo(front, number(float64(n+k+1)))
	}
	value, _ := sum.Float64()
	return value
}

func TestInversionKeepsItsBoundDownToTinyProbabilities(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: inverts many transforms")
	}
	for _, ratio := range []float64{0.6, 0.95, 1, 1.5} {
		for _, n := range []int{2, 3, 8} {
			for _, time := range []float64{1e-6, 0.05, 1, 2.7, 12} {
				truth := exponentialEpochCDF(ratio, time, n)
				// The second is the same law, but transformed by quadrature.
				for _, law := range []model.Law{model.Exponential{Rate: 1}, model.Weibull{Shape: 1, Scale: 1}} {
					holds(t, model.QuasiRenewal{Lifetime: law, Ratio: ratio, Time: time, N: n}, model.FailureTimeCDF, truth, 1e-8)
				}
			}
		}
	}
}

func TestInversionKeepsItsBoundForNearlyConstantLifetimes(t *testing.T) {
	for _, sd := range []float64{0.05, 0.004} { // so far above 0 that the cut is nothing
		for _, z := range []float64{-7, -1, 0, 0.3, 4} {
			m := model.QuasiRenewal{Lifetime: model.Normal{Mu: 1, Sigma: sd}, Ratio: 0.5, N: 3}
			m.Time = 1.75 + z*sd*math.Sqrt(1+0.25+0.0625)
			holds(t, m, model.FailureTimeCDF, math.Erfc(-z/math.Sqrt2)/2, 1e-7)
		}
	}
}

func TestRenewalFunctionsKeepTheirBounds(t *testing.T) {
	for _, time := range []float64{1e-5, 0.3, 4, 150} {
		m := model.QuasiRenewal{Lifetime: model.Weibull{Shape: 1, Scale: 1}, Ratio: 1, Time: time}
		holds(t, m, model.Failures, time, 1e-8)
		for _, effect := range []model.Effect{model.ARA1, model.BrownProschan} { // with no ageing, no effect matters
			holds(t, model.VirtualAge{
				Lifetime: model.Exponential{Rate: 0.5}, Time: time, CM: model.Maintenance{Effect: effect, Efficiency: 0.4},
			}, model.Failures, time/2, 1e-5)
		}
	}
	for _, shape := range []float64{0.05, 0.5, 30} { // a ratio one step from 1 takes the inverter
		truth := 0.0
		for n := 1.0; n <= 300; n++ {
			truth += mathext.GammaIncReg(n*shape, 3.3*shape)
		}
		m := model.QuasiRenewal{Lifetime: model.Gamma{Shape: shape, Scale: 1}, Ratio: 1 + 0x1p-52, Time: 3.3 * shape}
		holds(t, m, model.Failures, truth, 1e-8)
	}
}

func TestDowntimeKeepsItsBound(t *testing.T) {
	// With a constant hazard and a window of τ to 2τ, the time up has a closed form.
	const rate, repair = 0.7, 2.0
	for _, window := range []float64{0.5, 2.2, 3.9} {
		late := max(window-repair, 0)
		up := -math.Expm1(-rate*window)/rate + (1-math.Exp(-rate*late)*(1+rate*late))/rate
		holds(t, model.MinimalRepair{
			Lifetime: model.Exponential{Rate: rate}, Period: window,
			PMTime: model.Constant(1), RepairTime: model.Constant(repair),
		}, model.Availability, up/(window+1), 1e-10)
		holds(t, model.PeriodicPM{
			Lifetime: model.Weibull{Shape: 1, Scale: 1 / rate}, Ratio: 1, Period: window + 1,
			PMTime: 1, RepairTime: model.Constant(repair),
		}, model.Availability, up/(window+1), 1e-8)
	}
}

func TestTheRepairShopKeepsItsBounds(t *testing.T) {
	for _, time := range []float64{1e-3, 2, 1e7} {
		one := model.KOutOfM{
			Units: 1, Needed: 1, Crews: 1, FailureRate: 1e-6, RepairTime: model.Exponential{Rate: 3}, Time: time,
		}
		holds(t, one, model.Reliability, math.Exp(-1e-6*time), 1e-10)
		holds(t, one, model.PointAvailability, (3+1e-6*math.Exp(-3.000001*time))/3.000001, 1e-14)
	}
	// With a crew each, 10,000 units are independent, and all are down with chance (λ/(λ+μ))^m.
	many := model.KOutOfM{Units: 10_000, Needed: 1, Crews: 10_000, FailureRate: 127, RepairTime: model.Constant(1)}
	holds(t, many, model.Unavailability, math.Exp(10_000*math.Log1p(-1.0/128)), 1e-9)
}

func TestASolverGivesTheSameBitsWhateverCameBefore(t *testing.T) {
	var solver analytic.Solver
	for _, period := range []float64{9, 0.7, 3.1, 3.2, 40} {
		system := must(systemOf(parameters("imperfect-pm", fmt.Sprint(
			"lifetime=weibull(shape=2,scale=10) ratio=0.8 pm_time=0.5 repair_time=0.4 "+
				"pm_success=0.7 period=", period)), model.Availability))
		shared := must(solver.Evaluate(system, model.Availability, analytic.Exact))
		alone := must(analytic.Evaluate(system, model.Availability, analytic.Exact))
		if shared.Value != alone.Value || shared.ErrorBound != alone.ErrorBound {
			t.Errorf("period %v: %v after others, %v alone", period, shared, alone)
		}
	}
}

func TestWarningsAndRefusals(t *testing.T) {
	const samet = " lifetime=gamma(shape=3,scale=3) ratio=0.6 "
	const braglia = " lifetime=linear_hazard(alpha=0,beta=3) pm_time=2 "
	for _, c := range []struct{ command, want string }{
		{"quasi-renewal failures exact time=10 max_failures=50" + samet, "depends on max_failures"},
		{"quasi-renewal failures exact time=1 max_failures=50" + samet, ""},
		{"periodic-pm availability exact clock=instant period=25 pm_time=1 repair_time=2 max_failures=50" + samet, "below 0"},
		{"periodic-pm availability instant_repair period=2 pm_time=1 repair_time=2" + samet, "max_failures is missing"},
		{"periodic-pm availability exact period=2 pm_time=1 repair_time=exponential(mean=1)" + samet, "simulate"},
		{"minimal-repair last_repair semi_empirical period=9 repair_time=1 n=3" + braglia, "outside 0 to repair_time"},
		{"minimal-repair availability whole_repairs period=9 repair_time=1 clock=service" + braglia, "calendar clock"},
		{"k-out-of-m availability exact units=3 needed=1 crews=1 failure_rate=1 repair_time=1", "simulate"},
		{"k-out-of-m mttf exact units=900 needed=1 crews=900 failure_rate=0.01 repair_rate=1", "range of floating-point"},
		{"quasi-renewal failures gamma_approx lifetime=weibull(shape=2,scale=1) ratio=1 time=1", "needs a Gamma lifetime"},
		{"virtual-age failures exact lifetime=weibull(shape=2,scale=1) time=3 cm_effect=arainf cm_efficiency=0.5",
			"simulate"},
	} {
		command, want := c.command, c.want
		words := strings.SplitN(command, " ", 4)
		q := model.Quantity(words[1])
		r, err := analytic.Evaluate(must(systemOf(parameters(words[0], words[3]), q)), q, analytic.Formula(words[2]))
		said := strings.Join(r.Warnings, "; ")
		if err != nil {
			said = err.Error()
		}
		wrongKind := (want == "simulate") != errors.Is(err, analytic.ErrNoFormula)
		if !strings.Contains(said, want) || want == "" && said != "" || wrongKind {
			t.Errorf("%s: %q, want %q", command, said, want)
		}
	}
}
