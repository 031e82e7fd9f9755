//go:build !unix

package study

import "time"

// busyTime falls back on the clock on the wall. Only its differences count.
func busyTime() time.Duration { return time.Duration(time.Now().UnixNano()) }
