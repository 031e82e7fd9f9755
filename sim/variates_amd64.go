//go:build !purego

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

// lookUpAVX2 gives the same bits as lookUpPortable, four at a time.
//
//go:noescape
func lookUpAVX2(batch *[batchSize]float64, bits *[batchSize]uint64, pieces *[256]numeric.Piece, first uint64) bool
