package session

import (
	"context"
	"time"

	"inklift/internal/guard"
)

// worker runs the background work of one open project. Whatever that work posts
// after stop is dropped, so it never reaches the next project.
type worker struct {
	host Host
	ctx  context.Context
	stop context.CancelFunc
}

func newWorker(ctx context.Context, host Host) *worker {
	w := &worker{host: host}
	w.ctx, w.stop = context.WithCancel(ctx)
	return w
}

// post runs then on the UI thread. Any goroutine may call it.
func (w *worker) post(then func()) {
	w.host.Post(func() {
		if w.ctx.Err() == nil {
			then()
		}
	})
}

// after posts then once the delay has passed.
func (w *worker) after(delay time.Duration, then func()) {
	time.AfterFunc(delay, func() { w.post(then) })
}

// start runs slow off the UI thread. It may touch the session only through post.
func (w *worker) start(slow func(post func(func()))) {
	go func() {
		var fault error
		defer func() {
			if fault != nil {
				w.host.Post(func() { w.host.Failed(fault) })
			}
		}()
		defer guard.Catch(&fault)
		slow(w.post)
	}()
}
