//go:build unix

package cli_test

import (
	"bytes"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

const (
	longStudy = "testdata/long.yaml"
	// endless makes the long point outlast any test.
	endless = "--max-replications=1e14"
	// longStudyCode is its exit code: the long point is inconclusive.
	longStudyCode = 3
)

// A process is the program at work.
type process struct {
	*exec.Cmd
	t              *testing.T
	stdout, stderr bytes.Buffer
	ended          chan struct{}
}

func launch(t *testing.T, name string, args ...string) *process {
	t.Helper()
	p := &process{Cmd: exec.CommandContext(t.Context(), name, args...), t: t, ended: make(chan struct{})}
	p.Stdout, p.Stderr = &p.stdout, &p.stderr
	if err := p.Start(); err != nil {
		t.Fatal(err)
	}
	go func() {
		_ = p.Wait() // ProcessState tells all
		close(p.ended)
	}()
	return p
}

func runLong(t *testing.T, out string, flags ...string) *process {
	t.Helper()
	return launch(t, "mcvalidate", append([]string{"run", longStudy, "--workers=1", "--out", out}, flags...)...)
}

func (p *process) signal(s syscall.Signal) *process {
	_ = p.Process.Signal(s) // it may have ended, which expect would show
	return p
}

// expect waits for the exit code, which is -1 after SIGKILL, and for phrases on stderr.
func (p *process) expect(code int, phrases ...string) {
	p.t.Helper()
	<-p.ended
	missing := slices.ContainsFunc(phrases, func(phrase string) bool {
		return !strings.Contains(p.stderr.String(), phrase)
	})
	if p.ProcessState.ExitCode() != code || missing {
		p.t.Fatalf("%v: %v, want code %d and %q in:\n%s", p.Args, p.ProcessState, code, phrases, &p.stderr)
	}
}

// crawl lets the process work a fraction of the time until done is true, so
// that saves come round while little work is done, however fast the machine.
func (p *process) crawl(done func() bool) {
	for !done() {
		select {
		case <-p.ended:
			return
		case <-time.After(15 * time.Millisecond):
		}
		p.signal(syscall.SIGSTOP)
		time.Sleep(85 * time.Millisecond)
		p.signal(syscall.SIGCONT)
	}
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting for", what)
		}
	}
}

func checkpointIn(folder string) string {
	content, _ := os.ReadFile(filepath.Join(folder, "checkpoint.jsonl")) // empty until it is there
	return string(content)
}

func resultsIn(t *testing.T, folder string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(folder, "results.json"))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func wholeResults(t *testing.T) string {
	t.Helper()
	out := t.TempDir()
	runLong(t, out, "--workers=2").expect(longStudyCode)
	return resultsIn(t, out)
}

// expectFinished demands the given results, and no clutter.
func expectFinished(t *testing.T, folder, results string) {
	t.Helper()
	if resultsIn(t, folder) != results {
		t.Error("results.json is not that of the whole run")
	}
	if entries, _ := os.ReadDir(folder); len(entries) != 3 {
		t.Errorf("the folder holds %v, want the results, their provenance and the report", entries)
	}
}

func TestKilledRunsResumeToTheSameBytes(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: kills and resumes a long run")
	}
	t.Parallel()
	out, insidePoint := t.TempDir(), false
	for kills := 0; kills < 4 || !insidePoint; kills++ {
		pause := rand.N(1800 * time.Millisecond)
		t.Log("killed after", pause)
		p, moment := runLong(t, out, "--resume"), time.Now().Add(pause)
		p.crawl(func() bool { return time.Now().After(moment) })
		<-p.signal(syscall.SIGKILL).ended
		if p.ProcessState.Exited() {
			p.expect(longStudyCode)
			break
		}
		insidePoint = insidePoint || strings.Contains(checkpointIn(out), `"sample"`)
	}
	if !insidePoint {
		t.Error("no kill left a simulation under way")
	}
	runLong(t, out, "--resume").expect(longStudyCode, "Resuming")
	expectFinished(t, out, wholeResults(t))
}

func TestSignalsSaveAndFoldersAreLocked(t *testing.T) {
	t.Parallel()
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		out := t.TempDir()
		p := runLong(t, out, endless, "--only=long")
		eventually(t, "the checkpoint", func() bool { return checkpointIn(out) != "" })
		runLong(t, out).expect(2, "in use by another run")
		eventually(t, "a sample", func() bool { return strings.Contains(checkpointIn(out), `"sample"`) })
		p.signal(signal).expect(130, "is saved")
		if rows := p.stdout.String(); !strings.Contains(rows, "one long point") || !strings.Contains(rows, "not finished") {
			t.Errorf("it did not print what it had:\n%s", rows)
		}
		runLong(t, out, "--only=best").expect(0, "holds an unfinished run")
	}
}

func TestALongSimulationShowsProgressAndSurvivesAnInterrupt(t *testing.T) {
	t.Parallel()
	log := filepath.Join(t.TempDir(), "log")
	p := launch(t, "sh", "-c", `exec mcvalidate simulate "$@" 2> "$0"`, log,
		"--scenario", longStudy, "failures", "--workers=1", "--replications=1e14")
	eventually(t, "a line of progress", func() bool {
		text, _ := os.ReadFile(log) // empty until it is there
		return strings.Contains(string(text), " left\n")
	})
	if p.signal(syscall.SIGINT).expect(130); !strings.Contains(p.stdout.String(), "failures") {
		t.Errorf("it did not print what it had:\n%s", &p.stdout)
	}
}

func TestFullDiskLeavesEarlierResultsWhole(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	runLong(t, out, "--only=sweep").expect(0)
	earlier := resultsIn(t, out)
	page, err := os.Stat(filepath.Join(out, "report.html"))
	if err != nil {
		t.Fatal(err)
	}
	// A limit on the size of files, in blocks of 512 bytes, fails a write as a full disk does.
	for file, limit := range map[string]int64{"checkpoint.jsonl": 2048, "report.html": page.Size() * 9 / 10} {
		launch(t, "sh", "-c", `ulimit -f "$0" && exec mcvalidate run "$@"`,
			strconv.FormatInt(limit/512, 10), longStudy, "--only=sweep", "--seed=2", "--out", out).
			expect(2, "cannot write "+filepath.Join(out, file))
		if resultsIn(t, out) != earlier {
			t.Error("the earlier results were replaced")
		}
	}
}
