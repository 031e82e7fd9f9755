package numeric_test

import (
	"math"
	"testing"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
)

func minus(c float64) function { return func(x float64) float64 { return x - c } }

func TestSignChanges(t *testing.T) {
	for name, c := range map[string]struct {
		f              function
		from, to, want float64
	}{
		"plain":                 {math.Cos, 0, 3, math.Pi / 2},
		"descending ends":       {math.Cos, 3, 0, math.Pi / 2},
		"huge":                  {minus(1e250), 0, inf, 1e250},
		"tiny":                  {minus(1e-250), 0, inf, 1e-250},
		"the whole line":        {minus(-12345), -inf, inf, -12345},
		"a singular end":        {func(x float64) float64 { return math.Log(x) + 50 }, 0, 1, math.Exp(-50)},
		"no value at an end":    {func(x float64) float64 { return math.Sin(x)/x - 2/math.Pi }, 0, 3, math.Pi / 2},
		"a trivial zero":        {func(x float64) float64 { return x * (x - 0.01) }, 0, inf, 0.01},
		"overflow far out":      {func(x float64) float64 { return math.Exp(x)/math.Exp(x/2) - math.Exp(20) }, 0, inf, 40},
		"a jump":                {func(x float64) float64 { return step(x > 0.3) - 0.5 }, 0, 1, 0.3},
		"only a zero at an end": {minus(2), 2, 5, 2},
	} {
		got, err := numeric.SignChange(exactly(c.f), c.from, c.to)
		got.Bound += 64 * numeric.Epsilon * math.Abs(c.want) // f's rounding, which it does not report
		holds(t, name, got, err, c.want, 1e-13)
	}
}

func TestTheBoundCoversAnUncertainSign(t *testing.T) {
	got, err := numeric.SignChange(func(x float64) numeric.Bounded {
		return numeric.Bounded{Value: power(3)(x-2) + 0.9e-9, Bound: 1e-9}
	}, 0, inf)
	holds(t, "a flat zero", got, err, 2, 0.01)
	got, err = numeric.SignChange(exactly(func(x float64) float64 { return step(x > 3) - step(x < 2) }), 0, 9)
	holds(t, "the start of a plateau", got, err, 2, 2)
	holds(t, "the end of a plateau", got, err, 3, 2)
}

func TestNoSignChangeIsAnError(t *testing.T) {
	for _, f := range []function{
		math.Exp,
		func(float64) float64 { return 0 },
		func(x float64) float64 { return -1 - x*x },
	} {
		for _, end := range []float64{1, inf} {
			got, err := numeric.SignChange(exactly(f), -end, end)
			if err == nil {
				t.Errorf("got %v", got)
			}
		}
	}
}

func TestZeros(t *testing.T) {
	for name, c := range map[string]struct {
		g        function
		from, to float64
		want     []float64
	}{
		"plain":         {minus(0.3), 0, 1, []float64{0.3}},
		"on the grid":   {minus(10), 0, inf, []float64{10}},
		"tiny":          {minus(3e-290), 0, 1, []float64{3e-290}},
		"huge":          {minus(-3e290), -inf, inf, []float64{-3e290}},
		"past the end":  {minus(2e20), 1e20, inf, []float64{2e20}},
		"several":       {math.Sin, 1, 10, []float64{math.Pi, 2 * math.Pi, 3 * math.Pi}},
		"a close pair":  {func(x float64) float64 { return (x-1234)*(x-1234) - 1 }, 0, inf, []float64{1233, 1235}},
		"beside NaN":    {func(x float64) float64 { return math.Log(x - 5) }, 0, inf, []float64{6}},
		"none":          {math.Exp, -inf, inf, nil},
		"0 all through": {func(float64) float64 { return 0 }, 0, inf, nil},
	} {
		calls := 0
		got := numeric.Zeros(func(x float64) float64 { calls++; return c.g(x) }, c.from, c.to)
		if len(got) != len(c.want) || calls > 60+30*len(got) {
			t.Errorf("%s: got %v in %d calls, want %v", name, got, calls, c.want)
			continue
		}
		for i, want := range c.want {
			if math.Abs(got[i]-want) > 4*numeric.Epsilon*math.Abs(want) {
				t.Errorf("%s: got %v, want %v", name, got[i], want)
			}
		}
	}
}
