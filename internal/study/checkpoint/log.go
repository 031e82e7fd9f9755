package checkpoint

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/mcvalidate/mcvalidate/internal/files/atomicfile"
	"github.com/mcvalidate/mcvalidate/internal/study"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A log keeps a checkpoint up to date. It appends the jobs that have moved,
// and writes the file anew only when most of it is out of date.
type log struct {
	path   string
	header *Header

	mutex sync.Mutex
	moved map[int]study.Progress // since the last save

	saved       []study.Progress
	lineBytes   []int // of each job's latest record
	size, stale int
	torn        bool // a failed write may have left half a line
}

func newLog(path string, header *Header, progress []study.Progress) (*log, error) {
	l := &log{
		path: path, header: header, moved: map[int]study.Progress{},
		saved: slices.Clone(progress), lineBytes: make([]int, len(progress)),
	}
	return l, l.rewrite()
}

// note may be called by several goroutines at once, and never waits for the disk.
func (l *log) note(job int, p study.Progress) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.moved[job] = p
}

// keepSaving saves until it is stopped or fails. Pauses grow with the run, so
// that a short one loses little and a long one spares a shared disk.
func (l *log) keepSaving(stop <-chan struct{}) error {
	for started := time.Now(); ; {
		select {
		case <-stop:
			return nil
		case <-time.After(min(max(time.Since(started)/50, time.Second), 5*time.Second)):
		}
		if err := l.save(); err != nil {
			return err
		}
	}
}

func (l *log) save() error {
	const harmlessBytes = 1 << 20 // stale records up to this size are not worth a rewrite
	l.mutex.Lock()
	moved := l.moved
	l.moved = map[int]study.Progress{}
	l.mutex.Unlock()
	for job, p := range moved {
		l.saved[job] = p
		l.stale += l.lineBytes[job]
	}
	var err error
	switch {
	case l.torn || l.stale > max(l.size/2, harmlessBytes):
		err = l.rewrite()
	case len(moved) > 0:
		err = l.extend(slices.Sorted(maps.Keys(moved)))
	}
	l.torn = err != nil
	return err
}

func (l *log) rewrite() error {
	var begun []int
	for job, p := range l.saved {
		if p.Ahead(study.Progress{}) {
			begun = append(begun, job)
		}
	}
	lines, err := appendLine(nil, l.header)
	if err == nil {
		lines, err = l.appendRecords(lines, begun)
	}
	if err != nil {
		return err
	}
	l.size, l.stale = len(lines), 0
	return atomicfile.Write(l.path, lines)
}

// extend closes the file each time, which is when a network disk shows it to other machines.
func (l *log) extend(jobs []int) error {
	lines, err := l.appendRecords(nil, jobs)
	if err != nil {
		return err
	}
	l.size += len(lines)
	file, err := os.OpenFile(l.path, os.O_WRONLY|os.O_APPEND, 0)
	if err == nil {
		_, err = file.Write(lines)
		err = errors.Join(err, file.Sync(), file.Close())
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", words.Line(l.path), atomicfile.Cause(err))
	}
	return nil
}

func (l *log) appendRecords(lines []byte, jobs []int) (_ []byte, err error) {
	for _, job := range jobs {
		before := len(lines)
		if lines, err = appendLine(lines, record{l.header.ID, job, l.saved[job]}); err != nil {
			return nil, err
		}
		l.lineBytes[job] = len(lines) - before
	}
	return lines, nil
}
