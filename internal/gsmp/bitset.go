package gsmp

import "math/bits"

// A bitset is a set of small numbers that gives up its least one first. Most
// systems need only its first word. The later members lie in a tree: each level
// has a bit for each word of the level before that is not 0, and so has the top.
type bitset struct {
	first, top uint64
	levels     [][]uint64
}

func newBitset(size int) (b bitset) {
	for size > 64 {
		size = (size + 63) / 64
		b.levels = append(b.levels, make([]uint64, size))
	}
	return b
}

func bit(i int) uint64 { return 1 << uint(i&63) }

func (b *bitset) empty() bool { return b.first|b.top == 0 }

func (b *bitset) add(i int) {
	if i < 64 {
		b.first |= bit(i)
		return
	}
	b.addLater(i)
}

func (b *bitset) addLater(i int) {
	for _, words := range b.levels {
		words[i>>6] |= bit(i)
		i >>= 6
	}
	b.top |= bit(i)
}

func (b *bitset) remove(i int) {
	gone := bit(i)
	if i < 64 {
		b.first &^= gone
		return
	}
	for _, words := range b.levels {
		i >>= 6
		rest := words[i] &^ gone
		words[i], gone = rest, bit(i)
		if rest != 0 {
			gone = 0
		}
	}
	b.top &^= gone
}

// pop takes out the least member of a set that is not empty.
func (b *bitset) pop() int {
	if b.first == 0 {
		return b.popLater()
	}
	i := bits.TrailingZeros64(b.first)
	b.first &= b.first - 1
	return i
}

func (b *bitset) popLater() int {
	i := b.least()
	b.remove(i)
	return i
}

// least takes a set that is not empty.
func (b *bitset) least() int {
	if b.first != 0 {
		return bits.TrailingZeros64(b.first)
	}
	i := bits.TrailingZeros64(b.top)
	for level := len(b.levels) - 1; level >= 0; level-- {
		i = i<<6 + bits.TrailingZeros64(b.levels[level][i])
	}
	return i
}

// fill adds all numbers below a size.
func (b *bitset) fill(size int) {
	b.first = 1<<uint(min(size, 64)) - 1
	for i := 64; i < size; i++ {
		b.addLater(i)
	}
}

func (b *bitset) clear() {
	b.first = 0
	for b.top != 0 {
		b.popLater()
	}
}
