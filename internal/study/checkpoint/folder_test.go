package checkpoint

import (
	"io/fs"
	"syscall"
	"testing"
)

func TestADiskWithoutLocksIsToldFromOtherFailures(t *testing.T) {
	for errno, want := range map[syscall.Errno]bool{
		syscall.ENOSYS: true, syscall.EOPNOTSUPP: true, syscall.ENOLCK: true, 524: true,
		syscall.EACCES: false, syscall.EIO: false, syscall.ENOSPC: false,
	} {
		if hasNoLocks(errno) != want || hasNoLocks(&fs.PathError{Op: "flock", Err: errno}) != want {
			t.Errorf("%v: want %v", errno, want)
		}
	}
}
