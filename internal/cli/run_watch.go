package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/mcvalidate/mcvalidate/internal/report"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/study"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A watch tells the user how a study is going.
type watch struct {
	*statusLine
	board *study.Board
	// isCrowded says that the rows of all checks would not fit on a screen, so that only surprises are told.
	isCrowded bool
}

func newWatch(cmd *cobra.Command, s *study.Study, jobs []int, progress []study.Progress) watch {
	const mostRows = 24
	checks := 0
	for _, sc := range s.Scenarios {
		checks += len(sc.Checks)
	}
	w := watch{newStatusLine(cmd.ErrOrStderr()), s.NewBoard(jobs, progress), len(s.Scenarios) > 1 && checks > mostRows}
	_, _, before := w.board.Done()
	w.follow(func() string {
		judged, all, share := w.board.Done()
		return fmt.Sprintf("%d of %s done%s", judged, words.Count(all, "point"), w.timeLeft(before, share))
	})
	return w
}

func (w watch) note(job int, p study.Progress) {
	for _, news := range w.board.Note(job, p) {
		if w.isCrowded && !news.IsHopeless && news.Check.Outcome == results.AsExpected {
			continue
		}
		line := report.Row(news.Check)
		if news.IsHopeless {
			line += "; " + words.Line(news.Check.Points[0].Reason)
		}
		w.tell(line)
	}
}
