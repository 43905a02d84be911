package batch

import (
	"sync"
	"time"
)

// Progress is how far a run has come. It counts the pages given to Run, so a
// spread that the run splits is one.
type Progress struct {
	Done, Total int
	Left        time.Duration // 0 until it can be estimated
	Name        string        // the page that has just been finished
	Error       string        // why that page failed, if it did

	// Recognising marks a call between those that count pages: Tesseract has begun on the page Name.
	Recognising bool
}

// meter reports progress, one call at a time.
type meter struct {
	report func(Progress)

	mutex       sync.Mutex
	done, total int
	start       int       // what was done when the present file was begun
	worked      int       // pages that were not skipped
	since       time.Time // when that work began
	left        time.Duration
}

func newMeter(total int, report func(Progress)) *meter {
	m := &meter{report: report, total: total, since: time.Now()}
	if report != nil {
		report(Progress{Total: total})
	}
	return m
}

// begin starts a file of many pages, after so many others.
func (m *meter) begin(done int) { m.start, m.done = done, done }

// again goes back to the start of the present file. Like begin, it is for when no page is in hand.
func (m *meter) again() { m.done = m.start }

// step counts a finished page. The time left leaves out the pages that a
// resumed run skips at its start, which would promise too much.
func (m *meter) step(name string, entry Entry) {
	if m.report == nil || entry.Status == Cancelled {
		return
	}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.done++
	if entry.Status == Written {
		m.worked++
	}
	progress := Progress{Done: m.done, Total: m.total, Name: name, Error: entry.Error}
	if m.worked > 0 {
		progress.Left = time.Since(m.since) / time.Duration(m.worked) * time.Duration(m.total-m.done)
	} else if entry.Status == Skipped {
		m.since = time.Now()
	}
	m.left = progress.Left
	m.report(progress)
}

func (m *meter) recognising(name string) {
	if m.report != nil {
		m.mutex.Lock()
		defer m.mutex.Unlock()
		m.report(Progress{Done: m.done, Total: m.total, Left: m.left, Name: name, Recognising: true})
	}
}
