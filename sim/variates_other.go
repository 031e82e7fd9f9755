//go:build !amd64 || amd64.v3 || purego

package sim

import "github.com/mcvalidate/mcvalidate/internal/maths/numeric"

func lookUp(batch []float64, bits []uint64, pieces *[256]numeric.Piece) bool {
	return lookUpPortable(batch, bits, pieces)
}
