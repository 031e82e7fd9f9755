package markov

import (
	"context"
	"errors"
	"fmt"

	"github.com/mcvalidate/mcvalidate/internal/bail"
	"github.com/mcvalidate/mcvalidate/internal/lang"
)

// Progress tells how far a long solution has come.
type Progress struct {
	Stage string
	// Done counts the stage's steps, out of at most Total, which is 0 if unknown. A stage may end early.
	Done, Total int64
}

func (p Progress) String() string {
	switch {
	case p.Total > 0:
		return fmt.Sprintf("%s, %d of at most %d", p.Stage, p.Done, p.Total)
	case p.Done > 0:
		return fmt.Sprintf("%s, %d so far", p.Stage, p.Done)
	}
	return p.Stage
}

const (
	// defaultWork is the most multiplications that one method may spend on one chain: a minute or two.
	defaultWork = 6e10
	// periodWork is the most that all periods and parts of a system may take: some seconds.
	periodWork = 1.5e10
	// reviewEvery is the work between two looks at the context: some hundredths of a second.
	reviewEvery = 2e7
)

// A solver holds what all methods share: the limits on their work, and who watches it.
type solver struct {
	ctx       context.Context
	report    func(Progress) // may be nil
	quantity  *lang.Node
	maxStates int
	// effort is the work after which one method of a chain gives the bound that it has.
	effort float64
	// Once more than limit is spent, there is no value.
	limit, spent, reviewed float64
	// tolerance is that of the steps in time. aim is 0 while none was taken, and then the relative error to reach.
	tolerance, aim float64
}

// spend counts work, and now and then reports progress and returns the context's error.
func (s *solver) spend(work int, p Progress) error {
	if s.spent += float64(work); s.spent > s.limit {
		return s.tooMuchWork(p.Stage)
	}
	if s.spent < s.reviewed+reviewEvery {
		return nil
	}
	s.reviewed = s.spent
	if s.report != nil {
		s.report(p)
	}
	return s.ctx.Err()
}

func (s *solver) tooMuchWork(stage string) error {
	return obstacleAt(s.quantity, "%s passes the limit of %.2g operations for an exact value; "+
		"count like units in one number, or simulate", stage, s.limit)
}

// work is spend for the methods that panic with a mistake.
func (s *solver) work(work float64, p Progress) { bail.If(s.spend(int(work), p)) }

// expect refuses at once the work that would pass the limit.
func (s *solver) expect(work float64) {
	if s.spent+work > s.limit {
		bail.If(s.tooMuchWork("following its states through time"))
	}
}

// attempt returns the mistake with which some code panics, or nil.
func attempt(code func()) (err error) {
	defer bail.Catch(&err)
	code()
	return nil
}

func isObstacle(err error) bool { return errors.As(err, new(Obstacle)) }
