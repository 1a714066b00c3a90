package main

import "time"

// phase is a stretch of a run, and its time on rank 0.
type phase struct {
	name    string
	seconds float64
}

// clock times the phases of a run, and keeps the display of progress up to date.
type clock struct {
	phases   []phase
	since    time.Time
	progress *progress // nil where nothing is shown
}

func newClock(p *progress) *clock { return &clock{progress: p} }

// start ends the running phase and begins another.
func (c *clock) start(name string) {
	c.lap()
	c.phases, c.since = append(c.phases, phase{name: name}), time.Now()
	c.progress.set(activity{name: name})
}

// advance reports the bytes that the running phase has read.
func (c *clock) advance(done, total int64) {
	c.progress.set(activity{name: c.phases[len(c.phases)-1].name, done: done, total: total})
}

// stop clears the display, and returns the phases and their total.
func (c *clock) stop() []phase {
	c.lap()
	c.progress.close()
	c.progress = nil
	total := phase{name: "total"}
	for _, p := range c.phases {
		total.seconds += p.seconds
	}
	return append(c.phases, total)
}

func (c *clock) lap() {
	if len(c.phases) > 0 {
		c.phases[len(c.phases)-1].seconds = time.Since(c.since).Seconds()
	}
}
