package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// A File is a name in a folder, with its content.
type File struct {
	Name    string
	Content []byte
}

// WriteAll replaces files that belong together. It replaces none until all
// are on disk, so a full disk leaves the old ones as they were. The caller
// must have the folder to itself.
func WriteAll(folder string, files ...File) error {
	defer Sweep(folder)
	staged := func(f File) string { return filepath.Join(folder, ".partial-"+f.Name) }
	for _, step := range []func(File) error{
		func(f File) error { return write(staged(f), f.Content) },
		func(f File) error { return os.Rename(staged(f), filepath.Join(folder, f.Name)) },
	} {
		for _, f := range files {
			if err := step(f); err != nil {
				return fmt.Errorf("cannot write %s: %w", filepath.Join(folder, f.Name), Cause(err))
			}
		}
	}
	return nil
}

// Sweep removes what writers left in a folder when they were killed.
func Sweep(folder string) {
	entries, _ := os.ReadDir(folder) // tidying up may fail at no cost
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), ".partial-") {
			_ = os.Remove(filepath.Join(folder, entry.Name()))
		}
	}
}

// Cause takes the paths off an error, for a message that names the file itself.
func Cause(err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		return inner.Err
	}
	if inner, ok := errors.AsType[*os.LinkError](err); ok {
		return inner.Err
	}
	return err
}
