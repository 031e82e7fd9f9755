package checkpoint

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/mcvalidate/mcvalidate/internal/report"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/scenario"
	"github.com/mcvalidate/mcvalidate/internal/study"
)

// formatOne was written by version 0.1.0, and must never be made again.
const formatOne = "testdata/format1/" + FileName

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// smallStudy is that of the stored file.
func smallStudy() *study.Study {
	h := must(read(formatOne)).header
	return must(study.New(context.Background(), must(scenario.ParseAll(h.Inputs)), h.Settings))
}

// A bench is a locked folder that remembers what the user was told.
type bench struct {
	*Folder
	told strings.Builder
}

func newBench(t testing.TB, content []byte) *bench {
	b := &bench{}
	b.Folder = must(Lock(t.TempDir(), func(message string) { b.told.WriteString(message) }))
	t.Cleanup(b.Unlock)
	if content != nil {
		check(t, os.WriteFile(b.file(), content, 0o666))
	}
	return b
}

func (b *bench) file() string { return filepath.Join(b.Path, FileName) }

func finish(t testing.TB, r *Run) []byte {
	check(t, r.Do(t.Context(), 1, func(int, study.Progress) {}))
	return must(os.ReadFile(filepath.Join(r.folder.Path, FileName)))
}

func finished(t testing.TB, shard study.Shard) (*Run, []byte) {
	r := must(newBench(t, nil).Start(smallStudy(), shard))
	return r, finish(t, r)
}

func encoded(r *Run) []byte { return must(results.Encode(must(r.Study.Assemble(r.Progress)))) }

// reframe mends every line's checksum, as a forger would.
func reframe(content []byte) (forged []byte) {
	for line := range bytes.Lines(content) {
		if line = bytes.TrimSuffix(line, []byte("}\n")); len(line) > prefixBytes {
			data := line[prefixBytes:]
			forged = fmt.Appendf(forged, framePrefix+"%s}\n", crc32.ChecksumIEEE(data), data)
		}
	}
	return forged
}

func forge(content []byte, old, replacement string) []byte {
	return reframe(bytes.ReplaceAll(content, []byte(old), []byte(replacement)))
}

func TestFormatOneOpens(t *testing.T) {
	p := must(read(formatOne))
	var points, replications int64
	for _, r := range p.records {
		points, replications = points+int64(len(r.Points)), replications+r.Sample.Replications()
	}
	if p.damaged > 0 || p.header.Settings.Seed != 7 || points != 4 || replications != 4096 {
		t.Errorf("read %d damaged lines, %d points and %d replications under way", p.damaged, points, replications)
	}
	finish(t, must(newBench(t, must(os.ReadFile(formatOne))).Resume(smallStudy(), study.Shard{})))
}

func TestDamageCostsOnlyItsLine(t *testing.T) {
	whole, content := finished(t, study.Shard{})
	offset := 0
	for line := range bytes.Lines(content) {
		damaged := bytes.Clone(content)
		damaged[offset+len(line)/2] ^= 1
		b := newBench(t, damaged)
		r := must(b.Resume(whole.Study, study.Shard{}))
		held := bytes.Count(line, []byte(`"verdict"`))
		judged, all := r.Study.Points(r.Jobs, r.Progress)
		if judged != all-held || !strings.Contains(b.told.String(), "damaged") {
			t.Errorf("damage at byte %d leaves %d of %d points, and says %q", offset, judged, all, &b.told)
		}
		if finish(t, r); !bytes.Equal(encoded(r), encoded(whole)) {
			t.Errorf("damage at byte %d changes the results", offset)
		}
		offset += len(line)
	}
}

func TestEveryCutKeepsTheWholeLines(t *testing.T) {
	_, content := finished(t, study.Shard{})
	for cut := range content {
		got, want := len(must(decode(content[:cut])).records), max(bytes.Count(content[:cut+1], []byte("\n"))-1, 0)
		if got != want {
			t.Fatalf("a cut at byte %d leaves %d records, want %d", cut, got, want)
		}
	}
}

func TestALaterEngineIsRedoneAndANewerFormatRefused(t *testing.T) {
	whole, content := finished(t, study.Shard{})
	b := newBench(t, forge(forge(content, whole.header.ID, "later"), `"engine":`, `"engine":9`))
	r := must(b.Resume(whole.Study, study.Shard{}))
	if judged, _ := r.Study.Points(r.Jobs, r.Progress); judged > 0 || !strings.Contains(b.told.String(), "from engine 9") {
		t.Errorf("took %d points, and said %q", judged, &b.told)
	}
	_, err := newBench(t, forge(content, `"format":1`, `"format":99`)).Resume(whole.Study, study.Shard{})
	if err == nil || !strings.Contains(err.Error(), "format 99") {
		t.Errorf("the error is %v", err)
	}
}

func TestInterruptionSavesWithoutWaitingForAJob(t *testing.T) {
	b := newBench(t, nil)
	ctx, interrupt := context.WithCancel(t.Context())
	err := must(b.Start(smallStudy(), study.Shard{})).Do(ctx, 1, func(int, study.Progress) {
		interrupt()
		<-t.Context().Done() // a job that will not stop
	})
	if records := must(read(b.file())).records; !errors.Is(err, context.Canceled) || len(records) != 1 {
		t.Errorf("the error is %v, with %d records saved", err, len(records))
	}
}

