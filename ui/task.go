package ui

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"inklift/internal/guard"
	"inklift/ui/internal/session"
)

// progressEvery is how often progress is drawn. A task that ends sooner shows no dialog.
const progressEvery = 250 * time.Millisecond

type progressReport struct {
	done, total int
	detail      string
}

// runTask runs slow work behind a progress dialog that can cancel it.
func (w *window) runTask(title string, task session.Task) {
	if w.busy { // a second click, before the first one's dialog shows
		return
	}
	ctx, cancel := context.WithCancel(context.Background())
	m, bar, detail := w.newModal(title), widget.NewProgressBar(), line("")
	bar.TextFormatter = func() string { return "" }
	var stop *button
	stop = m.add("Cancel", func() {
		cancel()
		stop.Disable()
		stop.SetText("Stopping…")
	})
	var latest atomic.Pointer[progressReport]
	latest.Store(&progressReport{})
	finished := false
	w.busy = true

	var tick func()
	tick = func() {
		if finished {
			return
		}
		report := latest.Load()
		text := cmp.Or(report.detail, "Working…")
		if report.total > 1 {
			text = fmt.Sprintf("%d of %d · %s", report.done, report.total, text)
		}
		bar.SetValue(float64(report.done) / float64(max(report.total, 1)))
		setText(detail, text)
		if m.popUp == nil {
			m.show(container.NewVBox(bar, detail), 480, 0)
		}
		time.AfterFunc(progressEvery, func() { w.post(tick) })
	}
	time.AfterFunc(progressEvery, func() { w.post(tick) })

	w.startTask(ctx, task, func(done, total int, detail string) { latest.Store(&progressReport{done, total, detail}) }, func() {
		cancel()
		finished, w.busy = true, false
		m.close()
	})
}

// startTask runs a task off the UI thread. Back on it, it calls ended and then
// either finishes the task or shows why it failed.
func (w *window) startTask(ctx context.Context, task session.Task, progress session.Progress, ended func()) {
	go func() {
		finish, err := func() (finish func(), err error) {
			defer guard.Catch(&err)
			return task(ctx, progress)
		}()
		w.post(func() {
			switch ended(); {
			case err == nil:
				finish()
			case !errors.Is(err, context.Canceled):
				w.showError(err)
			}
		})
	}()
}
