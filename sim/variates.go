package sim

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

const (
	// batchSize variates are made at a time, so that the hot loops only read them.
	batchSize = 256
	// tailOctaves is how far into each tail the quantile function is tabulated.
	tailOctaves = 15
	// farthestHazard is −log of the least tail probability that 53 bits can draw.
	farthestHazard = 54 * math.Ln2
)

// A sampler turns random bits into variates of one law, by inversion. So every
// law costs the same, and nearby laws give nearby variates from the same bits.
//
// The lowest bit picks the lower or upper half of the law, and the rest how
// deep into that half to go, which keeps both tails at full precision.
type sampler struct {
	// pieces holds the lower and upper half in turns. The first two stand for
	// all that is too deep to be tabulated.
	pieces         [256]numeric.Piece
	law            model.Law // nil for the uniform law on (0, 1)
	mean, variance float64
}

var firstPiece = numeric.PieceIndex(-tailOctaves) - 1

func newSampler(law model.Law) *sampler {
	if law == nil {
		return &sampler{mean: 0.5, variance: 1.0 / 12}
	}
	s := &sampler{law: law, mean: law.Mean(), variance: law.Variance()}
	if isConstant(law) {
		return s
	}
	for half := range uint64(2) {
		s.pieces[half] = numeric.MissingPiece()
		quantile := func(depth float64) float64 { return s.quantile(half, depth) }
		for i, piece := range numeric.Pieces(quantile, -tailOctaves, 0) {
			s.pieces[2*uint64(i+1)+half] = piece
		}
	}
	return s
}

// quantile returns the point beyond which the law has depth/2 of its mass, in half 0 (lower) or 1.
func (s *sampler) quantile(half uint64, depth float64) float64 {
	if half == 0 {
		return s.law.InverseCumulativeHazard(-math.Log1p(-depth / 2))
	}
	return s.law.InverseCumulativeHazard(-math.Log(depth / 2))
}

// unit maps the top 52 bits to the middles of equal steps across (0, 1).
func unit(bits uint64) float64 {
	return math.Float64frombits(bits>>12|0x3ff<<52) - (1 - 0x1p-53)
}

// fill makes a variate of each number. Their count is a multiple of four, and above 0.
func (s *sampler) fill(batch []float64, bits []uint64) {
	if s.law == nil {
		for i, b := range bits {
			batch[i] = unit(b)
		}
		return
	}
	if complete := lookUp(batch, bits, &s.pieces); complete {
		return
	}
	for i, x := range batch {
		if math.IsNaN(x) {
			batch[i] = s.quantile(bits[i]&1, unit(bits[i]))
		}
	}
}

// lookUpPortable reads variates off the pieces, and reports whether none is NaN.
func lookUpPortable(batch []float64, bits []uint64, pieces *[256]numeric.Piece) bool {
	sum := 0.0
	for i, b := range bits {
		depth := math.Float64bits(unit(b))
		piece := max(depth>>numeric.PieceShift, firstPiece) - firstPiece
		x := pieces[uint8(2*piece+b&1)].At(numeric.Position(depth))
		batch[i] = x
		sum += x
	}
	return !math.IsNaN(sum)
}

func isConstant(all ...model.Law) bool {
	for _, law := range all {
		if !laws.IsConstant(law) {
			return false
		}
	}
	return true
}

// unitExponential is the law of the hazard that builds up before a failure.
var unitExponential = model.Exponential{Rate: 1}

// inverseHazardTable tabulates the age at each cumulative hazard that a system
// is likely to reach by the given age.
func inverseHazardTable(law model.Law, oldest float64) *numeric.Table {
	_, high := math.Frexp(min(law.CumulativeHazard(oldest), drawLimit) + farthestHazard)
	return numeric.NewTable(law.InverseCumulativeHazard, -tailOctaves, high)
}

// ageOctaves returns the powers of two between which maintenance is likely to
// leave a system's age.
func ageOctaves(law model.Law, oldest float64) (low, high int) {
	_, high = math.Frexp(min(oldest, law.InverseCumulativeHazard(drawLimit)))
	_, low = math.Frexp(model.Median(law))
	return max(min(low, high)-12, high-48), high
}