func TestTheFileDoesNotGrowWithTime(t *testing.T) {
	r, _ := finished(t, study.Shard{})
	l := must(r.newLog())
	bulky := study.Progress{Points: []results.Point{{Reason: strings.Repeat("x", 100_000)}}}
	for range 50 {
		l.note(0, bulky)
		check(t, l.save())
	}
	if size := must(os.Stat(l.path)).Size(); size > 2<<20 {
		t.Errorf("the file has %d bytes", size)
	}
}

func TestMergeOfForgedShards(t *testing.T) {
	_, first := finished(t, study.Shard{Number: 1, Of: 2})
	_, second := finished(t, study.Shard{Number: 2, Of: 2})
	merge := func(old, replacement string) (*results.Results, error) {
		forged := forge(second, old, replacement)
		return Merge(t.Context(), []string{newBench(t, first).Path, newBench(t, forged).Path}, func(string) {})
	}
	for _, c := range []struct{ old, replacement, want string }{
		{`"verdict":"`, `"verdict":"x`, "what no run writes"},
		{`"job":`, `"job":-9`, "unfinished"},
		{`"points":[`, `"points":[{},{},{},`, "unfinished"},
		{`"of":2`, `"of":2000000000`, "damaged"},
		{`"engine":`, `"engine":9`, "install a newer one"},
		{`"plan":"`, `"plan":"x`, "foreign"},
	} {
		if _, err := merge(c.old, c.replacement); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %s the error is %v", c.replacement, err)
		}
	}
	if r := must(merge(study.Arithmetic(), "zzz")); r.Arithmetic != study.Arithmetic()+"+zzz" {
		t.Errorf("the arithmetic is %q", r.Arithmetic)
	}
}

func TestResumeUsesTheTasksOfAnotherArithmetic(t *testing.T) {
	shard := study.Shard{Number: 1, Of: 1}
	task, content := finished(t, shard)
	b := newBench(t, nil)
	check(t, os.MkdirAll(TaskFolder(b.Path, shard), 0o777))
	content = forge(forge(content, task.header.ID, "other"), study.Arithmetic(), "zzz")
	check(t, os.WriteFile(filepath.Join(TaskFolder(b.Path, shard), FileName), content, 0o666))

	r := must(b.Resume(task.Study, study.Shard{}))
	notes := strings.Join(r.Notes(), "\n")
	if judged, all := r.Study.Points(r.Jobs, r.Progress); judged != all || !strings.Contains(notes, `arithmetic "zzz"`) {
		t.Fatalf("took %d of %d points, and said %q", judged, all, notes)
	}
	if !r.TaskFinished(shard, r.Jobs) {
		t.Error("the task is not finished")
	}
	// The points' origin outlives a checkpoint of our own.
	again := must(newBench(t, finish(t, r)).Resume(task.Study, study.Shard{}))
	want := bytes.ReplaceAll(encoded(task), []byte(study.Arithmetic()), []byte("zzz"))
	if !bytes.Equal(encoded(again), want) {
		t.Errorf("the results are\n%s", encoded(again))
	}
}

func TestOnlyItsOwnOriginContinuesASample(t *testing.T) {
	s, half := smallStudy(), must(read(formatOne)).records[2]
	for maker, want := range map[results.Origin]int64{
		study.Origin(): 4096,
		{Engine: study.Engine - 1, Arithmetic: study.Arithmetic()}: 0,
		{Engine: study.Engine, Arithmetic: "zzz"}:                  0,
	} {
		work := newWork(s)
		work.inherit(half.Job, half.Progress, maker)
		if got := work.Progress[half.Job].Sample.Replications(); got != want || (len(work.Notes()) > 0) != (want == 0) {
			t.Errorf("from %s it took %d replications, and said %q", maker, got, work.Notes())
		}
	}
}

func TestAClaimThatAnEarlierEngineMisreadIsRedone(t *testing.T) {
	text := `{model: k-out-of-m, parameters: {units: 4, needed: 2, crews: 1, failure_rate: 0.5, repair_rate: 2},
  checks: [{quantity: unavailability, against: exact, expression: 3 / 25}]}`
	scenarios := must(scenario.ParseAll([]results.Input{{Name: "s.yaml", Text: text}}))
	s := must(study.New(context.Background(), scenarios, results.Settings{Seed: 1, Confidence: 0.999}))
	content := finish(t, must(newBench(t, nil).Start(s, study.Shard{Number: 1, Of: 1})))
	content = forge(content, fmt.Sprint(`"engine":`, study.Engine), `"engine":1`)
	b := newBench(t, forge(content, `"claim":0.12`, `"claim":0.5`))
	r := must(Merge(t.Context(), []string{b.Path}, b.tell))
	claim := r.Scenarios[0].Checks[0].Points[0].Claim
	if claim != 0.12 || !strings.Contains(b.told.String(), "redoing 1 point") {
		t.Errorf("the claim is %g, and it said %q", claim, &b.told)
	}
}

// FuzzForgedFile hands merge and resume files whose checksums are right.
func FuzzForgedFile(f *testing.F) {
	shard := study.Shard{Number: 1, Of: 1}
	whole, content := finished(f, shard)
	stored := must(read(formatOne))
	f.Add(content)
	f.Add(must(appendLine(must(appendLine(nil, whole.header)), record{whole.header.ID, 2, stored.records[2].Progress})))
	f.Fuzz(func(t *testing.T, content []byte) {
		b := newBench(t, reframe(content))
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		if r, err := Merge(ctx, []string{b.Path}, b.tell); err == nil {
			must(report.HTML(r))
		}
		if r, err := b.Resume(whole.Study, shard); err == nil {
			_ = r.Study.Do(ctx, r.Jobs, r.Progress, 1, nil) // it may fail, but not panic
		}
	})
}
