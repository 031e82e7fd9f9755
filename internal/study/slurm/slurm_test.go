//go:build unix

package slurm

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// mock puts shell scripts in the place of Slurm's commands. They run in the
// array's folder, and note their arguments in the file "calls".
func mock(t *testing.T, squeue, sbatch string) *Watch {
	t.Helper()
	folder := t.TempDir()
	for name, body := range map[string]string{"squeue": squeue, "sbatch": sbatch + "\necho '7;cluster'", "scancel": ""} {
		script := "#!/bin/sh\ncd " + quoteShell(folder) + "\necho " + name + ` "$@" >>calls` + "\n" + body + "\n"
		if err := os.WriteFile(filepath.Join(folder, name), []byte(script), 0o755); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("PATH", folder+":"+os.Getenv("PATH"))
	return &Watch{
		Array: Array{Folder: folder, Tasks: 5}, Tries: 3, Pause: time.Microsecond,
		Tell: func(string) {}, Finished: func(task int) bool { return task == 3 },
	}
}

func calls(w *Watch, command string) int {
	noted, _ := os.ReadFile(filepath.Join(w.Folder, "calls"))
	return strings.Count(strings.ReplaceAll(string(noted), w.Folder, ""), command)
}

func TestTriesAreBoundedAndOnlyOurJobsCancelled(t *testing.T) {
	w := mock(t, `echo "7|5|RUNNING|None|$PWD"; echo "8|1|RUNNING|None|$PWD/other"; echo "9|N/A|RUNNING|None|$PWD"`, "")
	log := strings.Repeat("early\n", 5000) + "out of \x1bmemory\n"
	if err := os.WriteFile(filepath.Join(w.Folder, "task-1.log"), []byte(log), 0o666); err != nil {
		t.Fatal(err)
	}
	err := w.Run(t.Context())
	if err == nil || !strings.Contains(err.Error(), "task 1 of 5 failed 3 times") ||
		!strings.Contains(err.Error(), "out of  memory") || len(err.Error()) > 1000 {
		t.Errorf("the error is %v", err)
	}
	if calls(w, "sbatch") != 3 || calls(w, "--array=1-2,4 ") != 3 || calls(w, "scancel 7\n") != 1 {
		t.Errorf("%d submissions and %d cancellations", calls(w, "sbatch"), calls(w, "scancel"))
	}
}

// failing is shell code that makes a command's calls fail, from the first to the last given.
func failing(command string, first, last int, message string) string {
	return fmt.Sprintf("n=$(grep -c ^%s calls); if [ $n -ge %d ] && [ $n -le %d ]; then echo %s >&2; exit 1; fi\n",
		command, first, last, quoteShell(message))
}

const (
	forever = 1000
	down    = "Unable to contact slurm controller (connect failure)"
)

func TestOutagesCostNoTryAndCancelNothing(t *testing.T) {
	// Task 2 runs until the file "done" is there, which the given call of sbatch makes.
	const running = `[ -e done ] || echo "7|2|RUNNING|None|$PWD"`
	const runningOnceSubmitted = "[ -e taken ] || exit 0\n" + running
	finishAt := func(call int) string {
		return fmt.Sprintf("touch taken; [ $(grep -c ^sbatch calls) != %d ] || touch done", call)
	}
	for name, c := range map[string]struct {
		squeue, sbatch string
		submissions    int
	}{
		"sbatch fails for a task that ended early": {runningOnceSubmitted, failing("sbatch", 2, 6, "no") + finishAt(7), 7},
		"sbatch fails at first":                    {"", failing("sbatch", 1, 5, down) + finishAt(6), 6},
		"sbatch fails after a takeover":            {running, failing("sbatch", 1, 5, "no") + finishAt(6), 6},
		"the quota is full while a task runs":      {running, failing("sbatch", 1, 50, "limit") + finishAt(51), 51},
		"squeue fails after the start":             {failing("squeue", 2, 30, "no"), finishAt(1), 1},
		"squeue fails at first":                    {failing("squeue", 1, 5, down), finishAt(1), 1},
	} {
		t.Run(name, func(t *testing.T) {
			w, warnings := mock(t, c.squeue, c.sbatch), 0
			w.Tasks, w.Tries = 2, 2
			w.Tell = func(message string) { warnings += strings.Count(message, "warning") }
			w.Finished = func(int) bool {
				_, err := os.Stat(filepath.Join(w.Folder, "done"))
				return err == nil
			}
			if err := w.Run(t.Context()); err != nil {
				t.Fatal(err)
			}
			if calls(w, "sbatch") != c.submissions || calls(w, "scancel") != 0 || warnings != 1 {
				t.Errorf("%d submissions, %d cancellations and %d warnings", calls(w, "sbatch"), calls(w, "scancel"), warnings)
			}
		})
	}
}

func TestWaitingEnds(t *testing.T) {
	for name, c := range map[string]struct {
		squeue, sbatch, want string
		looks, submissions   int
	}{
		"squeue stays silent": {failing("squeue", 2, forever, down), "", "--resume", 1 + mostFailures, 1},
		"sbatch stays silent": {"", failing("sbatch", 2, forever, down), "--resume", 1 + mostFailures, 1 + mostFailures},
		"there is no cluster": {failing("squeue", 1, forever, "no configuration"), "", "no configuration", 1, 0},
		"an option is wrong":  {"", failing("sbatch", 1, forever, "invalid partition"), "invalid partition", 1, 1},
		"sbatch takes tasks, but its answers are lost": {
			`[ ! -e taken ] || { rm taken; for i in 1 2 4 5; do echo "7|$i|RUNNING|None|$PWD"; done; }`,
			"touch taken\n" + failing("sbatch", 1, forever, "Socket timed out"), "failed 3 times", 8, 3,
		},
	} {
		t.Run(name, func(t *testing.T) {
			w := mock(t, c.squeue, c.sbatch)
			if err := w.Run(t.Context()); err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("the error is %v", err)
			}
			if calls(w, "squeue") != c.looks || calls(w, "sbatch") != c.submissions || calls(w, "scancel") != 0 {
				t.Errorf("%d looks, %d submissions and %d cancellations",
					calls(w, "squeue"), calls(w, "sbatch"), calls(w, "scancel"))
			}
		})
	}
}

