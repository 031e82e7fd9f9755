package sim

import (
	"crypto/sha256"
	"encoding/binary"

	"golang.org/x/exp/rand" //nolint:staticcheck // deprecated but frozen; a known-answer test guards the stream
)

// An address names one block of random numbers. Parameters are no part of it,
// so neighbouring points share their numbers.
type address struct {
	name  string
	seed  uint64
	block int64
}

// A generator is the bit stream of one source of chance in one block.
type generator struct{ pcg rand.PCGSource }

// reset hashes the address into all 128 bits of the state. Seeds that differ by
// a small number would give related streams.
func (g *generator) reset(at address, source int) {
	var room [96]byte
	key := binary.LittleEndian.AppendUint64(room[:0], at.seed)
	key = binary.LittleEndian.AppendUint64(key, uint64(at.block))
	key = binary.LittleEndian.AppendUint64(key, uint64(source))
	state := sha256.Sum256(append(key, at.name...))
	_ = g.pcg.UnmarshalBinary(state[:16]) // fails only on fewer than 16 bytes
}

func (g *generator) fill(bits *[batchSize]uint64) {
	pcg := g.pcg
	for i := range bits {
		bits[i] = pcg.Uint64()
	}
	g.pcg = pcg
}
