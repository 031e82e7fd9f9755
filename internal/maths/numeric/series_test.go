package numeric_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mathext"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
)

const mostTerms = 1_000_000

func poisson(mean float64) function {
	return func(k float64) float64 { return math.Exp(numeric.LogPoisson(k, mean)) }
}

func alternating(f function) function {
	return func(k float64) float64 { return math.Pow(-1, k+1) * f(k) }
}

func TestSeriesAgainstClosedForms(t *testing.T) {
	pow, pi := math.Pow, math.Pi
	for name, c := range map[string]struct {
		term        function
		first, want float64
		breakPoints []float64
		share       float64
	}{
		"geometric":          {term: func(k float64) float64 { return pow(0.5, k) }, want: 2},
		"from below 0":       {term: func(k float64) float64 { return pow(0.5, math.Abs(k)) }, first: -200, want: 3},
		"slowly geometric":   {term: func(k float64) float64 { return math.Exp(-k / 1e4) }, want: -1 / math.Expm1(-1e-4)},
		"leading zeros":      {term: poisson(1e4), want: 1},
		"many leading zeros": {term: poisson(3e5), want: 1},
		"a second hump": {
			term: func(k float64) float64 { return poisson(2)(k) + poisson(5e3)(k) },
			want: 2, breakPoints: []float64{5e3, 2},
		},
		"sparse": {
			term: func(k float64) float64 { return step(math.Mod(k, 100) == 0) * pow(0.5, k/100) },
			want: 2,
		},
		"finitely many": {term: func(k float64) float64 { return step(k <= 5000) }, first: 1, want: 5000},
		"overflow":      {term: func(k float64) float64 { return pow(50, k) / math.Gamma(k+1) }, want: math.Exp(50)},
		"overflow, then a mark": {
			term: func(k float64) float64 { return pow(50, k) / math.Gamma(k+1) },
			want: math.Exp(50), breakPoints: []float64{900},
		},
		"a distant break point": {
			term: func(k float64) float64 { return pow(0.5, k) },
			want: 2, breakPoints: []float64{1e12},
		},
		"1/n²":           {term: power(-2), first: 1, want: pi * pi / 6},
		"1/n² from 1000": {term: power(-2), first: 1000, want: mathext.Zeta(2, 1000), share: 1e-6},
		"1/n^1.1":        {term: power(-1.1), first: 1, want: mathext.Zeta(1.1, 1), share: 1e-7},
		"1/n^4":          {term: power(-4), first: 1, want: pow(pi, 4) / 90},
		"log n/n²": {
			term:  func(k float64) float64 { return math.Log(k) / (k * k) },
			first: 1, want: 0.9375482543158438, share: 1e-7,
		},
		"telescoping": {term: func(k float64) float64 { return 1/k - 1/(k+1) }, first: 1, want: 1},
		"Euler's constant": {
			term:  func(k float64) float64 { return 1/k - math.Log(1+1/k) },
			first: 1, want: 0.5772156649015329, share: 1e-5,
		},
		"ever sparser": {
			term:  func(k float64) float64 { return step(math.Mod(math.Sqrt(k), 1) == 0) / pow(k, 3) },
			first: 1, want: pow(pi, 6) / 945,
		},
		"no pattern": {
			term:  func(k float64) float64 { return math.Sin(k) / pow(k, 3) },
			first: 1, want: pi*pi/6 - pi/4 + 1.0/12,
		},
		"odd terms only": {
			term:  func(k float64) float64 { return math.Mod(k, 2) / (k * k) },
			first: 1, want: pi * pi / 8,
		},
		"a late bend": {
			term:  func(k float64) float64 { return 1 / (k*k + 1e4) },
			first: 1, want: pi/200 - 0.5e-4, share: 1e-6,
		},
		"a power, cut off": {
			term:  func(k float64) float64 { return pow(0.999, k) / (k * (k + 1)) },
			first: 1, want: 1 + math.Log(1-0.999)*(1-0.999)/0.999,
		},
		"alternating":        {term: alternating(power(-1)), first: 1, want: math.Ln2},
		"slowly alternating": {term: alternating(power(-0.5)), first: 1, want: 0.6048986434216304, share: 1e-7},
		"nothing":            {term: func(float64) float64 { return 0 }},
	} {
		calls := 0
		got, err := numeric.Series(counted(c.term, &calls), c.first, numeric.Hints{BreakPoints: c.breakPoints}, mostTerms)
		holds(t, name, got, err, c.want, max(c.share, 1e-8))
		t.Logf("%s: %d calls, %.2g", name, calls, got.Bound)
	}
}

