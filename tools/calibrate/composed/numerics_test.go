package composed

import (
	"math"
	"testing"
)

// Plain simulation cannot reach the rare end of a knob. There the shared numerics are held against closed forms.
func TestRareEnd(t *testing.T) {
	const rate, mend = 1e-7, 10.0
	pair := func(s state) []move {
		return []move{{state{a: s.a + 1}.failedIf(s.a == 1), float64(2-s.a) * rate}, {state{}, mend}}
	}
	pairMTTF := (3*rate + mend) / (2 * rate * rate)
	renew := func(state) []move { return []move{{state{}, 1}} }
	unmended := func(s state) []move { return pair(s)[:1] }
	unit := func(state) []move { return []move{{state{a: 1}, 1e-11}, {state{}, mend}} }
	exponential := law{1, func(x float64) float64 { return math.Exp(-x) }}

	for _, c := range []struct {
		name      string
		got, want float64
	}{
		{"a pair, early", absorbed(pair)(1000), (1000 - 1/mend) / pairMTTF},
		{"a pair, at its MTTF", absorbed(pair)(pairMTTF), some(1)},
		{"a pair renewed 2.5 times", inspected(unmended, renew, 1)(2.5), 2.25 * rate * rate},
		{"a pair renewed 1e14 times", inspected(unmended, renew, 1)(1e14), some(1)},
		{"a share of time", settled(unit, func(s state) bool { return s.a == 1 }), 1e-12},
		{"a far excess", exponential.excess(28), math.Exp(-28)},
		{"a binomial tail", atLeast(3, 4, 1e-4), 4e-12 - 3e-16},
		{"a gamma tail", gammaCDF(2, 1e-6), 5e-13},
		{"a normal tail", normalTail(7), 1.279812543885835e-12},
		{"one Poisson count above another", oneMore(20, 1e-8), math.Exp(-20) * 1e-8},
		{"a staircase", integrate(math.Floor, 0, 10.5), 50},
	} {
		if !(math.Abs(c.got/c.want-1) < 1e-5) {
			t.Errorf("%s: got %v, want %v", c.name, c.got, c.want)
		}
	}
}

// The one approximate truth is held against an exact chain, whose episodes are a race of two exponential times.
func TestEpisodic(t *testing.T) {
	const rate, ends = 10.0, 1 / brief
	for _, fatal := range []float64{1e-12, 1e-6, 0.02} {
		exact := absorbed(func(s state) []move {
			if s.a == 0 {
				return []move{{state{a: 1}, rate}}
			}
			return []move{{state{}, ends * (1 - fatal)}, {failed, ends * fatal}}
		})
		for _, at := range []float64{1, 1 / (rate * fatal)} {
			if got, want := episodic(rate, 1/ends, fatal)(at), exact(at); !(math.Abs(got/want-1) <= brief) {
				t.Errorf("with a chance of %v, at %v: got %v, want %v", fatal, at, got, want)
			}
		}
	}
}
