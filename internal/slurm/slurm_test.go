//go:build unix

package slurm

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// mock puts shell scripts in the place of Slurm's commands. They run in the
// array's folder, and note their arguments in the file "calls".
func mock(t *testing.T, squeue string) *Watch {
	t.Helper()
	folder := t.TempDir()
	for name, body := range map[string]string{"squeue": squeue, "sbatch": "echo '7;cluster'", "scancel": ""} {
		script := "#!/bin/sh\ncd " + quoteShell(folder) + "\necho " + name + ` "$@" >>calls` + "\n" + body + "\n"
		if err := os.WriteFile(filepath.Join(folder, name), []byte(script), 0o755); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("PATH", folder+":"+os.Getenv("PATH"))
	return &Watch{
		Array: Array{Folder: folder, Tasks: 5}, Tries: 3, Pause: time.Millisecond,
		Tell: func(string) {}, Finished: func(task int) bool { return task == 3 },
	}
}

func calls(w *Watch, command string) int {
	noted, _ := os.ReadFile(filepath.Join(w.Folder, "calls"))
	return strings.Count(string(noted), command)
}

func TestTriesAreBoundedAndOnlyOurJobsCancelled(t *testing.T) {
	w := mock(t, `echo "7|5|RUNNING|None|$PWD"; echo "8|1|RUNNING|None|$PWD/other"; echo "9|N/A|RUNNING|None|$PWD"`)
	if err := os.WriteFile(filepath.Join(w.Folder, "task-1.log"), []byte(strings.Repeat("early\n", 5000)+"out of \x1bmemory\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	err := w.Run(t.Context())
	if err == nil || !strings.Contains(err.Error(), "task 1 of 5 failed 3 times") || !strings.Contains(err.Error(), "out of  memory") || len(err.Error()) > 1000 {
		t.Errorf("the error is %v", err)
	}
	if calls(w, "sbatch") != 3 || calls(w, "--array=1-2,4\n") != 3 || calls(w, "scancel 7\n") != 1 {
		t.Errorf("%d submissions and %d cancellations", calls(w, "sbatch"), calls(w, "scancel"))
	}
}

func TestASilentControllerIsNotTakenForAnEmptyQueue(t *testing.T) {
	w := mock(t, `if grep -q sbatch calls; then echo timed out >&2; exit 1; fi`)
	if err := w.Run(t.Context()); err == nil || !strings.Contains(err.Error(), "timed out") {
		t.Errorf("the error is %v", err)
	}
	if calls(w, "sbatch") != 1 || calls(w, "scancel") != 0 || calls(w, "squeue") != 11 {
		t.Errorf("%d submissions, %d cancellations and %d looks", calls(w, "sbatch"), calls(w, "scancel"), calls(w, "squeue"))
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
