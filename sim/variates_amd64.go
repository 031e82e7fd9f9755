//go:build !amd64.v3 && !purego

package sim

import (
	"golang.org/x/sys/cpu"

	"github.com/mcvalidate/mcvalidate/internal/numeric"
)

func lookUp(batch *[batchSize]float64, bits *[batchSize]uint64, pieces *[256]numeric.Piece) bool {
	if cpu.X86.HasAVX2 {
		return lookUpAVX2(batch, bits, pieces, firstPiece)
	}
	return lookUpPortable(batch, bits, pieces)
}

// lookUpAVX2 gives the same bits as lookUpPortable, four at a time. With
// GOAMD64=v3 the compiler fuses the portable one's operations, so that build uses it alone.
//
//go:noescape
func lookUpAVX2(batch *[batchSize]float64, bits *[batchSize]uint64, pieces *[256]numeric.Piece, first uint64) bool