func TestSeriesThatAreRefused(t *testing.T) {
	for name, term := range map[string]function{
		"1/n": power(-1), "1/√n": power(-0.5), "1": power(0), "n": power(1),
		"(-1)^n": alternating(power(0)), "sin n": math.Sin,
		"2^n":                  func(k float64) float64 { return math.Pow(2, k) },
		"1/(n log n)":          func(k float64) float64 { return 1 / (k * math.Log(k)) },
		"1/(n log² n)":         func(k float64) float64 { return 1 / (k * math.Pow(math.Log(k), 2)) },
		"(-1)^n (1 + 1/n)":     alternating(func(k float64) float64 { return 1 + 1/k }),
		"a faint slow part":    func(k float64) float64 { return 1/(k*k) + 1e-9/math.Sqrt(k) },
		"a bend past the end":  func(k float64) float64 { return math.Exp(-k/1e9) / math.Pow(k, 1.5) },
		"a stop past the end":  func(k float64) float64 { return step(k < 3e5) / (k * k) },
		"a hump past the end":  poisson(5e6),
		"a pole in the middle": func(k float64) float64 { return 1 / ((k - 7) * (k - 7)) },
	} {
		got, err := numeric.Series(exactly(term), 2, numeric.Hints{}, mostTerms/10)
		if err == nil {
			t.Errorf("%s = %v", name, got)
		}
	}
	humps := func(k float64) float64 { return poisson(1)(k) + poisson(1e8)(k) }
	got, err := numeric.Series(exactly(humps), 0, numeric.Hints{BreakPoints: []float64{1e8}}, mostTerms)
	if err == nil {
		t.Errorf("a hump at a distant break point: got %v", got)
	}
}

// A power that is cut off is the series most likely to be extrapolated too early.
func TestSeriesWithACutOffAreRightOrRefused(t *testing.T) {
	answered := 0
	for gap := 0.5; gap > 1e-12; gap /= 3.7 {
		x := 1 - gap
		logGap := math.Log(1 - x)
		for want, factor := range map[float64]function{
			x / (1 - x): power(0), -logGap: power(-1), math.Log1p(x): alternating(power(-1)),
			1 + logGap*(1-x)/x: func(k float64) float64 { return 1 / (k * (k + 1)) },
		} {
			term := func(k float64) float64 { return factor(k) * math.Exp(k*math.Log(x)) }
			got, err := numeric.Series(exactly(term), 1, numeric.Hints{}, mostTerms/20)
			if err == nil {
				answered++
				holds(t, "a cut-off power", got, err, want, 1e-4)
			}
		}
	}
	if answered < 24 {
		t.Errorf("only %d were answered", answered)
	}
}

func TestBoundsHoldForShiftedPowers(t *testing.T) {
	for p := 1.1; p < 6; p *= 1.2 {
		for _, shift := range []float64{0.1, 1, 2.5, 17, 60} {
			got, err := numeric.Series(exactly(func(k float64) float64 { return math.Pow(k+shift, -p) }),
				0, numeric.Hints{}, mostTerms)
			holds(t, "Hurwitz's zeta function", got, err, mathext.Zeta(p, shift), 1e-5)
		}
	}
}

func TestCostlyTermsStopSoonAfterTheyAreLostInTheirBounds(t *testing.T) {
	calls := 0
	got, err := numeric.Series(func(n float64) numeric.Bounded {
		calls++
		lower, _ := numeric.GammaTails(n, 5)
		return numeric.Bounded{Value: lower + 1e-10*math.Sin(n), Bound: 1e-10}
	}, 1, numeric.Hints{}, mostTerms)
	holds(t, "the renewal function", got, err, 5, 1e-8)
	if calls > 40 {
		t.Errorf("%d terms", calls)
	}
}

func TestATermWithoutAValueGivesNaN(t *testing.T) {
	got, err := numeric.Series(exactly(func(k float64) float64 { return math.Sqrt(20 - k) }),
		0, numeric.Hints{}, mostTerms)
	if err != nil || !math.IsNaN(got.Value) {
		t.Errorf("got %v, %v", got, err)
	}
}
