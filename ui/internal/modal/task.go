package modal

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
	"inklift/ui/internal/kit"
	"inklift/ui/internal/session"
)

// progressEvery is how often progress is drawn. A task that ends sooner shows no dialog.
const progressEvery = 250 * time.Millisecond

type progressReport struct {
	done, total int
	detail      string
}

type runningTask struct {
	stop  *kit.Button
	after []func()
}

// StopTask cancels the task of RunTask, if one is running.
func (h *Host) StopTask() {
	if h.task != nil {
		h.task.stop.Tapped(nil)
	}
}

// IsStopping reports whether a task has been cancelled, and has yet to end.
func (h *Host) IsStopping() bool { return h.task != nil && h.task.stop.Disabled() }

// AfterTask calls then once the task of RunTask has finished or failed, or now if none is running.
func (h *Host) AfterTask(then func()) {
	if h.task == nil {
		then()
	} else {
		h.task.after = append(h.task.after, then)
	}
}

// RunTask runs slow work behind a progress dialog that can cancel it.
func (h *Host) RunTask(title string, task session.Task) {
	if h.task != nil { // a second click, before the first one's dialog shows
		return
	}
	ctx, cancel := context.WithCancel(context.Background())
	m, bar, detail := h.New(title), widget.NewProgressBar(), kit.Line("")
	bar.TextFormatter = func() string { return "" }
	var stop *kit.Button
	stop = m.Add("Cancel", func() {
		cancel()
		stop.Disable()
		stop.SetText("Stopping…")
	})
	var latest atomic.Pointer[progressReport]
	latest.Store(&progressReport{})
	finished := false
	h.task = &runningTask{stop: stop}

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
		kit.SetText(detail, text)
		if m.popUp == nil {
			m.Show(container.NewVBox(bar, detail), 480, 0)
		}
		time.AfterFunc(progressEvery, func() { h.Post(tick) })
	}
	time.AfterFunc(progressEvery, func() { h.Post(tick) })

	h.StartTask(ctx, task, func(done, total int, detail string) { latest.Store(&progressReport{done, total, detail}) }, func() {
		cancel()
		for _, then := range h.task.after {
			h.Post(then)
		}
		finished, h.task = true, nil
		m.Close()
	})
}

// StartTask runs a task off the UI thread. Back on it, it calls ended and then
// either finishes the task or shows why it failed.
func (h *Host) StartTask(ctx context.Context, task session.Task, progress session.Progress, ended func()) {
	go func() {
		finish, err := func() (finish func(), err error) {
			defer guard.Catch(&err)
			return task(ctx, progress)
		}()
		h.Post(func() {
			switch ended(); {
			case err == nil:
				finish()
			case !errors.Is(err, context.Canceled):
				h.ShowError(err)
			}
		})
	}()
}
