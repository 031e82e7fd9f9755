package numeric

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mathext"
)

func near(t *testing.T, what string, got, want, relative float64) {
	t.Helper()
	if !(math.Abs(got-want) <= relative*math.Abs(want)) {
		t.Errorf("%s = %.17g, want %.17g", what, got, want)
	}
}

func TestIncompleteGamma(t *testing.T) {
	for _, a := range []float64{0.05, 0.5, 1, 3, 19.5, 20.5, 500} {
		for _, ratio := range []float64{0.3, 0.9, 1, 1.1, 2} {
			lower, upper := GammaTails(a, a*ratio)
			near(t, "P", lower, mathext.GammaIncReg(a, a*ratio), 1e-11)
			near(t, "Q", upper, mathext.GammaIncRegComp(a, a*ratio), 1e-11)
		}
	}
	near(t, "log Q(2, 5000)", LogGammaUpper(2, 5000), math.Log(5001)-5000, 1e-15)
	near(t, "log Q(1, 1e-200)", LogGammaUpper(1, 1e-200), -1e-200, 1e-12)
	// Ramanujan: Q(n, n) = ½ − 1/(3√(2πn)) + O(n^−1.5).
	_, upper := GammaTails(1e8, 1e8)
	near(t, "Q(1e8, 1e8)", upper, 0.5-1/(3*math.Sqrt(2e8*math.Pi)), 1e-11)
	near(t, "the hazard of Gamma(2) at 1e9", GammaHazard(2, 1e9), 1e9/(1+1e9), 1e-15)
}

func TestExponentialIntegrals(t *testing.T) {
	for _, x := range []float64{1e-8, 0.1, 1, 1.99, 2.01, 10, 1e4} {
		for order, f := range []func(float64) float64{ScaledE1, ScaledE2} {
			want, _ := Integrate(func(u float64) float64 { return math.Exp(-x*math.Expm1(u) - float64(order)*u) },
				0, 1e-4, 1e-3, 1e-2, 0.1, 1, 5, 25)
			near(t, "e^x E_n(x)", f(x), want, 1e-12)
		}
	}
}

func TestNormalTails(t *testing.T) {
	for _, x := range []float64{-30, -8, -1, 0, 4.9, 5.1, 29, 31, 40, 1e4} {
		near(t, "the inverse", InverseNormalCumulativeHazard(NormalCumulativeHazard(x))+100, x+100, 1e-14)
		rise, _ := Integrate(NormalHazard, x, x+1)
		near(t, "the integrated hazard", rise, NormalCumulativeHazard(x+1)-NormalCumulativeHazard(x), 1e-11)
	}
}

func TestQuadratureKeepsItsBound(t *testing.T) {
	for name, c := range map[string]struct {
		f    func(float64) float64
		want float64
	}{
		"a singular slope":   {func(x float64) float64 { return math.Pow(x, 0.05) }, 1 / 1.05},
		"a step at the edge": {func(x float64) float64 { return NormalCDF((x - 0.9999) / 1e-6) }, 1e-4},
		"a steep fall":       {func(x float64) float64 { return math.Exp(-1e7 * x) }, 1e-7},
	} {
		got, bound := IntegrateMonotone(c.f, 0, 1)
		if math.Abs(got-c.want) > bound+1e-16 || bound > 1e-9*c.want {
			t.Errorf("%s: %v ± %v, want %v", name, got, bound, c.want)
		}
	}
}

func TestRootAndMinimize(t *testing.T) {
	calls := 0
	near(t, "the root", Root(func(x float64) float64 { calls++; return x*x*x - 2 }, 0, 9, 0), math.Cbrt(2), 1e-15)
	f := func(x float64) float64 { calls++; return x - math.Log(x) }
	x, _ := Minimize(f, 0.1, 5, 9, f(5), 1e-7)
	near(t, "the minimum", x, 1, 1e-6)
	if calls > 40 {
		t.Errorf("%d calls; bisection would do as well", calls)
	}
}

func TestTableMatchesItsFunctionEverywhere(t *testing.T) {
	for _, f := range []func(float64) float64{
		math.Sqrt, math.Log1p,
		func(x float64) float64 { return math.Pow(x, 60) },     // too steep for its pieces
		func(x float64) float64 { return 1 + math.Abs(x-1.3) }, // a kink in one piece
	} {
		table := NewTable(f, -4, 4)
		for x := 0.01; x < 40; x *= 1.003 {
			near(t, "the table", table.At(x), f(x), 2*TableAccuracy)
		}
	}
}
