package slurm

import (
	"context"
	"fmt"
	"math"
	"regexp"
	"time"
)

const (
	// longestPause, in shortest pauses, spares the controller: 30 s where the shortest is 0.5 s.
	longestPause = 60
	// mostFailures in a row then span a quarter of an hour, which outlasts a controller's restart or
	// its backup's takeover.
	mostFailures = 36
)

// unreachable matches Slurm's words for a controller that is down or busy. Its commands exit with 1
// both then and when a request is wrong.
var unreachable = regexp.MustCompile(`(?i)unable to contact|timed? ?out|temporar|try again|standby mode|` +
	`connect(ion)? (failure|refused|reset)|communication|zero bytes|signal: killed`)

// An outage is a run of failures of one command. The zero outage is none.
type outage struct{ failures int }

// note counts a failure, and warns of the first.
func (o *outage) note(err error, tell func(message string)) {
	o.failures++
	if o.failures == 1 {
		tell(fmt.Sprintf("warning: %v; waiting to try again", err))
	}
}

func (o *outage) tooLong() bool { return o.failures >= mostFailures }

// backoff doubles with each failure.
func (o *outage) backoff(shortest time.Duration) time.Duration {
	return shortest * time.Duration(min(math.Exp2(float64(o.failures)), longestPause))
}

func sleep(ctx context.Context, pause time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(pause):
	}
}

// A Queue is what Slurm holds for one folder, asked with patience.
type Queue struct {
	Folder string
	// Pause is the shortest time between two calls.
	Pause time.Duration
	Tell  func(message string)

	answered bool
}

// Tasks is like [Queued], but waits for an outage to end. Once squeue has answered, any failure is
// taken for one; until then it may be a machine with no cluster.
func (q *Queue) Tasks(ctx context.Context) ([]Task, error) {
	var silence outage
	for {
		tasks, err := Queued(ctx, q.Folder)
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case err == nil:
			q.answered = true
			return tasks, nil
		case !q.answered && !unreachable.MatchString(err.Error()):
			return nil, err
		}
		silence.note(err, q.Tell)
		if silence.tooLong() {
			return nil, fmt.Errorf("%w\nAny tasks go on; add --resume to pick them up", err)
		}
		sleep(ctx, silence.backoff(q.Pause))
	}
}
