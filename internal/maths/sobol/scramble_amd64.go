//go:build !purego

package sobol

import "golang.org/x/sys/cpu"

func scramble(fractions []uint64, runs []Run, keys []Key, turn int) {
	if cpu.X86.HasAVX2 && len(runs) > 0 {
		scrambleAVX2(&fractions[0], &runs[0], &keys[0], len(runs), turn)
	} else {
		scramblePortable(fractions, runs, keys, turn)
	}
}

// scrambleAVX2 gives the same bits as scramblePortable, eight at a time.
//
//go:noescape
func scrambleAVX2(fractions *uint64, runs *Run, keys *Key, count, turn int)
