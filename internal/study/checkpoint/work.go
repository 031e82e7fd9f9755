package checkpoint

import (
	"fmt"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/study"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// Work is the progress of a study, gathered from files that any engine and arithmetic may have written.
type Work struct {
	Study    *study.Study
	Progress []study.Progress // of every job of the study
	refused  map[int]refusal  // by job
}

// A refusal is saved progress that could not be used in full.
type refusal struct {
	saved  study.Progress
	reason string
}

func newWork(s *study.Study) Work {
	return Work{s, make([]study.Progress, len(s.Jobs)), map[int]refusal{}}
}

// inherit advances a job by what may be used of its saved progress.
func (w *Work) inherit(job int, saved study.Progress, maker results.Origin) {
	usable, reason := w.Study.Jobs[job].Inherit(saved, maker)
	if usable.Ahead(w.Progress[job]) {
		w.Progress[job] = usable
	}
	if reason != "" && saved.Ahead(w.refused[job].saved) {
		w.refused[job] = refusal{saved, reason}
	}
}

// Notes tell which points are kept from another engine or arithmetic, and which are redone and why.
func (w *Work) Notes() []string {
	kept, redone := map[results.Origin]int{}, map[string]int{}
	for job, p := range w.Progress {
		for i := range p.Points {
			kept[p.Points[i].Origin(study.Origin())]++
		}
		if r := w.refused[job]; r.saved.Ahead(p) {
			redone[r.reason] += max(len(r.saved.Points)-len(p.Points), 1)
		}
	}
	delete(kept, study.Origin())
	var notes []string
	for origin, points := range kept {
		notes = append(notes, fmt.Sprintf("Keeping %s from %s. The verdicts hold, but a new run may give other digits.",
			words.Count(points, "point"), origin))
	}
	for reason, points := range redone {
		notes = append(notes, fmt.Sprintf("warning: redoing %s, because %s", words.Count(points, "point"), reason))
	}
	slices.Sort(notes)
	return notes
}
