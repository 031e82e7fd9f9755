package cli

import (
	"io"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
)

// A progressBar shows long work on a terminal. Elsewhere it is nil, and does nothing.
type progressBar struct {
	container *mpb.Progress
	bar       *mpb.Bar
	shown     chan any
	timer     *time.Timer
}

// newProgressBar counts up to total in the given unit, such as "points".
func newProgressBar(w io.Writer, total int64, unit string) *progressBar {
	if !isTerminal(w) {
		return nil
	}
	p := &progressBar{shown: make(chan any)}
	p.timer = time.AfterFunc(400*time.Millisecond, func() { close(p.shown) })
	p.container = mpb.New(mpb.WithOutput(w), mpb.WithWidth(40), mpb.WithRenderDelay(p.shown))
	p.bar = p.container.AddBar(total, mpb.BarRemoveOnComplete(),
		mpb.AppendDecorators(decor.CountersNoUnit("%d of %d "+unit+", "), decor.Elapsed(decor.ET_STYLE_GO)))
	return p
}

func (p *progressBar) set(done int64) {
	if p != nil {
		p.bar.SetCurrent(done)
	}
}

func (p *progressBar) add(done int64) {
	if p != nil {
		p.bar.IncrInt64(done)
	}
}

// close removes the bar.
func (p *progressBar) close() {
	if p == nil {
		return
	}
	p.bar.Abort(true)
	if p.timer.Stop() {
		close(p.shown)
	}
	p.container.Wait()
}
