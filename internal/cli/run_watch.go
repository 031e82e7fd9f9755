package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/mcvalidate/mcvalidate/internal/report"
	"github.com/mcvalidate/mcvalidate/internal/study"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A watch tells the user how a study is going.
type watch struct {
	*statusLine
	board *study.Board
}

func newWatch(cmd *cobra.Command, s *study.Study, jobs []int, progress []study.Progress) watch {
	w := watch{newStatusLine(cmd.ErrOrStderr()), s.NewBoard(jobs, progress)}
	_, _, before := w.board.Done()
	w.follow(func() string {
		judged, all, share := w.board.Done()
		return fmt.Sprintf("%d of %s done%s", judged, words.Count(all, "point"), w.timeLeft(before, share))
	})
	return w
}

func (w watch) note(job int, p study.Progress) {
	for _, news := range w.board.Note(job, p) {
		line := report.Row(news.Check)
		if news.IsHopeless {
			line += "; " + words.Line(news.Check.Points[0].Reason)
		}
		w.tell(line)
	}
}
