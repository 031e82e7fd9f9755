package numeric

import "math"

// The layout of a Table. The vector kernel in package sim relies on it.
const (
	// PieceBits is how many leading bits of the mantissa pick an octave's piece.
	PieceBits = 3
	// PieceShift drops the bits of a float64 that lie within one piece.
	PieceShift = 52 - PieceBits
	// TableAccuracy is the relative error that a piece must keep at its test points.
	TableAccuracy = 1e-11
)

// A Piece is a polynomial in the position within its interval, scaled to
// [−½, ½): the even powers' coefficients, and then the odd ones'. A piece of NaNs stands for "not tabulated".
type Piece [8]float64

// MissingPiece returns the piece that is NaN everywhere.
func MissingPiece() Piece { return Piece{math.NaN()} }

// Position returns where in its piece the float64 with the given bits lies.
func Position(bits uint64) float64 {
	return math.Float64frombits(bits<<(64-PieceShift)>>12|0x3ff<<52) - 1.5
}

// At evaluates the piece at a position, by Estrin's scheme, whose steps overlap.
// It is just short enough to be inlined.
func (p *Piece) At(t float64) float64 {
	t2 := t * t
	return p[0] + p[4]*t + (p[1]+p[5]*t)*t2 + (p[2]+p[6]*t+(p[3]+p[7]*t)*t2)*(t2*t2)
}

// A Table stands in for a smooth function of a positive argument, at a few
// nanoseconds a call. It cuts each octave into pieces, so the bits of the
// argument are the index, and powers and logarithms fit equally well at every
// scale. Outside its range, or where a piece fails its test, it calls the function.
type Table struct {
	exact   func(float64) float64
	first   uint64
	pieces  []Piece
	missing Piece
}

// NewTable tabulates f from 2^low to 2^high.
func NewTable(f func(float64) float64, low, high int) *Table {
	low, high = max(low, -1000), min(high, 1000)
	return &Table{f, PieceIndex(low), Pieces(f, low, high), MissingPiece()}
}

// At returns f(x).
func (t *Table) At(x float64) float64 {
	bits := math.Float64bits(x)
	if y := t.Piece(bits).At(Position(bits)); !math.IsNaN(y) {
		return y
	}
	return t.exact(x)
}

// Piece returns the piece for the float64 with the given bits, or the missing
// one. With it a hot loop can do what At does, without the call.
func (t *Table) Piece(bits uint64) *Piece {
	if i := bits>>PieceShift - t.first; i < uint64(len(t.pieces)) {
		return &t.pieces[i]
	}
	return &t.missing
}

// PieceIndex returns the leading bits of 2^exponent, which number its piece.
func PieceIndex(exponent int) uint64 { return uint64(exponent+1023) << PieceBits }

// Pieces fits the pieces of f from 2^low to 2^high.
func Pieces(f func(float64) float64, low, high int) []Piece {
	var pieces []Piece
	for i := PieceIndex(low); i < PieceIndex(high); i++ {
		pieces = append(pieces, fitPiece(f, i<<PieceShift, (i+1)<<PieceShift))
	}
	return pieces
}

// chebyshevNodes are the interpolation points on [−½, ½].
var chebyshevNodes = func() (nodes Piece) {
	for i := range nodes {
		nodes[i] = math.Cos(math.Pi*(float64(i)+0.5)/float64(len(nodes))) / 2
	}
	return nodes
}()

// fitPiece interpolates f between two floats given by their bits. The error of
// such a fit peaks at the ends and the middle, so those are the test points.
func fitPiece(f func(float64) float64, from, to uint64) Piece {
	a, b := math.Float64frombits(from), math.Float64frombits(to)
	var newton, p Piece
	for i, t := range chebyshevNodes {
		newton[i] = f(a + (b-a)*(t+0.5))
	}
	const degree = len(p) - 1
	for order := 1; order <= degree; order++ {
		for i := degree; i >= order; i-- {
			newton[i] = (newton[i] - newton[i-1]) / (chebyshevNodes[i] - chebyshevNodes[i-order])
		}
	}
	for i := degree; i >= 0; i-- {
		for j := degree; j > 0; j-- {
			p[j] = p[j-1] - chebyshevNodes[i]*p[j]
		}
		p[0] = newton[i] - chebyshevNodes[i]*p[0]
	}
	p = Piece{p[0], p[2], p[4], p[6], p[1], p[3], p[5], p[7]}
	for _, bits := range []uint64{from, from + (to-from)/2, to - 1} {
		want := f(math.Float64frombits(bits))
		if !(math.Abs(p.At(Position(bits))-want) <= TableAccuracy*math.Abs(want)) {
			return MissingPiece()
		}
	}
	return p
}
