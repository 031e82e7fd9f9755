//go:build unix

package cli_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/mcvalidate/mcvalidate/internal/study/slurm"
)

func needSlurm(t *testing.T) {
	t.Helper()
	skipWithoutSlurm(t)
	t.Parallel()
}

func skipWithoutSlurm(t *testing.T) {
	t.Helper()
	if os.Getenv("MCVALIDATE_TEST_SLURM") == "" {
		t.Skip("no test cluster is up; run the tests under scripts/slurm.sh")
	}
}

func slurmSays(t *testing.T, name string, args ...string) string {
	t.Helper()
	output, err := exec.Command(name, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v: %s", name, err, output)
	}
	return strings.TrimSpace(string(output))
}

func queuedIn(t *testing.T, out string) []slurm.Task {
	t.Helper()
	tasks, err := slurm.Queued(t.Context(), filepath.Join(out, "checkpoint.tasks"))
	if err != nil {
		t.Fatal(err)
	}
	return tasks
}

// firstTask waits until task 1, which is dealt the long point, has begun. It returns its id and folder.
func firstTask(t *testing.T, out string, tasks int) (id, folder string) {
	t.Helper()
	folder = filepath.Join(out, "checkpoint.tasks", "1-of-"+strconv.Itoa(tasks))
	eventually(t, "task 1", func() bool { return checkpointIn(folder) != "" })
	return strconv.Itoa(queuedIn(t, out)[0].Job) + "_1", folder
}

func TestSlurmGivesTheSameBytesThoughATaskIsKilled(t *testing.T) {
	needSlurm(t)
	const name, budget = `a "b" 'c' $HOME \ #d`, "--max-replications=1.5e8"
	out, whole := filepath.Join(t.TempDir(), "it's \"$(x)\" `y` 5%j #|"), t.TempDir()
	flags := []string{"--slurm=3", budget, "--only=long", "--only=sweep", "--sbatch=time=5", "--sbatch=job-name=" + name}
	p := runLong(t, out, flags...)
	id, folder := firstTask(t, out, 3)
	if got := slurmSays(t, "squeue", "--noheader", "--format=%l %j", "--jobs="+id); got != "5:00 "+name {
		t.Errorf("the time limit and name are %q", got)
	}
	eventually(t, "a sample", func() bool { return strings.Contains(checkpointIn(folder), `"sample"`) })
	slurmSays(t, "scancel", "--full", "--signal=KILL", id)
	eventually(t, "the task to resume", func() bool {
		log, _ := os.ReadFile(filepath.Join(folder, "..", "task-1.log")) // empty until it is there
		return strings.Contains(string(log), "replications under way")
	})
	p.expect(longStudyCode, "task 1 ended early")
	runLong(t, whole, "--workers=2", budget, "--only=long", "--only=sweep").expect(longStudyCode)
	expectFinished(t, out, resultsIn(t, whole))
}

func TestSlurmRunOutlivesItsSubmitter(t *testing.T) {
	needSlurm(t)
	out, flags := t.TempDir(), []string{"--slurm=2", "--sbatch=hold"}
	p := runLong(t, out, flags...)
	eventually(t, "the tasks", func() bool { return len(queuedIn(t, out)) == 2 })
	p.signal(syscall.SIGKILL).expect(-1)
	job := strconv.Itoa(queuedIn(t, out)[0].Job)
	runLong(t, out).expect(2, "in use by Slurm job "+job)

	p = runLong(t, out, append(flags, "--resume")...)
	eventually(t, "the new submitter", func() bool {
		_, err := os.Stat(filepath.Join(out, ".mcvalidate.lock"))
		return err == nil
	})
	slurmSays(t, "scontrol", "release", job)
	if p.expect(longStudyCode); strings.Contains(p.stderr.String(), "submitted") {
		t.Errorf("tasks were submitted twice:\n%s", &p.stderr)
	}
	expectFinished(t, out, wholeResults(t))
}

func TestInterruptCancelsOnlyOurJobs(t *testing.T) {
	needSlurm(t)
	out := t.TempDir()
	other := slurmSays(t, "sbatch", "--parsable", "--hold", "--array=1",
		"--job-name=mcvalidate", "--chdir="+out, "--wrap=true")
	p := runLong(t, out, "--slurm=1", endless, "--only=long")
	_, folder := firstTask(t, out, 1)
	p.signal(syscall.SIGINT).expect(130)
	eventually(t, "our tasks to end", func() bool { return len(queuedIn(t, out)) == 0 })
	if state := slurmSays(t, "squeue", "--noheader", "--format=%T", "--jobs="+other); state != "PENDING" {
		t.Errorf("the other job is %q", state)
	}
	if !strings.Contains(checkpointIn(folder), `"sample"`) {
		t.Error("the cancelled task saved nothing")
	}
}

func TestSlurmFailuresAreShown(t *testing.T) {
	needSlurm(t)
	out := t.TempDir()
	runLong(t, out, "--slurm=1", "--sbatch=partition=nowhere").expect(2, "invalid partition")
	// A file in the place of its folder makes the task fail each time.
	if err := os.WriteFile(filepath.Join(out, "checkpoint.tasks", "1-of-1"), nil, 0o666); err != nil {
		t.Fatal(err)
	}
	runLong(t, out, "--slurm=1", "--resume", "--tries=2").
		expect(2, "task 1 of 1 failed 2 times", "task-1.log", "cannot write into")
}

func TestFlagsOutrankSlurmsVariables(t *testing.T) {
	skipWithoutSlurm(t)
	for name, value := range map[string]string{
		"PARTITION": "nowhere", "TIMELIMIT": "9", "JOB_NAME": "kept", "ARRAY_INX": "5-7", "OUTPUT": os.DevNull,
	} {
		t.Setenv("SBATCH_"+name, value)
	}
	out := t.TempDir()
	p := runLong(t, out, "--slurm=1", "--sbatch=hold", "--sbatch=partition=test", "--sbatch=time=5")
	eventually(t, "the task", func() bool { return len(queuedIn(t, out)) == 1 })
	job := slurmSays(t, "scontrol", "show", "job", strconv.Itoa(queuedIn(t, out)[0].Job))
	for _, want := range []string{"Partition=test", "TimeLimit=00:05:00", "JobName=kept", "ArrayTaskId=1 ", "/task-"} {
		if !strings.Contains(job, want) {
			t.Errorf("the job lacks %s:\n%s", want, job)
		}
	}
	p.signal(syscall.SIGINT).expect(130)
}
