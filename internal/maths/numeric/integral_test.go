package numeric_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
)

var inf = math.Inf(1)

type function = func(float64) float64

// counted gives f a bound of 0, and counts its calls.
func counted(f function, calls *int) func(float64) numeric.Bounded {
	return func(x float64) numeric.Bounded {
		*calls++
		return numeric.Bounded{Value: f(x)}
	}
}

func exactly(f function) func(float64) numeric.Bounded { return counted(f, new(int)) }

// holds checks that the bound covers the true value, and is within a share of it.
func holds(t *testing.T, name string, got numeric.Bounded, err error, want, share float64) {
	t.Helper()
	rounding := 4 * numeric.Epsilon * math.Abs(want) // of the closed form
	if err != nil || !(math.Abs(got.Value-want) <= got.Bound+rounding) || !(got.Bound <= share*math.Abs(want)) {
		t.Errorf("%s = %.16g ± %.2g, %v; want %.16g, off by %.2g", name, got.Value, got.Bound, err, want, got.Value-want)
	}
}

func step(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

func power(p float64) function { return func(x float64) float64 { return math.Pow(x, p) } }

func bell(centre, sd float64) function {
	return func(x float64) float64 {
		z := (x - centre) / sd
		return math.Exp(-z*z/2) / (sd * math.Sqrt(2*math.Pi))
	}
}

func TestIntegralsAgainstClosedForms(t *testing.T) {
	exp, log, sqrt, pow, pi := math.Exp, math.Log, math.Sqrt, math.Pow, math.Pi
	for name, c := range map[string]struct {
		f              function
		from, to, want float64
		breakPoints    []float64
		share          float64
	}{
		"a polynomial":         {f: power(3), to: 2, want: 4},
		"descending ends":      {f: power(2), from: 3, want: -9},
		"1/√x":                 {f: power(-0.5), to: 1, want: 2},
		"x^-0.99":              {f: power(-0.99), to: 1, want: 1 / (1 - 0.99)},
		"x^-1.01":              {f: power(-1.01), from: 1, to: inf, want: 1 / (1.01 - 1)},
		"x^-2 from far out":    {f: power(-2), from: 1e20, to: inf, want: 1e-20},
		"1/x over many scales": {f: power(-1), from: 1e-100, to: 1e100, want: 200 * math.Ln10},
		"log x":                {f: log, to: 1, want: -1},
		"log(1-x)":             {f: func(x float64) float64 { return log(1 - x) }, to: 1, want: -1},
		"1/√(1-x)":             {f: func(x float64) float64 { return 1 / sqrt(1-x) }, to: 1, want: 2},
		"(1-x)^-0.8":           {f: func(x float64) float64 { return pow(1-x, -0.8) }, to: 1, want: 5, share: 1e-7},
		"1/√(2-x²)": {
			f:  func(x float64) float64 { return 1 / sqrt(2-x*x) },
			to: math.Sqrt2, want: pi / 2, share: 1e-7,
		},
		"both ends singular": {f: func(x float64) float64 { return 1 / sqrt(x*(1-x)) }, to: 1, want: pi},
		"nearly singular": {
			f:  func(x float64) float64 { return 1 / sqrt(x+1e-14) },
			to: 1, want: 2*sqrt(1+1e-14) - 2e-7,
		},
		"singular inside": {f: func(x float64) float64 { return 1 / sqrt(math.Abs(x-1)) }, to: 2, want: 4},
		"no value at one point": {
			f:  func(x float64) float64 { return math.Sin(x-1) / (x - 1) },
			to: 2, want: 1.892166140734366,
		},
		"cancellation at an end": {f: func(x float64) float64 { return x / (exp(x) - 1) }, to: inf, want: pi * pi / 6},
		"worse cancellation": {
			f:  func(x float64) float64 { return (1 - math.Cos(x)) / (x * x) },
			to: 1, want: 0.4863853762353227, share: 1e-6,
		},
		"overflow near an end": {
			f:  func(x float64) float64 { return pow(x, -30) * exp(-1/x) },
			to: inf, want: math.Gamma(29),
		},
		"overflow far out": {
			f:  func(x float64) float64 { return pow(x, 60) * exp(-x) },
			to: inf, want: math.Gamma(61),
		},
		"a tail that overflows": {
			f:  func(x float64) float64 { return x / (1 + pow(x, 2.01)) },
			to: inf, want: pi / 2.01 / math.Sin(pi*(2.01-2)/2.01),
		},
		"the whole line":       {f: func(x float64) float64 { return 1 / (1 + x*x) }, from: -inf, to: inf, want: pi},
		"from minus infinity":  {f: exp, from: -inf, to: 3, want: exp(3)},
		"a small scale":        {f: func(x float64) float64 { return exp(-x * 1e12) }, to: inf, want: 1e-12},
		"a large scale":        {f: func(x float64) float64 { return exp(-x / 1e40) }, to: inf, want: 1e40},
		"a range far too long": {f: func(x float64) float64 { return x * exp(-x) }, to: 1e30, want: 1},
		"two scales":           {f: func(x float64) float64 { return exp(-x) + exp(-x/1e12)/1e12 }, to: inf, want: 2},
		"a heavy Weibull tail": {
			f:  func(x float64) float64 { return exp(-pow(x, 0.1)) },
			to: inf, want: math.Gamma(11),
		},
		"a damped wave": {
			f:  func(x float64) float64 { return exp(-x/10) * math.Sin(x) },
			to: inf, want: 1 / 1.01, share: 1e-8,
		},
		"many waves": {
			f:  func(x float64) float64 { return 1 + math.Sin(x) },
			to: 1000, want: 1001 - math.Cos(1000),
		},
		"a staircase": {
			f:  func(x float64) float64 { return math.Floor(x) * exp(-x) },
			to: inf, want: 1 / (math.E - 1),
		},
		"a jump to 0":               {f: func(x float64) float64 { return step(x < 5) }, to: inf, want: 5},
		"a jump beside an end":      {f: func(x float64) float64 { return step(x > 1e-7) }, to: 1, want: 1 - 1e-7},
		"a late start":              {f: func(x float64) float64 { return step(x > 1e4) / (x * x) }, to: inf, want: 1e-4},
		"a far peak":                {f: bell(1000, 1), to: inf, want: 1},
		"a peak on a floor":         {f: func(x float64) float64 { return 1 + bell(0.37, 0.005)(x) }, to: 1, want: 2},
		"a peak past a tail":        {f: func(x float64) float64 { return exp(-x) + bell(50, 1)(x) }, to: inf, want: 2},
		"a needle at a break point": {f: bell(1e6, 0.01), to: inf, want: 1, breakPoints: []float64{1e6, 1e6}, share: 1e-6},
		"a needle past a tail": {
			f:  func(x float64) float64 { return exp(-x) + bell(1e5, 1)(x) },
			to: inf, want: 2, breakPoints: []float64{1e5, 1},
		},
		"a break point without sense": {
			f:  func(x float64) float64 { return x * x * exp(-x) },
			to: inf, want: 2, breakPoints: []float64{1e200, -3, math.NaN()},
		},
		"a tiny break point": {
			f:  func(x float64) float64 { return exp(-x) },
			to: inf, want: 1, breakPoints: []float64{1e-200},
		},
		"nothing": {f: func(float64) float64 { return 0 }, from: -inf, to: inf},
	} {
		calls := 0
		got, err := numeric.Integral(counted(c.f, &calls), c.from, c.to, c.breakPoints)
		holds(t, name, got, err, c.want, max(c.share, 1e-9))
		t.Logf("%s: %d calls", name, calls)
	}
}

func TestDivergentIntegralsAreRefused(t *testing.T) {
	for name, c := range map[string]struct {
		f        function
		from, to float64
	}{
		"1/x at 0":          {power(-1), 0, 1},
		"1/x far out":       {power(-1), 1, inf},
		"1/x across 0":      {power(-1), -1, 1},
		"x^-1.5":            {power(-1.5), 0, 1},
		"x^-0.99":           {power(-0.99), 1, inf},
		"1":                 {power(0), 0, inf},
		"e^x":               {math.Exp, 0, inf},
		"sin x":             {math.Sin, 0, inf},
		"tan x":             {math.Tan, 0, 2},
		"1/(1-x)":           {func(x float64) float64 { return 1 / (1 - x) }, 0, 1},
		"1/|x-0.3|":         {func(x float64) float64 { return 1 / math.Abs(x-0.3) }, 0, 1},
		"x/(1+x²)":          {func(x float64) float64 { return x / (1 + x*x) }, 0, inf},
		"1/√(1+x²)":         {func(x float64) float64 { return 1 / math.Sqrt(1+x*x) }, 0, inf},
		"1/(x log x)":       {func(x float64) float64 { return 1 / (x * math.Log(x)) }, 2, inf},
		"a faint floor":     {func(x float64) float64 { return math.Exp(-x) + 1e-15 }, 0, inf},
		"too slow to tell":  {func(x float64) float64 { return 1 / (x * math.Pow(math.Log(x), 2)) }, 2, inf},
		"too slow at a cut": {func(x float64) float64 { return 1 / ((1 - x) * math.Pow(math.Log(1-x), 2)) }, 0.5, 1},
	} {
		got, err := numeric.Integral(exactly(c.f), c.from, c.to, nil)
		if err == nil || !strings.HasPrefix(err.Error(), "it does not converge") {
			t.Errorf("%s = %v, %v", name, got, err)
		}
	}
}

func TestAnIntegrandWithoutAValueGivesNaN(t *testing.T) {
	for _, to := range []float64{6, 1000, inf} {
		got, err := numeric.Integral(exactly(func(x float64) float64 { return math.Sqrt(5 - x) }), 0, to, nil)
		if err != nil || !math.IsNaN(got.Value) {
			t.Errorf("to %v: got %v, %v", to, got, err)
		}
	}
}

// Each feature lies anywhere, is of any size beside a smooth part, and has no break point.
func TestBoundsHoldForRandomFeatures(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 1500 {
		c, size := random.Float64(), math.Pow(10, -12*random.Float64())
		if random.IntN(4) == 0 {
			c = math.Pow(c, 8)
		}
		p, sd := 3*random.Float64()-0.3, 0.005+0.02*random.Float64()
		for name, feature := range map[string]struct {
			f    function
			want float64
		}{
			"jump": {func(x float64) float64 { return step(x > c) }, 1 - c},
			"kink": {func(x float64) float64 { return math.Abs(x - c) }, (c*c + (1-c)*(1-c)) / 2},
			"cusp": {
				func(x float64) float64 { return math.Pow(math.Abs(x-c), p) },
				(math.Pow(c, p+1) + math.Pow(1-c, p+1)) / (p + 1),
			},
			"end":  {power(p - 0.6), 1 / (p + 0.4)},
			"peak": {bell(c, sd), numeric.NormalCDF((1-c)/sd) - numeric.NormalCDF(-c/sd)},
		} {
			weight := size
			if name == "peak" {
				weight = max(size, 1e-3) // a fainter one can pass between the nodes
			}
			f := func(x float64) float64 { return math.Exp(x) + weight*feature.f(x) }
			got, err := numeric.Integral(exactly(f), 0, 1, nil)
			holds(t, name, got, err, math.E-1+weight*feature.want, 1e-8)
		}
	}
}

func TestTheIntegrandsBoundsAreCarriedAndNotChased(t *testing.T) {
	random, calls := rand.New(rand.NewPCG(3, 4)), 0
	for _, to := range []float64{30, inf} {
		got, err := numeric.Integral(func(x float64) numeric.Bounded {
			calls++
			return numeric.Bounded{Value: math.Exp(-x) + 1e-7*random.Float64(), Bound: 1e-7}
		}, 0, to, nil)
		holds(t, "a noisy integrand", got, err, -math.Expm1(-to), 1e-4)
	}
	if calls > 400 {
		t.Errorf("%d calls", calls)
	}
}

func TestAWeibullSurvivalTakesFewCalls(t *testing.T) {
	for _, shape := range []float64{0.5, 1, 1.5, 2, 2.5, 3.7} {
		for _, to := range []float64{0.3, 1, 2} {
			calls := 0
			survival := func(x float64) float64 { return math.Exp(-math.Pow(x, shape)) }
			got, err := numeric.Integral(counted(survival, &calls), 0, to, nil)
			lower, _ := numeric.GammaTails(1/shape, math.Pow(to, shape))
			holds(t, "the mean up time", got, err, lower*math.Gamma(1+1/shape), 1e-9)
			if calls > 170 {
				t.Errorf("shape %v to %v: %d calls", shape, to, calls)
			}
		}
	}
}

func TestIntegralsNest(t *testing.T) {
	integral := func(f func(float64) numeric.Bounded, from, to float64) numeric.Bounded {
		got, err := numeric.Integral(f, from, to, nil)
		if err != nil {
			t.Fatalf("from %v to %v: %v", from, to, err)
		}
		return got
	}
	holds(t, "a singular inner end", integral(func(x float64) numeric.Bounded {
		return integral(exactly(func(y float64) float64 { return 1 / math.Sqrt(y-x) }), x, 1)
	}, 0, 1), nil, 4.0/3, 1e-8)
	holds(t, "inner tails that underflow", integral(func(x float64) numeric.Bounded {
		return integral(exactly(func(y float64) float64 { return y * y * math.Exp(-y*y) }), x, inf)
	}, 0, inf), nil, 0.5, 1e-8)
	holds(t, "a simplex", integral(func(x float64) numeric.Bounded {
		return integral(func(y float64) numeric.Bounded { return integral(exactly(power(1)), 0, y) }, 0, x)
	}, 0, 1), nil, 1.0/24, 1e-9)
}

func BenchmarkIntegral(b *testing.B) {
	f := exactly(func(x float64) float64 { return math.Exp(-x * math.Sqrt(x)) })
	for b.Loop() {
		if _, err := numeric.Integral(f, 0, 1, nil); err != nil {
			b.Fatal(err)
		}
	}
}
