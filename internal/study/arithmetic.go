package study

import (
	"fmt"
	"hash/crc32"
	"math"
	"runtime"
	"sync"
)

// Arithmetic names how this program rounds on this processor. Fused
// multiply-adds and the library's functions differ in the last bits between
// processors and builds, so the name holds a checksum of some of their results.
func Arithmetic() string { return arithmetic() }

var arithmetic = sync.OnceValue(func() string {
	sum := crc32.NewIEEE()
	for i := range 2000 {
		x := float64(i+1) / 97
		logGamma, _ := math.Lgamma(x)
		fmt.Fprintln(sum, math.Exp(x), math.Log(x), math.Pow(x, 0.37), math.Log1p(x), math.Expm1(-x), math.Erfc(x/5),
			math.Sin(x), math.Atan(x), math.Hypot(x, 3), logGamma, x*x+0.1)
	}
	return fmt.Sprintf("%s-%08x", runtime.GOARCH, sum.Sum32())
})
