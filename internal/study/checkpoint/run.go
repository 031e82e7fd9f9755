package checkpoint

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/study"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A Run is the work on a study, or on a shard of it, in one folder.
type Run struct {
	Work
	Jobs   []int
	folder *Folder
	header *Header
}

func (f *Folder) newRun(s *study.Study, shard study.Shard) *Run {
	return &Run{newWork(s), s.JobsOf(shard), f, newHeader(s, shard)}
}

// Start begins afresh. Earlier work that has not become results is set aside, with a warning.
func (f *Folder) Start(s *study.Study, shard study.Shard) (*Run, error) {
	old, err := read(filepath.Join(f.Path, FileName))
	hasTasks := len(taskFolders(f.Path)) > 0
	if errors.Is(err, fs.ErrNotExist) && !hasTasks {
		return f.newRun(s, shard), nil
	}
	what := "an unfinished run"
	if err == nil && old.header != nil && !old.header.Shard.Whole() {
		what = old.header.Shard.String() + " of an earlier run"
	}
	warning := fmt.Sprintf("warning: %s holds %s, and without --resume this one starts afresh.", words.Line(f.Path), what)
	if err == nil && len(old.records) == 0 && !hasTasks {
		f.tell(warning + " It had saved no work yet.")
		return f.newRun(s, shard), f.removeCheckpoints()
	}
	aside, err := f.setAside()
	if err != nil {
		return nil, err
	}
	f.tell(fmt.Sprintf("%s\nIts work is kept: to go on with it, repeat its command with --resume --out %s",
		warning, words.Line(aside)))
	return f.newRun(s, shard), nil
}

// AsBegun returns the study with its built-in scenarios as they read when the folder's run began. An
// earlier version may have shipped other texts, which a user cannot give again.
func (f *Folder) AsBegun(ctx context.Context, s *study.Study) (*study.Study, error) {
	own, err := read(filepath.Join(f.Path, FileName))
	if err != nil || own.header == nil {
		return s, nil //nolint:nilerr // Resume says what is wrong with the file
	}
	wanted, revised := newHeader(s, own.header.Shard), false
	for i, begun := range own.header.Inputs[:min(len(own.header.Inputs), len(wanted.Inputs))] {
		if now := wanted.Inputs[i]; now.BuiltIn && begun.BuiltIn && now.Name == begun.Name {
			wanted.Inputs[i], revised = begun, revised || inputDifference(begun, now) != ""
		}
	}
	if !revised || len(own.header.differences(wanted)) > 0 {
		return s, nil
	}
	f.tell("The built-in scenarios have changed since this run began, so it goes on with those that it saved.")
	return own.header.plan(ctx)
}

