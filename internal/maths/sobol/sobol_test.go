package sobol

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func randomKey(r *rand.Rand) Key { return NewKey(r.Uint64(), r.Uint64(), r.Uint64()) }

// coordinates returns one coordinate of the first points of a scramble.
func coordinates(dimension, points int, key Key) []uint64 {
	fractions := make([]uint64, points)
	for i := range points / RunLength {
		Scramble(fractions[i*RunLength:], []Run{NewRun(dimension, i)}, []Key{key}, 0)
	}
	return fractions
}

// The values are from scipy 1.18, whose point 1,000,003 is this one in the order of Gray's code.
func TestThePointsAreJoeAndKuos(t *testing.T) {
	const point = 582498
	for dimension, want := range map[int]uint32{
		0: 0x46c71000, 1: 0x8fd9f000, 2: 0x13f79000, 20: 0xca45f000, 63: 0x4ee11000,
	} {
		if got := bits.Reverse32(NewRun(dimension, point/RunLength)[point%RunLength]); got != want {
			t.Errorf("dimension %d: %#x, want %#x", dimension, got, want)
		}
	}
}

func TestAScrambleKeepsOnePointInEachBox(t *testing.T) {
	const digits = 10
	r := rand.New(rand.NewPCG(1, 2))
	second := coordinates(1, 1<<digits, randomKey(r))
	check := func(dimension, ofSecond int) {
		boxes := map[[2]uint64]bool{}
		for i, x := range coordinates(dimension, 1<<digits, randomKey(r)) {
			boxes[[2]uint64{x >> (64 - digits + ofSecond), second[i] >> (64 - ofSecond)}] = true
		}
		if len(boxes) != 1<<digits {
			t.Errorf("dimension %d, with %d digits of the second: %d boxes", dimension, ofSecond, len(boxes))
		}
	}
	for dimension := range Dimensions {
		check(dimension, 0)
	}
	for ofSecond := range digits {
		check(0, ofSecond)
	}
}

func TestEveryPathGivesTheSameBits(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	var runs []Run
	var keys []Key
	for dimension := range Dimensions {
		runs, keys = append(runs, NewRun(dimension, r.IntN(Runs))), append(keys, randomKey(r))
	}
	fast, portable := make([]uint64, Dimensions*RunLength), make([]uint64, Dimensions*RunLength)
	for turn := range 2 {
		Scramble(fast, runs, keys, turn)
		scramblePortable(portable, runs, keys, turn)
		if !slices.Equal(fast, portable) {
			t.Errorf("turn %d: the paths differ", turn)
		}
	}
}

// Under Owen's scrambling each point is uniform in its own cell, independently, so the error of their mean
// is all but normal. A linear scramble has the same variance, and an excess kurtosis in the hundreds.
func TestTheErrorIsThatOfNestedScrambling(t *testing.T) {
	const points, trials, sixSigma = 1024, 4000, 6
	r := rand.New(rand.NewPCG(5, 6))
	errs := make([]float64, trials)
	for i := range errs {
		for _, x := range coordinates(i%Dimensions, points, randomKey(r)) {
			errs[i] += (float64(x)*0x1p-64 - 0.5) * math.Sqrt(12*points)
		}
	}
	mean, variance := stat.MeanVariance(errs, nil)
	kurtosis := stat.ExKurtosis(errs, nil)
	noise := sixSigma / math.Sqrt(trials)
	if math.Abs(mean) > noise || math.Abs(variance-1) > noise*math.Sqrt2 || math.Abs(kurtosis) > noise*math.Sqrt(24) {
		t.Errorf("mean %v, variance %v, excess kurtosis %v", mean, variance, kurtosis)
	}
}

// A box fixes some first digits of each coordinate. Each digit is a linear form in the point's number, so
// a box that holds any of 2^m points holds 2^(m − rank) of them.
func TestTheEvenDimensionsPutAtMostTwoPointsIntoASmallBox(t *testing.T) {
	var leastRank func(m, dimension, digits int, basis []uint32) int
	leastRank = func(m, dimension, digits int, basis []uint32) int {
		if digits == 0 {
			return len(basis)
		}
		least := m
		for digit := 0; dimension < EvenDimensions && digit <= digits; digit++ {
			least = min(least, leastRank(m, dimension+1, digits-digit, basis))
			var form uint32
			for i, direction := range directions()[dimension][:m] {
				form |= direction >> digit & 1 << i
			}
			for _, earlier := range basis {
				form = min(form, form^earlier)
			}
			if form != 0 {
				basis = append(basis, form)
			}
		}
		return least
	}
	for m := 4; m <= indexBits; m++ {
		if rank := leastRank(m, 0, m+1, nil); rank != m-1 {
			t.Errorf("2^%d points: a box holds %d", m, 1<<(m-rank))
		}
	}
}
