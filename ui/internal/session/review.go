package session

import (
	"context"
	"time"

	"inklift/app/project"
	"inklift/app/review"
	"inklift/processing/note"
	"inklift/ui/internal/preview"
)

// reviewDelay is how long the user must be idle before the review takes the cores.
const reviewDelay = 1500 * time.Millisecond

// Review checks the masters and measures the pages whenever the user is idle,
// and says how each page stands.
type Review struct {
	pages  *Pages
	viewer *Viewer
	saver  *Saver
	survey *Survey
	worker *worker
	faults faults
	notify func(Change)

	doubts  [][]note.Note       // by page index
	changes map[int]knownChange // by page ID
	cancel  context.CancelFunc  // of the pass that is due or under way
	busy    int                 // tasks that want the cores to themselves
}

func (r *Review) pause() {
	if r.cancel != nil {
		r.cancel()
	}
}

// postpone stops the pass under way, and starts another once the user is idle.
func (r *Review) postpone() {
	r.pause()
	var ctx context.Context
	ctx, r.cancel = context.WithCancel(r.worker.ctx)
	r.worker.after(reviewDelay, func() {
		switch {
		case ctx.Err() != nil:
		case r.busy > 0 || r.viewer.isWorking():
			r.postpone()
		default:
			r.start(ctx)
		}
	})
}

func (r *Review) start(ctx context.Context) {
	post := r.worker.post
	pass := &reviewPass{
		snapshot: r.pages.project.Snapshot(),
		survey:   r.survey.pass(post),
		onStamp:  func(path string, before, after project.Stamp) { post(func() { r.onStamp(path, before, after) }) },
		onChecked: func(conditions map[string]project.Condition) {
			post(func() {
				if ctx.Err() == nil {
					r.onChecked(conditions)
				}
			})
		},
		onMeasured: func(m measurement) { post(func() { r.onMeasured(m) }) },
	}
	if !r.viewer.Display().Uncropped {
		pass.inView = r.viewer.Result()
	}
	r.worker.start(func(func(func())) { pass.run(ctx) })
}

// exclusive returns the task with the review held back while it runs.
func (r *Review) exclusive(task Task) Task {
	post := r.worker.post
	return func(ctx context.Context, progress Progress) (func(), error) {
		post(func() { r.busy++; r.pause() })
		defer post(func() { r.busy--; r.postpone() })
		return task(ctx, progress)
	}
}

func (r *Review) onStamp(path string, before, after project.Stamp) {
	if stamps := r.pages.project.Stamps; stamps[path] == before {
		stamps[path] = after
		r.saver.saveLazily()
	}
}

func (r *Review) onChecked(conditions map[string]project.Condition) {
	for _, page := range r.pages.Document().Pages {
		before, now := r.faults[page.Master].condition, conditions[page.Master.Path]
		if before == now {
			continue
		}
		r.faults[page.Master] = fault{condition: now}
		if before == project.Missing { // its drive is back
			r.viewer.reload(page.Master)
		}
	}
	r.notify(PagesChanged)
}

func (r *Review) onMeasured(m measurement) {
	r.faults[m.page.Master] = fault{r.faults[m.page.Master].condition, m.err}
	if m.err != nil {
		m = measurement{page: m.page} // so that it is tried again, whatever the settings
	} else {
		r.viewer.thumbnails.Put(preview.ThumbnailKey{Page: m.page.ID, Master: m.page.Master, Fingerprint: m.fingerprint}, m.thumbnail)
	}
	r.pages.project.NoteMeasured(m.page.ID, m.fingerprint, m.digest, m.measures)
	r.saver.saveLazily()
	r.updateDoubts()
	r.notify(PagesChanged)
}

func (r *Review) updateDoubts() {
	measures := make([]*review.Measures, len(r.pages.Document().Pages))
	for i, page := range r.pages.Document().Pages {
		measures[i] = r.pages.project.Notes[page.ID].Measures
	}
	r.doubts = review.Doubts(measures)
}
