package slurm

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A Watch sees an array through. Slurm schedules; the watch only submits again
// what left the queue unfinished.
type Watch struct {
	Array
	// Tries is how often one task may be submitted.
	Tries int
	// Finished reports whether a task's work is on disk. Exit codes would need accounting.
	Finished func(task int) bool
	Tell     func(message string)
	// Pause is the shortest time between two looks at the queue. They grow to 60 times that.
	Pause time.Duration

	tried  map[int]int
	done   map[int]bool
	status string
}

// Run returns when every task is finished. It takes over the folder's tasks
// that are queued already. If ctx ends or a task fails for good, it cancels the rest.
func (w *Watch) Run(ctx context.Context) error {
	const mostSilences = 10
	w.tried, w.done = map[int]int{}, map[int]bool{}
	for started, silences := time.Now(), 0; ; {
		queued, err := Queued(ctx, w.Folder)
		switch {
		case ctx.Err() != nil:
			return w.giveUp(ctx, ctx.Err())
		case err == nil:
			silences = 0
			if err := w.advance(ctx, queued); err != nil {
				return w.giveUp(ctx, err)
			}
			if len(w.done) == w.Tasks {
				return nil
			}
		case len(w.tried) == 0:
			return err
		default: // a busy controller fails to answer now and then
			if silences++; silences == mostSilences {
				return fmt.Errorf("%w\nThe tasks go on; add --resume to pick them up", err)
			}
		}
		select {
		case <-ctx.Done():
		case <-time.After(min(max(time.Since(started)/20, w.Pause), 60*w.Pause)):
		}
	}
}

func (w *Watch) giveUp(ctx context.Context, cause error) error {
	if err := w.cancel(ctx); err != nil {
		w.Tell(fmt.Sprintf("warning: tasks may still be running: %v", err))
	}
	return cause
}

// advance submits the tasks that are neither queued nor finished.
func (w *Watch) advance(ctx context.Context, queued []Task) error {
	inQueue := map[int]bool{}
	for _, task := range queued {
		inQueue[task.Number], w.tried[task.Number] = true, max(w.tried[task.Number], 1)
	}
	var due []int
	for task := 1; task <= w.Tasks; task++ {
		switch {
		case w.done[task] || inQueue[task]:
		case w.Finished(task):
			w.done[task] = true
		case w.tried[task] >= w.Tries:
			return fmt.Errorf("task %d of %d failed %s. %s\nThe work so far is saved; add --resume to go on from it",
				task, w.Tasks, words.Count(w.tried[task], "time"), w.logTail(task))
		default:
			if w.tried[task]++; w.tried[task] > 1 {
				w.Tell(fmt.Sprintf("Slurm: task %d ended early, and resumes as try %d of %d", task, w.tried[task], w.Tries))
			}
			due = append(due, task)
		}
	}
	if len(due) == 0 {
		w.show(queued)
		return nil
	}
	id, err := w.submit(ctx, due)
	switch {
	case err == nil:
		w.Tell(fmt.Sprintf("Slurm: submitted %s as job %s", words.Count(len(due), "task"), id))
	case w.tried[due[0]] == 1:
		return err
	default: // the script was taken before, so this may pass; it costs a try
		w.Tell("warning: " + err.Error())
	}
	return nil
}

// show tells how the tasks stand, if that has changed.
func (w *Watch) show(queued []Task) {
	waiting, reason := 0, ""
	for _, task := range queued {
		if task.Waiting {
			waiting++
			if task.Reason != "None" {
				reason = " (" + words.Line(task.Reason) + ")"
			}
		}
	}
	status := fmt.Sprintf("Slurm: %d of %s done, %d running, %d waiting%s",
		len(w.done), words.Count(w.Tasks, "task"), len(queued)-waiting, waiting, reason)
	if status != w.status {
		w.status = status
		w.Tell(status)
	}
}

func (w *Watch) logTail(task int) string {
	const mostBytes, mostLines = 8 << 10, 20
	path := filepath.Join(w.Folder, logName(strconv.Itoa(task)))
	file, err := os.Open(path)
	if err != nil {
		return fmt.Sprintf("It wrote no log, so it never started: it was cancelled, or the nodes cannot reach %s.", words.Line(w.Folder))
	}
	defer file.Close()
	_, _ = file.Seek(-mostBytes, io.SeekEnd) // a shorter file is read from its start
	end, _ := io.ReadAll(io.LimitReader(file, mostBytes))
	lines := strings.Split(strings.TrimSpace(string(end)), "\n")
	tail := fmt.Sprintf("Its log, %s, ends:", words.Line(path))
	for _, line := range lines[max(len(lines)-mostLines, 0):] {
		tail += "\n  " + words.Line(line)
	}
	return tail
}
