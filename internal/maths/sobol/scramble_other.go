//go:build !amd64 || purego

package sobol

func scramble(fractions []uint64, runs []Run, keys []Key, turn int) {
	scramblePortable(fractions, runs, keys, turn)
}
