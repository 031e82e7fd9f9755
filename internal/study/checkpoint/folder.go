package checkpoint

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/gofrs/flock"

	"github.com/mcvalidate/mcvalidate/internal/files/atomicfile"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

const (
	// TasksName is the folder beside a checkpoint where a cluster's tasks keep theirs.
	TasksName   = "checkpoint.tasks"
	asidePrefix = "unfinished-"
	lockName    = ".mcvalidate.lock"
)

// A Folder is an output folder that this process has to itself.
type Folder struct {
	Path string
	lock *flock.Flock
	tell func(message string)
}

// Lock makes a folder if need be, and takes it until [Folder.Unlock] or the
// end of the process. tell gets what the user should know about the work in it.
func Lock(path string, tell func(message string)) (*Folder, error) {
	path = filepath.Clean(path)
	lock := flock.New(filepath.Join(path, lockName), flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
	f := &Folder{Path: path, tell: tell, lock: lock}
	if err := f.checkWritable(); err != nil {
		return nil, fmt.Errorf("cannot write into %s: %w", words.Line(path), atomicfile.Cause(err))
	}
	switch locked, err := f.lock.TryLock(); {
	case hasNoLocks(err):
		tell(fmt.Sprintf("warning: the disk of %s has no locks, so see to it that no other run uses the folder",
			words.Line(path)))
	case err != nil:
		return nil, fmt.Errorf("cannot lock %s: %w", words.Line(path), atomicfile.Cause(err))
	case !locked || !f.holdsCurrentFile():
		return nil, fmt.Errorf("%s is in use by another run; wait for it, or give another --out", words.Line(path))
	}
	atomicfile.Sweep(path)
	return f, nil
}

// hasNoLocks reports whether an error of locking says that the file system offers none.
func hasNoLocks(err error) bool {
	// Linux's own ENOTSUPP has no name outside the kernel, but network file systems let it out.
	const kernelNotSupported = syscall.Errno(524)
	return errors.Is(err, errors.ErrUnsupported) || errors.Is(err, kernelNotSupported) ||
		errors.Is(err, syscall.ENOLCK) // NFS without its lock daemon
}

func (f *Folder) checkWritable() error {
	if err := os.MkdirAll(f.Path, 0o777); err != nil {
		return err
	}
	for _, name := range []string{lockName, TasksName} {
		if info, err := os.Lstat(filepath.Join(f.Path, name)); err == nil && info.Mode()&fs.ModeType&^fs.ModeDir != 0 {
			return fmt.Errorf("%s is a link or a special file; remove it", name)
		}
	}
	probe, err := os.CreateTemp(f.Path, ".partial-")
	if err == nil {
		err = probe.Close()
		_ = os.Remove(probe.Name()) // another run may have swept it away
	}
	return err
}

// holdsCurrentFile is false if the last owner removed the lock's file just as we opened it.
func (f *Folder) holdsCurrentFile() bool {
	held, errHeld := f.lock.Stat()
	current, errCurrent := os.Stat(f.lock.Path())
	return errHeld == nil && errCurrent == nil && os.SameFile(held, current)
}

// Unlock gives the folder up, and leaves no trace of the lock.
func (f *Folder) Unlock() {
	err := os.Remove(f.lock.Path())
	_ = f.lock.Unlock() // the lock ends with the process at the latest
	if err != nil {
		_ = os.Remove(f.lock.Path()) // Windows removes no open file
	}
}

// setAside moves the folder's checkpoints into a new folder within it, and returns that.
func (f *Folder) setAside() (string, error) {
	var aside string
	err := fs.ErrExist
	for n := 1; errors.Is(err, fs.ErrExist); n++ {
		aside = filepath.Join(f.Path, fmt.Sprint(asidePrefix, n))
		err = os.Mkdir(aside, 0o777)
	}
	if err != nil {
		return "", err
	}
	for _, name := range []string{TasksName, FileName} {
		err := os.Rename(filepath.Join(f.Path, name), filepath.Join(aside, name))
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return "", err
		}
	}
	return aside, nil
}

// removeCheckpoints leaves all else in the folder.
func (f *Folder) removeCheckpoints() error {
	return errors.Join(os.RemoveAll(filepath.Join(f.Path, TasksName)), os.Remove(filepath.Join(f.Path, FileName)))
}

// subfolders lists those with a prefix, and follows no link.
func subfolders(folder, prefix string) (paths []string) {
	entries, _ := os.ReadDir(folder) // a folder that is not there has none
	for _, entry := range entries {
		if entry.IsDir() && strings.HasPrefix(entry.Name(), prefix) {
			paths = append(paths, filepath.Join(folder, entry.Name()))
		}
	}
	return paths
}

func taskFolders(folder string) []string { return subfolders(filepath.Join(folder, TasksName), "") }
