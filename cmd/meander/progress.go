package main

import (
	"io"
	"os"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

const (
	progressDelay   = 500 * time.Millisecond // shorter runs show nothing
	progressRefresh = 100 * time.Millisecond
)

// activity is what a run is doing. The total is 0 where it is unknown.
type activity struct {
	name        string
	done, total int64
}

// progress draws a bar from a goroutine of its own. Nil shows nothing.
type progress struct {
	now        atomic.Pointer[activity]
	quit, gone chan struct{}
}

// progressOn returns nil unless w is a terminal.
func progressOn(w io.Writer) *progress {
	if file, ok := w.(*os.File); !ok || !term.IsTerminal(int(file.Fd())) || os.Getenv("TERM") == "dumb" {
		return nil
	}
	p := &progress{quit: make(chan struct{}), gone: make(chan struct{})}
	p.set(activity{})
	go p.show(w)
	return p
}

func (p *progress) set(a activity) {
	if p != nil {
		p.now.Store(&a)
	}
}

// close returns once the bar is off the screen.
func (p *progress) close() {
	if p != nil {
		close(p.quit)
		<-p.gone
	}
}

// show ignores errors: a run is not to fail for its display.
func (p *progress) show(w io.Writer) {
	defer close(p.gone)
	var bar *progressbar.ProgressBar
	var shown activity
	erase := func() {
		if bar != nil {
			_ = bar.Clear()
		}
	}
	defer erase()
	for wait := progressDelay; ; wait = progressRefresh {
		select {
		case <-p.quit:
			return
		case <-time.After(wait):
		}
		now := *p.now.Load()
		if bar == nil || now.name != shown.name || now.total != shown.total {
			erase()
			bar, shown = newBar(w, now), now
		}
		_ = bar.Set64(now.done)
	}
}

func newBar(w io.Writer, a activity) *progressbar.ProgressBar {
	const spinner = -1
	total := a.total
	if total == 0 {
		total = spinner
	}
	return progressbar.NewOptions64(total,
		progressbar.OptionSetWriter(w),
		progressbar.OptionSetDescription(a.name),
		progressbar.OptionShowBytes(a.total > 0),
		progressbar.OptionSetWidth(24),
		progressbar.OptionSetSpinnerChangeInterval(0),
		progressbar.OptionSetRenderBlankState(true),
		progressbar.OptionClearOnFinish())
}
