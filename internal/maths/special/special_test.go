package special

import (
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func find(name string) Function {
	return Functions[slices.IndexFunc(Functions, func(f Function) bool { return f.Name == name })]
}

// parse reads a function's name and some numbers.
func parse(t *testing.T, line string) (Function, []float64) {
	t.Helper()
	fields := strings.Fields(line)
	var numbers []float64
	for _, field := range fields[1:] {
		x, err := strconv.ParseFloat(field, 64)
		if err != nil {
			t.Fatal(err)
		}
		numbers = append(numbers, x)
	}
	return find(fields[0]), numbers
}

// These are closed forms, limits, and the edges of domains.
var known = []string{
	"min 4 2 3 2", "max 1 2 2", "abs -2 2", "floor -1.5 -2", "ceil 1.2 2", "round 2.5 3", "ln 2.718281828459045 1",
	"mod -1 3 2", "mod 1e17 3 1", "mod 1 0.1 0", "mod 6 -3 0", "mod 1 0 NaN",
	"pow -1.000000000001 1000000000001 -2.7185234960399566",
	"beta 1e15 1 1e-15", "beta 0 1 Inf", "choose 52 5 2598960", "choose 3 4 0", "choose 1e300 1e299 Inf", "e1 0 Inf",
	"binomial_cdf 5e6 1e7 0.5 0.500126156622947", "binomial_cdf 0 1e20 1e-20 0.36787944117144233",
	"binomial_cdf 1 3 0 1", "binomial_cdf 1 3 1 0", "binomial_pmf 3 3 1 1", "binomial_pmf 0 3 0 1", "binomial_pmf 1 3 0 0",
	"binomial_pmf 0 0 0.5 1", "binomial_pmf 2 3 1 0", "poisson_pmf 0 0 1", "poisson_pmf 1 0 0", "poisson_cdf Inf 3 1",
	"poisson_cdf 3 0 1", "gamma_p 1e300 1e300 0.5", "gamma_p 2 Inf 1", "gamma_q 1e-9 0 1", "gamma_pdf 0 1 2 0.5",
	"gamma_cdf -1 2 3 0", "weibull_cdf 0 2 3 0", "weibull_cdf Inf 2 3 1",
	"lognormal_cdf 0 1 2 0", "lognormal_cdf Inf 1 2 1",
	"normal_quantile 0 0 1 -Inf", "normal_quantile 0.841344746068543 1 2 3",
	"sqrt -1 NaN", "log -1 NaN", "asin 2 NaN", "factorial -2 NaN", "choose 2.5 1 NaN", "beta -1 2 NaN", "gamma_p 0 1 NaN",
	"gamma_q 1 -1 NaN", "beta_inc 1 1 2 NaN", "e1 -1 NaN", "normal_cdf 0 0 -1 NaN", "normal_quantile 2 0 1 NaN",
	"gamma_cdf 0 1 -1 NaN", "lognormal_cdf 1 0 0 NaN", "poisson_pmf 1 -1 NaN", "binomial_cdf 1 2 3 NaN",
}

func TestEveryFunctionHasItsValues(t *testing.T) {
	text, err := os.ReadFile("testdata/values.txt")
	if err != nil {
		t.Fatal(err)
	}
	tested := map[string]bool{}
	for _, line := range append(strings.Split(strings.TrimSpace(string(text)), "\n"), known...) {
		if strings.HasPrefix(line, "#") {
			continue
		}
		f, numbers := parse(t, line)
		x, want := numbers[:len(numbers)-1], numbers[len(numbers)-1]
		got := f.Apply(x)
		outside := math.IsNaN(got) && (f.Beyond == nil || f.Beyond(x) == nil)
		if got != want && !(math.Abs(got/want-1) <= 1e-10) && !(outside && math.IsNaN(want)) {
			t.Errorf("%s%v = %v, want %v", f.Name, x, got, want)
		}
		tested[f.Name] = true
	}
	if len(tested) != len(Functions) {
		t.Errorf("only %d of %d functions are tested", len(tested), len(Functions))
	}
}

func TestTheLogarithmOfAPowerOfTenIsWhole(t *testing.T) {
	for n := -22; n <= 22; n++ {
		if got := log10(math.Pow10(n)); got != float64(n) {
			t.Errorf("got %v, want %d", got, n)
		}
	}
}

func TestWhatCannotBeComputedNamesItsLimit(t *testing.T) {
	for _, line := range []string{
		"binomial_cdf 5e14 1e15 0.5",
		"beta_inc 1e13 1e13 0.5",
		"lognormal_cdf 148.4131591025766 5 1e-12",
	} {
		f, x := parse(t, line)
		if !math.IsNaN(f.Apply(x)) || f.Beyond(x) == nil {
			t.Errorf("%s = %v", line, f.Apply(x))
		}
	}
}

// For finite arguments above 0, a function of chance is in its domain unless a count or a chance is not.
func TestNoFunctionFailsAtTheEdges(t *testing.T) {
	edges := []float64{math.Inf(-1), -1, 0, 5e-324, 1e-300, 1e-9, 0.5, 1, 1e6, 1e17, 1e300, math.MaxFloat64, math.Inf(1)}
	n := len(edges)
	for _, f := range Functions {
		chance := strings.HasSuffix(f.Name, "_cdf") || strings.HasSuffix(f.Name, "_pmf") ||
			slices.Contains([]string{"gamma_p", "gamma_q", "beta_inc"}, f.Name)
		for i := range n * n * n {
			x := []float64{edges[i%n], edges[i/n%n], edges[i/n/n]}
			y := f.Apply(x)
			valid := slices.Min(x) > 0 && slices.Max(x) < math.Inf(1) && (x[2] <= 1 || !strings.HasPrefix(f.Name, "b")) &&
				(whole(x[1]) || !strings.HasPrefix(f.Name, "binomial"))
			unexplained := math.IsNaN(y) && valid && (f.Beyond == nil || f.Beyond(x) == nil)
			if chance && (y < 0 || y > 1 || unexplained) || strings.HasSuffix(f.Name, "_pdf") && unexplained {
				t.Errorf("%s%v = %v", f.Name, x, y)
			}
		}
	}
}

func TestACentreChangesSignAtTheKinkOrPeak(t *testing.T) {
	for _, line := range []string{
		"abs 0", "min 2 2", "max 5 1 5", "log 1", "erf 0", "normal_pdf 3 3 1", "gamma_cdf 6 2 3", "gamma_p 4 4",
		"beta_inc 1 3 0.25", "weibull_cdf 3 2 3", "lognormal_cdf 1 0 2", "poisson_pmf 7 7", "binomial_pmf 5 10 0.5",
	} {
		f, x := parse(t, line)
		x[0] -= 0.01
		before := f.Centre(x)
		x[0] += 0.02
		if !(before*f.Centre(x) < 0) {
			t.Errorf("%s: from %v to %v", line, before, f.Centre(x))
		}
	}
}
