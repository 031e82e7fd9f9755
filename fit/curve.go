package fit

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

// A curve gives a law's hazard and cumulative hazard. A likelihood spends its
// time here, so a curve that will be called often builds tables first.
type curve struct {
	law                model.Law
	power              *power
	cumulative, hazard func(float64) float64
}

func newCurve(law model.Law, calls int) curve {
	c := curve{law: law, cumulative: law.CumulativeHazard, hazard: law.Hazard}
	switch law := law.(type) {
	case model.PowerLaw:
		c.power = newPower(math.Log(law.Alpha), law.Beta, calls)
	case model.Weibull:
		c.power = newPower(-law.Shape*math.Log(law.Scale), law.Shape, calls)
	case model.Exponential, model.LinearHazard:
	default:
		if calls > 4000 {
			high := min(math.Ilogb(float64(calls)), 12)
			c.cumulative, c.hazard = numeric.NewTable(c.cumulative, -8, high).At, numeric.NewTable(c.hazard, -8, high).At
		}
	}
	return c
}

func (c *curve) cumulativeAt(age float64) float64 {
	if c.power != nil {
		return c.power.at(age)
	}
	return c.cumulative(age)
}

// hazardAt needs an age above 0, and the cumulative hazard there.
func (c *curve) hazardAt(age, cumulative float64) float64 {
	if c.power != nil {
		return c.power.exponent * cumulative / age
	}
	return c.hazard(age)
}

// A power is αx^β, as a table of one octave times a factor for each octave.
// That is several times faster than math.Pow.
type power struct {
	logFactor, exponent float64
	tabulated           bool
	pieces              [1 << numeric.PieceBits]numeric.Piece
	octaves             [64]float64 // from 2^−32
}

func newPower(logFactor, exponent float64, calls int) *power {
	p := &power{logFactor: logFactor, exponent: exponent, tabulated: calls > 150 && exponent < 8}
	if p.tabulated {
		copy(p.pieces[:], numeric.Pieces(func(x float64) float64 { return math.Exp(exponent * math.Log(x)) }, 0, 1))
		for i := range p.octaves {
			p.octaves[i] = math.Exp(logFactor + exponent*math.Ln2*float64(i-len(p.octaves)/2))
		}
	}
	return p
}

func (p *power) at(x float64) float64 {
	bits := math.Float64bits(x)
	if octave := bits>>52 - uint64(1023-len(p.octaves)/2); p.tabulated && octave < uint64(len(p.octaves)) {
		piece := &p.pieces[bits>>numeric.PieceShift%uint64(len(p.pieces))]
		if y := piece.At(numeric.Position(bits)) * p.octaves[octave]; !math.IsNaN(y) {
			return y
		}
	}
	if x == 0 {
		return 0
	}
	return math.Exp(p.logFactor + p.exponent*math.Log(x))
}
