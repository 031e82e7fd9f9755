//go:build !amd64.v3 && !purego

package sim

import (
	"golang.org/x/sys/cpu"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
)

func lookUp(batch []float64, bits []uint64, pieces *[256]numeric.Piece) bool {
	if !cpu.X86.HasAVX2 {
		return lookUpPortable(batch, bits, pieces)
	}
	complete := true
	for i := 0; i < len(bits); i += batchSize {
		count := min(len(bits)-i, batchSize)
		complete = lookUpAVX2(&batch[i], &bits[i], pieces, firstPiece, count) && complete
	}
	return complete
}

// lookUpAVX2 gives the same bits as lookUpPortable, four at a time. With
// GOAMD64=v3 the compiler fuses the portable one's operations, so that build uses it alone.
//
//go:noescape
func lookUpAVX2(batch *float64, bits *uint64, pieces *[256]numeric.Piece, first uint64, count int) bool
