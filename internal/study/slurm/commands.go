package slurm

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/mcvalidate/mcvalidate/internal/words"
)

// Missing names one of Slurm's commands that is not on the path, or is empty.
func Missing() string {
	for _, name := range []string{"sbatch", "squeue", "scancel"} {
		if _, err := exec.LookPath(name); err != nil {
			return name
		}
	}
	return ""
}

// call runs one of Slurm's commands, and returns its output.
func call(ctx context.Context, input, name string, args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, 2*time.Minute)
	defer cancel()
	var stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Stdin, cmd.Stderr, cmd.WaitDelay = strings.NewReader(input), &stderr, time.Second
	cmd.Env = slices.DeleteFunc(os.Environ(), interferes)
	output, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s failed (%w): %s", name, err, words.Line(strings.TrimSpace(stderr.String())))
	}
	return string(output), nil
}

var interfering = []string{
	// These could hide our tasks or their logs from us.
	"SQUEUE_", "SCANCEL_", "SBATCH_WAIT=", "SBATCH_ERROR=", "SBATCH_CLUSTERS=",
	// Where we run inside a job, our tasks would take its cores for their own.
	"SLURM_CPUS_PER_TASK=",
}

func interferes(variable string) bool {
	return slices.ContainsFunc(interfering, func(prefix string) bool { return strings.HasPrefix(variable, prefix) })
}

// A Task is one that Slurm has not finished with.
type Task struct {
	Job, Number int
	Waiting     bool
	Reason      string // for waiting
}

// Queued lists the user's array tasks that work in a folder.
func Queued(ctx context.Context, folder string) ([]Task, error) {
	output, err := call(ctx, "", "squeue", "--me", "--all", "--array", "--noheader", "--format=%F|%K|%T|%r|%Z")
	var tasks []Task
	for line := range strings.SplitSeq(output, "\n") {
		fields := strings.SplitN(line, "|", 5)
		if len(fields) < 5 || fields[4] != folder {
			continue
		}
		job, errJob := strconv.Atoi(fields[0])
		number, errNumber := strconv.Atoi(fields[1])
		if errJob == nil && errNumber == nil {
			tasks = append(tasks, Task{job, number, fields[2] == "PENDING", fields[3]})
		}
	}
	return tasks, err
}

// submit returns the job's id. It is never cut short, lest a job be left that we do not know of.
func (a *Array) submit(ctx context.Context, tasks []int) (string, error) {
	// The script holds the options too, but Slurm ranks its lines below variables such as SBATCH_PARTITION.
	args := slices.Concat([]string{"--parsable"}, a.ownOptions(ranges(tasks)), a.Options)
	output, err := call(context.WithoutCancel(ctx), a.Script(), "sbatch", args...)
	id, _, _ := strings.Cut(strings.TrimSpace(output), ";")
	return words.Line(id), err
}

// cancel ends the array's tasks, and no others.
func (a *Array) cancel(ctx context.Context) error {
	ctx = context.WithoutCancel(ctx)
	tasks, err := Queued(ctx, a.Folder)
	var jobs []string
	for _, task := range tasks {
		if id := strconv.Itoa(task.Job); !slices.Contains(jobs, id) {
			jobs = append(jobs, id)
		}
	}
	if len(jobs) > 0 {
		_, err = call(ctx, "", "scancel", jobs...)
	}
	return err
}

// ranges writes numbers that are in order, as in 1-3,7.
func ranges(numbers []int) string {
	var parts []string
	for len(numbers) > 0 {
		last := 0
		for last+1 < len(numbers) && numbers[last+1] == numbers[last]+1 {
			last++
		}
		part := strconv.Itoa(numbers[0])
		if last > 0 {
			part += "-" + strconv.Itoa(numbers[last])
		}
		parts, numbers = append(parts, part), numbers[last+1:]
	}
	return strings.Join(parts, ",")
}