// Resume takes up all work on the study that the folder holds: in its
// checkpoint, in its tasks' and in those set aside. It refuses another study's folder.
func (f *Folder) Resume(s *study.Study, shard study.Shard) (*Run, error) {
	r, path := f.newRun(s, shard), filepath.Join(f.Path, FileName)
	own, err := read(path)
	if err == nil {
		err = r.admit(path, own)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	others := taskFolders(f.Path)
	for _, aside := range subfolders(f.Path, asidePrefix) {
		others = slices.Concat(others, []string{aside}, taskFolders(aside))
	}
	for _, folder := range others {
		if p, err := read(filepath.Join(folder, FileName)); err == nil { // a task may not have begun
			r.take(p)
		}
	}
	return r, nil
}

// admit takes up the folder's own checkpoint, or says why not.
func (r *Run) admit(path string, p *piece) error {
	path = words.Line(path)
	if p.header != nil {
		if differences := r.differences(p.header); len(differences) > 0 {
			return fmt.Errorf("cannot resume from %s, which is from another run:\n  %s\n"+
				"Repeat that run's command, give another --out, or leave out --resume to start afresh",
				path, shortList(differences, "\n  "))
		}
	}
	if p.damaged > 0 {
		r.folder.tell(fmt.Sprintf("warning: %s is damaged or cut short in %s; only the work saved there is redone",
			path, words.Count(p.damaged, "line")))
	}
	h := cmp.Or(p.header, r.header)
	foreign := func(saved record) bool { return saved.ID != h.ID }
	strange := h.Plan != r.header.Plan || slices.ContainsFunc(p.records, foreign)
	r.take(p)
	if !strange && len(r.refused) == 0 {
		return nil
	}
	origin := "another run"
	if p.header != nil {
		origin = p.header.maker()
	}
	aside, err := r.folder.setAside()
	if err == nil {
		r.folder.tell(fmt.Sprintf("warning: %s is from %s, and not all its work can be used. It is kept in %s until the "+
			"run ends.",
			path, origin, words.Line(aside)))
	}
	return err
}

func (r *Run) differences(h *Header) []string {
	found := h.differences(r.header)
	if h.Shard != r.header.Shard {
		found = append(found, fmt.Sprintf("it is %s, not %s", h.Shard, r.header.Shard))
	}
	return found
}

// take gathers a file's work on the run's jobs, if it is of this study.
func (r *Run) take(p *piece) {
	h := cmp.Or(p.header, r.header) // with no header, only the records that bear our own ID are known
	if !h.numbersJobsLike(r.header) {
		return
	}
	for job, saved := range p.furthest(r.Study, r.Jobs, h.ID) {
		r.inherit(job, saved, h.origin())
	}
}

// Adopt takes finished results as the run's progress, if they are of this very study.
func (r *Run) Adopt(finished *results.Results) {
	made := Header{Settings: finished.Settings}
	for _, sc := range finished.Scenarios {
		made.Inputs = append(made.Inputs, sc.Input)
	}
	if len(r.differences(&made)) > 0 {
		return
	}
	for job, saved := range r.Study.Disassemble(finished) {
		r.inherit(job, saved, finished.Origin())
	}
}

// Save writes the checkpoint as it stands.
func (r *Run) Save() error {
	_, err := r.newLog()
	return err
}

func (r *Run) newLog() (*log, error) {
	return newLog(filepath.Join(r.folder.Path, FileName), r.header, r.Progress)
}

// Do finishes the run's jobs and saves as it goes, and at once if ctx ends or
// a job fails. report is as for [study.Study.Do]. After an error the
// run must not be used, since a formula may still be at work.
func (r *Run) Do(ctx context.Context, workers int, report func(job int, p study.Progress)) error {
	l, err := r.newLog()
	if err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	done, saving := make(chan error, 1), make(chan error, 1)
	go func() { saving <- l.keepSaving(ctx.Done()) }()
	go func() {
		done <- r.Study.Do(ctx, r.Jobs, r.Progress, workers, func(job int, p study.Progress) {
			l.note(job, p)
			report(job, p)
		})
	}()
	select {
	case err = <-done:
		cancel()
		err = cmp.Or(err, <-saving)
	case err = <-saving:
		err = cmp.Or(err, ctx.Err())
	}
	return cmp.Or(l.save(), err)
}

// Discard removes the run's checkpoint.
func (r *Run) Discard() {
	_ = r.folder.removeCheckpoints() // what stays does no harm
}

// Tidy removes the checkpoints that the finished run has made needless. A
// shard's own checkpoint is its result, and stays.
func (r *Run) Tidy() {
	if r.header.Shard.Whole() {
		r.Discard()
	}
	for _, path := range subfolders(r.folder.Path, asidePrefix) {
		old, err := read(filepath.Join(path, FileName))
		if err != nil || old.header == nil || len(r.differences(old.header)) > 0 {
			continue
		}
		if aside, err := Lock(path, func(string) {}); err == nil {
			_ = aside.removeCheckpoints()
			aside.Unlock()
			_ = os.Remove(path) // unless the user has put something there
		}
	}
}
