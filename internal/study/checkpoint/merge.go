package checkpoint

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/study"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A part is a shard that was handed in.
type part struct {
	folder string // fit for a message
	*piece
}

// A merger joins shards, and collects all that is wrong with them.
type merger struct {
	parts    []part
	problems []string
}

// Merge makes a study's results from the folders of all its shards. Its error
// names every shard that is missing, repeated, foreign or unfinished. It redoes
// the jobs whose saved points cannot be used, after tell has had the [Work.Notes].
func Merge(ctx context.Context, folders []string, tell func(message string)) (*results.Results, error) {
	var m merger
	if m.read(folders); len(m.parts) == 0 {
		return nil, m.err()
	}
	reference := m.reference()
	s, err := reference.header.plan(ctx)
	if err != nil {
		return nil, fmt.Errorf("cannot merge %s: %w", reference.folder, err)
	}
	work := newWork(s)
	byNumber := m.place(reference)
	for i, jobs := range s.Deal(len(byNumber)) {
		if p := byNumber[i]; p != nil {
			m.add(p, jobs, &work)
		}
	}
	if len(m.problems) > 0 {
		return nil, m.err()
	}
	for _, note := range work.Notes() {
		tell(note)
	}
	if err := s.Do(ctx, s.AllJobs(), work.Progress, 0, nil); err != nil {
		return nil, err
	}
	r, err := s.Assemble(work.Progress)
	if err == nil {
		err = r.Validate()
	}
	if err != nil {
		return nil, fmt.Errorf("the shards hold what no run writes: %w", err)
	}
	return r, nil
}

func (m *merger) problem(format string, args ...any) {
	m.problems = append(m.problems, fmt.Sprintf(format, args...))
}

func (m *merger) err() error {
	return fmt.Errorf("cannot merge:\n  %s", shortList(m.problems, "\n  "))
}

func (m *merger) read(folders []string) {
	first := map[string]*Header{}
	for _, folder := range folders {
		p, err := read(filepath.Join(folder, FileName))
		switch name := words.Line(folder); {
		case errors.Is(err, fs.ErrNotExist):
			m.problem("%s holds no shard: it has no %s, which run --shard writes", name, FileName)
		case err != nil:
			m.problem("%v", err)
		case p.header == nil:
			m.problem("%s is damaged; run its shard again with --resume", name)
		case p.header.Shard.Whole():
			m.problem("%s holds an unfinished run, not a shard; finish it with run --resume", name)
		case p.header.checkEngine() != nil:
			m.problem("%s: %v", name, p.header.checkEngine())
		default:
			if twin := first[p.header.ID]; twin == nil {
				first[p.header.ID] = p.header
			} else if len(p.header.differences(twin)) == 0 {
				p.header.Inputs = twin.Inputs // one copy of the tables is enough
			}
			m.parts = append(m.parts, part{name, p})
		}
	}
}

// reference is the first part of the run that most parts are from, so that the odd one out gets the blame.
func (m *merger) reference() part {
	type run struct {
		id     string
		shards int
	}
	counts, runOf := map[run]int{}, func(p part) run { return run{p.header.ID, p.header.Shard.Of} }
	for _, p := range m.parts {
		counts[runOf(p)]++
	}
	return slices.MaxFunc(m.parts, func(a, b part) int { return counts[runOf(a)] - counts[runOf(b)] })
}

// place puts the parts of the reference's study in order, with nil for a missing one.
func (m *merger) place(reference part) []*part {
	byNumber := make([]*part, reference.header.Shard.Of)
	for _, p := range m.parts {
		shard := p.header.Shard
		if differences := foreignness(p.header, reference.header); len(differences) > 0 {
			m.problem("%s (%s) is foreign, from another run than %s: %s",
				p.folder, shard, reference.folder, shortList(differences, "; "))
		} else if earlier := byNumber[shard.Number-1]; earlier != nil {
			m.problem("%s is repeated, in %s and %s", shard, earlier.folder, p.folder)
		} else {
			byNumber[shard.Number-1] = &p
		}
	}
	for i, p := range byNumber {
		if p == nil {
			m.problem("%s is missing", study.Shard{Number: i + 1, Of: len(byNumber)})
		}
	}
	return byNumber
}

func foreignness(h, reference *Header) []string {
	found := h.differences(reference)
	if h.Shard.Of != reference.Shard.Of {
		found = append(found, fmt.Sprintf("it is one of %d shards, not of %d", h.Shard.Of, reference.Shard.Of))
	}
	if len(found) == 0 && h.Plan != reference.Plan {
		found = append(found, fmt.Sprintf("it is from %s, not %s", h.maker(), reference.maker()))
	}
	return found
}

// add takes a part's own jobs, which must be finished.
func (m *merger) add(p *part, jobs []int, work *Work) {
	judged := 0
	for job, saved := range p.furthest(work.Study, jobs, p.header.ID) {
		judged += len(saved.Points)
		work.inherit(job, saved, p.header.origin())
	}
	if _, all := work.Study.Points(jobs, work.Progress); judged < all {
		state := "unfinished"
		if p.damaged > 0 {
			state = "damaged"
		}
		m.problem("%s in %s is %s, with %d of %s; run it again with --resume",
			p.header.Shard, p.folder, state, judged, words.Count(all, "point"))
	}
}
