// Package sobol makes Sobol' points with nested scrambling (Owen 1995). It is written here because
// gonum has Halton points only.
package sobol

import (
	"math/bits"
	"sync"
)

const (
	// Dimensions is how many coordinates a point has.
	Dimensions = 64
	// EvenDimensions come first. They put at most two of 2^m points into a binary box of volume 2^−(m+1).
	EvenDimensions = 5
	// RunLength points are made at a time.
	RunLength = 16
	// Runs is how many runs the sequence has.
	Runs = 1 << indexBits / RunLength

	indexBits = 24
)

// A Run holds one coordinate of consecutive points. The first binary digit of each is its lowest bit,
// so that a product carries from earlier digits to later ones.
type Run [RunLength]uint32

// directions follow from the recurrence of Bratley and Fox (1988).
var directions = sync.OnceValue(func() *[Dimensions][indexBits]uint32 {
	var all [Dimensions][indexBits]uint32
	for i := range indexBits {
		all[0][i] = 1 << i
	}
	for d, row := range joeKuo {
		v, degree := &all[d+1], len(row.initial)
		for i, m := range row.initial {
			v[i] = bits.Reverse32(m << (31 - i))
		}
		for i := degree; i < indexBits; i++ {
			v[i] = v[i-degree] << degree
			for back := 1; back <= degree; back++ {
				v[i] ^= v[i-back] * (row.polynomial >> (degree - back) & 1)
			}
		}
	}
	return &all
})

// NewRun returns a coordinate of the run with the given number, which is below [Runs].
func NewRun(dimension, number int) (run Run) {
	v := &directions()[dimension]
	for index := uint(number * RunLength); index != 0; index &= index - 1 {
		run[0] ^= v[bits.TrailingZeros(index)]
	}
	for i := uint(1); i < RunLength; i++ {
		run[i] = run[i&(i-1)] ^ v[bits.TrailingZeros(i)]
	}
	return run
}
