package sim

import (
	"crypto/sha512"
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

// A generator is the bit stream of one source of chance in one block. Each step
// of a PCG waits for the one before, so four take turns and overlap.
type generator struct{ lanes [4]rand.PCGSource }

// reset hashes the address into all 128 bits of each state. Seeds that differ by
// a small number would give related streams.
func (g *generator) reset(at address, source int) {
	var room [96]byte
	key := binary.LittleEndian.AppendUint64(room[:0], at.seed)
	key = binary.LittleEndian.AppendUint64(key, uint64(at.block))
	key = binary.LittleEndian.AppendUint64(key, uint64(source))
	states := sha512.Sum512(append(key, at.name...))
	for i := range g.lanes {
		_ = g.lanes[i].UnmarshalBinary(states[16*i:]) // fails only on fewer than 16 bytes
	}
}

func (g *generator) fill(bits *[batchSize]uint64) {
	for i := 0; i <= batchSize-4; i += 4 {
		bits[i] = g.lanes[0].Uint64()
		bits[i+1] = g.lanes[1].Uint64()
		bits[i+2] = g.lanes[2].Uint64()
		bits[i+3] = g.lanes[3].Uint64()
	}
}
