package cli

import (
	"fmt"
	"io"
	"sync"
	"time"
)

// A statusLine shows long work. On a terminal it is one line that changes. Elsewhere it adds a line to the log now and
// then, less often as time goes on. Short work shows nothing.
type statusLine struct {
	mutex    sync.Mutex // the work may outlive an interrupted command
	w        io.Writer  // nil once it is closed
	terminal bool
	start    time.Time
	timer    *time.Timer
	status   func() string
	// isLong says that the work has lasted a while. Until then the news waits.
	isLong bool
	news   []string
}

const (
	eraseLine = "\r\x1b[K"
	aWhile    = 2 * time.Second
)

func newStatusLine(w io.Writer) *statusLine {
	s := &statusLine{w: w, terminal: isTerminal(w), start: time.Now(), status: func() string { return "preparing" }}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.timer = time.AfterFunc(aWhile, s.show)
	return s
}

func (s *statusLine) set(status string) { s.follow(func() string { return status }) }

// follow has a function asked for the status whenever that is shown.
func (s *statusLine) follow(status func() string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.status = status
}

// tell adds a line that stays.
func (s *statusLine) tell(line string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.news = append(s.news, line); s.isLong {
		s.flush()
	}
}

func (s *statusLine) flush() {
	if s.w == nil {
		return
	}
	if s.terminal {
		fmt.Fprint(s.w, eraseLine)
	}
	for _, line := range s.news {
		fmt.Fprintln(s.w, line)
	}
	s.news = nil
}

func (s *statusLine) show() {
	const onTerminal, shortest, longest = 400 * time.Millisecond, 5 * time.Second, 5 * time.Minute
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.w == nil {
		return
	}
	s.isLong = true
	s.flush()
	spent := time.Since(s.start)
	pause, end := min(max(spent/3, shortest), longest), "\n"
	if s.terminal {
		pause, end = onTerminal, ""
	}
	fmt.Fprintf(s.w, "%v: %s%s", spent.Round(time.Second), s.status(), end)
	s.timer.Reset(pause)
}

// timeLeft is given the share of the work that was done at the start, and that is done now.
func (s *statusLine) timeLeft(before, now float64) string {
	const longest = 1000 * time.Hour
	if !(now > before) || now >= 1 {
		return ""
	}
	seconds := min(time.Since(s.start).Seconds()*(1-now)/(now-before), longest.Seconds())
	left, unit := time.Duration(seconds*float64(time.Second)), time.Second
	if left > 10*time.Minute {
		unit = time.Minute
	}
	return fmt.Sprint(", about ", max(left.Round(unit), unit), " left")
}

// close removes the line from a terminal.
func (s *statusLine) close() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.timer.Stop(); s.isLong {
		s.flush()
	}
	s.w = nil
}
