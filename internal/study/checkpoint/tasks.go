package checkpoint

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/mcvalidate/mcvalidate/internal/study"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// TaskFolder is where a cluster's task does one shard of the run in a folder.
func TaskFolder(folder string, shard study.Shard) string {
	return filepath.Join(folder, TasksName, fmt.Sprintf("%d-of-%d", shard.Number, shard.Of))
}

// ResumeTask takes up a shard of the study whose checkpoint is in the parent
// folder, with the work that either folder holds.
func (f *Folder) ResumeTask(ctx context.Context, parent string, shard study.Shard) (*Run, error) {
	path := filepath.Join(parent, FileName)
	brief, err := read(path)
	if err != nil {
		return nil, err
	}
	var s *study.Study
	err = errors.New("its header is damaged")
	if brief.header != nil {
		s, err = brief.header.plan(ctx)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot use %s: %w", words.Line(path), err)
	}
	r, err := f.Resume(s, shard)
	if err == nil {
		r.take(brief)
	}
	return r, err
}

// TaskFinished reports whether a task has saved all of the given jobs, in a form that this program can use.
func (r *Run) TaskFinished(shard study.Shard, jobs []int) bool {
	p, err := read(filepath.Join(TaskFolder(r.folder.Path, shard), FileName))
	if err != nil || p.header == nil || !p.header.numbersJobsLike(r.header) {
		return false
	}
	saved := p.furthest(r.Study, jobs, p.header.ID)
	for _, number := range jobs {
		job := &r.Study.Jobs[number]
		if usable, _ := job.Inherit(saved[number], p.header.origin()); !job.Finished(usable) {
			return false
		}
	}
	return true
}
