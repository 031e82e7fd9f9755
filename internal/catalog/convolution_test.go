package catalog_test

import (
	"math"
	"testing"

	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

func covers(got numeric.Bounded, err error, want float64) bool {
	return err == nil && math.Abs(got.Value-want) <= got.Bound+1e-14*want && got.Bound <= 1e-8*want
}

func TestSumsOfDraws(t *testing.T) {
	erlang := func(n, t float64) float64 {
		lower, _ := numeric.GammaTails(n, t)
		return lower
	}
	memoryless := model.Weibull{Shape: 1, Scale: 1}
	var c catalog.Convolutions
	for _, test := range []struct {
		law        model.Law
		n, t, want float64
	}{
		{memoryless, 0, 0, 1}, {memoryless, 0, -1, 0}, {memoryless, 2, 0, 0}, {memoryless, 2, -1, 0},
		{memoryless, 2, math.Inf(1), 1}, {memoryless, 2, 1e200, 1},
		{memoryless, 1e12, 5, 0}, {memoryless, 3, 1e-30, 1e-90 / 6},
		{memoryless, 2, 1e-300, 0}, {memoryless, 30, 5, erlang(30, 5)}, {memoryless, 3000, 3050, erlang(3000, 3050)},
		{model.Constant(0.1), 3, 0.3, 1}, {model.Constant(0.1), 4, 0.3, 0}, {model.Constant(-0.7), 3, -2.1, 1},
		{model.Constant(0), 5, 0, 1}, {model.Uniform{High: 1}, 2, 1, 0.5}, {model.Uniform{High: 1}, 5, 1, 1.0 / 120},
		{model.Uniform{Low: -1, High: 1}, 3, -1, 1.0 / 6}, {model.Uniform{Low: 1, High: 3}, 2000, 4000, 0.5},
		{model.Triangular{Low: 1, Mode: 2, High: 3}, 2, 3, 1.0 / 24}, {model.Triangular{Low: 1, Mode: 2, High: 3}, 2, 6, 1},
		{model.ShiftedWeibull{Shape: 1, Scale: 1, Location: 2}, 4, 9, erlang(4, 1)},
	} {
		got, err := c.SumCDF(test.law, test.n, test.t)
		got.Bound = max(got.Bound-1e-300, 0) // the allowance for underflow
		if !covers(got, err, test.want) {
			t.Errorf("%v.sum_cdf(%v, %v) = %v, %v; want %v", test.law, test.n, test.t, got, err, test.want)
		}
	}
	for _, n := range []float64{-1, 1.5, math.Inf(1)} {
		got, err := c.SumCDF(memoryless, n, 1)
		if err == nil {
			t.Errorf("%v draws: got %v", n, got)
		}
	}
}

func TestRenewalFunctions(t *testing.T) {
	var c catalog.Convolutions
	for _, test := range []struct {
		law     model.Law
		t, want float64
	}{
		{model.Exponential{Rate: 2}, 3, 6}, {model.Exponential{Rate: 2}, -3, 0}, {model.Constant(0.1), 0.3, 3},
		{model.Gamma{Shape: 2, Scale: 1}, 1, (1 + math.Exp(-2)) / 4}, {model.Gamma{Shape: 2, Scale: 1}, 1e9, 5e8 - 0.25},
		{model.Weibull{Shape: 1, Scale: 1}, 0, 0}, {model.Weibull{Shape: 1, Scale: 1}, 1e-200, 1e-200},
		{model.Weibull{Shape: 1, Scale: 1}, 1e-7, 1e-7}, {model.Weibull{Shape: 1, Scale: 1}, 5000, 5000},
		{model.Uniform{High: 1}, 1, math.E - 1}, {model.Uniform{High: 1}, 2, math.E*math.E - math.E - 1},
		{model.Uniform{High: 1}, 3000, 6000 - 1.0/3}, {model.Uniform{Low: -1, High: 3}, 60, 60 + 1.0/6},
		// So narrow a law is still a staircase here, half a step from its asymptote.
		{model.Uniform{Low: 0.9999, High: 1.0001}, 1000.9, 1000},
	} {
		got, err := c.Renewal(test.law, test.t)
		if !covers(got, err, test.want) {
			t.Errorf("%v.renewal(%v) = %v, %v; want %v", test.law, test.t, got, err, test.want)
		}
	}
	for _, law := range []model.Law{model.Constant(0), model.Constant(-1), model.Uniform{Low: -1, High: 1}} {
		got, err := c.Renewal(law, 1)
		if err == nil {
			t.Errorf("%v: got %v", law, got)
		}
	}
}

// BenchmarkConvolutions integrates the renewal function, as it is and as a series.
func BenchmarkConvolutions(b *testing.B) {
	for _, law := range []model.Law{
		model.Weibull{Shape: 2, Scale: 1}, model.Lognormal{Sigma: 1}, model.Uniform{Low: 0.5, High: 1.5},
		model.ShiftedWeibull{Shape: 0.7, Scale: 1, Location: 0.5},
	} {
		for name, renewal := range map[string]func(*catalog.Convolutions, float64) numeric.Bounded{
			"renewal": func(c *catalog.Convolutions, t float64) numeric.Bounded { return must(c.Renewal(law, t)) },
			"series": func(c *catalog.Convolutions, t float64) numeric.Bounded {
				return must(numeric.Series(func(n float64) numeric.Bounded { return must(c.SumCDF(law, n, t)) },
					1, numeric.Hints{}, 1e6))
			},
		} {
			b.Run(law.String()+"/"+name, func(b *testing.B) {
				for b.Loop() {
					var c catalog.Convolutions
					must(numeric.Integral(func(t float64) numeric.Bounded { return renewal(&c, t) }, 0, 3, nil))
				}
			})
		}
	}
}