func TestAnOutageIsBorneForAQuarterOfAnHour(t *testing.T) {
	var waited time.Duration
	for o := (outage{failures: 1}); !o.tooLong(); o.failures++ {
		waited += o.backoff(500 * time.Millisecond)
	}
	if waited.Truncate(time.Minute) != 15*time.Minute {
		t.Errorf("the pauses add up to %v", waited)
	}
}

func TestOptionsAreArgumentsOfSbatch(t *testing.T) {
	t.Setenv("SBATCH_ACCOUNT", "lab")
	t.Setenv("SLURM_CPUS_PER_TASK", "64")
	w := mock(t, "", `printf '<%s>' "$@" "$SBATCH_ACCOUNT" "$SLURM_CPUS_PER_TASK" >>calls`)
	w.Options = []string{"--partition=short", "--comment=a $b"}
	if _, err := w.submit(t.Context(), []int{1}); err != nil {
		t.Fatal(err)
	}
	if want := "<--open-mode=append><--partition=short><--comment=a $b><lab><>"; calls(w, want) != 1 {
		t.Errorf("sbatch did not get %s", want)
	}
}

func TestParseOption(t *testing.T) {
	for text, want := range map[string]string{
		"partition=short": "--partition=short", "--exclusive": "--exclusive", "wait-all-nodes=1": "--wait-all-nodes=1",
		"": "", "-p short": "", "partition short": "", "comment=a\nrm x": "", "out=x": "", "wait": "",
	} {
		if got, err := ParseOption(text); got != want || (err == nil) != (want != "") {
			t.Errorf("%q gives %q, %v", text, got, err)
		}
	}
}
