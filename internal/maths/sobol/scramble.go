package sobol

import "math/bits"

// A Key picks one scrambling of one coordinate. The vector kernel relies on its layout.
type Key struct {
	factors, terms [2]uint32
	shift          uint64
}

// NewKey makes a key of random bits.
func NewKey(a, b, c uint64) Key {
	return Key{[2]uint32{uint32(a) | 1, uint32(a>>32) | 1}, [2]uint32{uint32(b), uint32(b >> 32)}, c}
}

// Any even numbers would keep the nesting. These are Laine and Karras's (2011).
const mixA, mixB, mixC = 0x6c50b47c, 0xb82f1e52, 0xc7afe638

// flip changes each digit by a hash of those before it, as Burley (2020) does. A random odd factor and a
// random term alone give every pair of points the law that Owen's scrambling gives it, and so the same
// variance. The other steps break up their linearity, which would give the error heavy tails.
func (k *Key) flip(x uint32) uint32 {
	x = x*k.factors[0] + k.terms[0]
	x ^= x * mixA
	x = x*k.factors[1] + k.terms[1]
	x ^= x * mixB
	return x ^ x*mixC
}

// Scramble writes each run, under its key, as [RunLength] binary fractions of 64 bits. Whatever the
// point, a fraction is exactly uniform over the keys, down to its last bit. With turn = 1 the first digit
// comes last, and with 0 it does not.
func Scramble(fractions []uint64, runs []Run, keys []Key, turn int) {
	scramble(fractions[:len(runs)*RunLength], runs, keys[:len(runs)], turn)
}

func scramblePortable(fractions []uint64, runs []Run, keys []Key, turn int) {
	for i := range runs {
		key, out := &keys[i], (*[RunLength]uint64)(fractions[i*RunLength:])
		for j, x := range &runs[i] {
			out[j] = bits.RotateLeft64(uint64(bits.Reverse32(key.flip(x)))<<32, turn) ^ key.shift
		}
	}
}
