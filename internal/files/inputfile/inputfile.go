// Package inputfile reads a user's file without hanging or filling the memory.
// Its errors leave the file's name to the caller.
package inputfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// Read returns the content of a regular file of at most limit bytes.
func Read(path string, limit int) ([]byte, error) {
	if err := CheckRegular(path); err != nil {
		return nil, err
	}
	return ReadStream(path, limit)
}

// CheckRegular keeps out pipes, devices and the kernel's files of size 0, whose reading may never end.
func CheckRegular(path string) error {
	info, err := os.Stat(path) // before opening, which blocks on a pipe
	switch {
	case err != nil:
		return WithoutPath(err)
	case info.IsDir():
		return errors.New("it is not a regular file but a folder; name a file")
	case !info.Mode().IsRegular():
		return errors.New("it is not a regular file but a device or a pipe; save its content to a file first")
	case info.Size() == 0:
		return errors.New("the file is empty")
	}
	return nil
}

// ReadStream is [Read] for a path that may also be a pipe, which it waits for.
func ReadStream(path string, limit int) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, WithoutPath(err)
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, WithoutPath(err)
	}
	if info.Size() > int64(limit) {
		return nil, TooLarge(limit)
	}
	content := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	_, err = content.ReadFrom(io.LimitReader(file, int64(limit)+1))
	if content.Len() > limit {
		return nil, TooLarge(limit)
	}
	return content.Bytes(), WithoutPath(err)
}

// TooLarge returns the error for a file past a limit in bytes.
func TooLarge(limit int) error {
	return fmt.Errorf("the file is larger than the limit of %d MiB", limit>>20)
}

// WithoutPath is for a message that names the file already.
func WithoutPath(err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		return inner.Err
	}
	return err
}
