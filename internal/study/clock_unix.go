//go:build unix

package study

import (
	"syscall"
	"time"
)

// busyTime is the processor time that this process has used. Unlike the clock
// on the wall, it does not run on while a crowded login node serves others.
func busyTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it fails on bad arguments only
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
