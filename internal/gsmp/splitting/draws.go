package splitting

import (
	"math"
	"slices"
)

// strata cut every law alike, by its cumulative hazard. Each tail is cut far out, where chances fall in steps of
// about ten. The last stratum has no end.
var strata = []float64{
	0, 1e-16, 1e-14, 1e-12, 1e-10, 1e-9, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 0.08, 0.4, 1.2,
	2.5, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30, 32.5, 35, 38, 42, 50, 65, 90,
}

var strataChances = func() (chances []float64) {
	for i, from := range strata {
		chances = append(chances, math.Exp(-from)*stratumShare(i))
	}
	return chances
}()

func stratumOf(hazard float64) int {
	after, _ := slices.BinarySearch(strata, hazard)
	return max(after-1, 0)
}

// stratumShare is the chance that a draw which reaches a stratum ends in it.
func stratumShare(i int) float64 {
	if i+1 == len(strata) {
		return 1
	}
	return -math.Expm1(strata[i] - strata[i+1])
}

// A toss is the decision of a coin's side, or of a draw's stratum.
type toss struct {
	*engine
	// draw is what the instant has been played with. It serves as the first fair sample.
	draw
	used  bool
	sides [2]float64
}

func (t *toss) chances() []float64 {
	if !t.isCoin() {
		return strataChances
	}
	t.sides = [2]float64{1 - t.chance, t.chance}
	return t.sides[:]
}

func (t *toss) fair() (choice int, value float64) {
	value = t.value
	switch {
	case !t.used:
		t.used = true
	case t.isCoin():
		value = indicator(t.uniform() < t.chance)
	default:
		value = t.exposure()
	}
	if t.isCoin() {
		return int(value), value
	}
	return stratumOf(value), value
}

func (t *toss) force(choice int) (value, chance float64) {
	if t.isCoin() {
		return float64(choice), t.sides[choice]
	}
	return strata[choice] - math.Log1p(-t.uniform()*stratumShare(choice)), strataChances[choice]
}

func (t *toss) exact(int) bool { return true }

func (t *toss) kind(choice int) int { return choice }

func (t *toss) isDraw() bool { return !t.isCoin() }
