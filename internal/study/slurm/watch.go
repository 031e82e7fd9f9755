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
	// Pause is the shortest time between two looks at the queue.
	Pause time.Duration

	tried    map[int]int  // how often Slurm has taken each task
	inFlight map[int]bool // taken, and not yet seen to end
	done     map[int]bool
	refusals outage // of sbatch
	status   string
}

// Run returns when every task is finished. It takes over the folder's tasks that are queued already.
// If ctx ends or a task fails for good, it cancels the rest. An outage of Slurm cancels nothing.
func (w *Watch) Run(ctx context.Context) error {
	w.tried, w.inFlight, w.done = map[int]int{}, map[int]bool{}, map[int]bool{}
	queue, started := Queue{Folder: w.Folder, Pause: w.Pause, Tell: w.Tell}, time.Now()
	for {
		queued, err := queue.Tasks(ctx)
		if ctx.Err() != nil {
			return w.giveUp(ctx, ctx.Err())
		}
		if err != nil {
			return err
		}
		due, err := w.due(queued)
		if err != nil {
			return w.giveUp(ctx, err)
		}
		if len(due) == 0 {
			w.refusals = outage{}
			w.show(queued)
		} else if err := w.offer(ctx, due, queued); err != nil {
			return err
		}
		if len(w.done) == w.Tasks {
			return nil
		}
		// Looking every twentieth of the time so far makes a run at most 5% longer.
		sleep(ctx, max(min(time.Since(started)/20, longestPause*w.Pause), w.refusals.backoff(w.Pause)))
	}
}

func (w *Watch) giveUp(ctx context.Context, cause error) error {
	if err := w.cancel(ctx); err != nil {
		w.Tell(fmt.Sprintf("warning: tasks may still be running: %v", err))
	}
	return cause
}

// due returns the tasks that are neither queued nor finished. It fails if one has had all its tries.
func (w *Watch) due(queued []Task) ([]int, error) {
	inQueue := map[int]bool{}
	for _, task := range queued {
		inQueue[task.Number] = true
		w.taken(task.Number) // from an earlier submitter, or from an sbatch whose answer was lost
	}
	var due []int
	for task := 1; task <= w.Tasks; task++ {
		switch {
		case w.done[task] || inQueue[task]:
		case w.Finished(task):
			w.done[task] = true
		case w.tried[task] >= w.Tries:
			return nil, fmt.Errorf("task %d of %d failed %s. %s\n%s",
				task, w.Tasks, words.Count(w.tried[task], "time"), w.logTail(task), howToResume)
		default:
			if w.inFlight[task] {
				w.Tell(fmt.Sprintf("Slurm: task %d ended early, and resumes as try %d of %d",
					task, w.tried[task]+1, w.Tries))
			}
			w.inFlight[task] = false
			due = append(due, task)
		}
	}
	return due, nil
}

const howToResume = "The work so far is saved; add --resume to go on from it"

// taken charges a task one try for each time that it enters the queue.
func (w *Watch) taken(task int) {
	if !w.inFlight[task] {
		w.inFlight[task] = true
		w.tried[task]++
	}
}

// offer submits tasks. A refusal is an error only if waiting is of no use, and so never while others
// are queued: they may be what fills the user's quota.
func (w *Watch) offer(ctx context.Context, due []int, queued []Task) error {
	id, err := w.submit(ctx, due)
	if err == nil {
		w.refusals = outage{}
		for _, task := range due {
			w.taken(task)
		}
		w.Tell(fmt.Sprintf("Slurm: submitted %s as job %s", words.Count(len(due), "task"), id))
		return nil
	}
	if len(w.tried) == 0 && !unreachable.MatchString(err.Error()) {
		return err // Slurm has never taken these options, so they are the likely cause
	}
	w.refusals.note(err, w.Tell)
	if w.refusals.tooLong() && len(queued) == 0 {
		return fmt.Errorf("%w\n%s", err, howToResume)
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
		return fmt.Sprintf("It wrote no log, so it never started: it was cancelled, or the nodes cannot reach %s.",
			words.Line(w.Folder))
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
