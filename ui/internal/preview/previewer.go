// Package preview keeps the panes up to date while settings change, off the UI
// thread: the exact page where that is quick, and otherwise a draft first.
package preview

import (
	"context"
	"image"
	"slices"
	"time"

	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/internal/latest"
	"inklift/internal/memory"
	"inklift/processing/raster"
)

// dragPause is the pause that tells the end of a drag. Starting slow work sooner
// would only take cores from the next draft.
const dragPause = 80 * time.Millisecond

// Request asks for the panes of one page.
type Request struct {
	Chain  *chain.Chain
	Recipe recipe.Recipe
	Stages []string        // from chain.Stages, or CheckStage or ErrorStage
	Truth  *Truth          // or nil
	Scan   *Scan           // adds the pane ScanStage, also to a frame that has failed; or nil
	View   image.Rectangle // the part of the page in view; a draft may cover no more

	Resolution raster.Resolution // that the master states
}

// SameWork reports whether both have the same exact answer.
func (r Request) SameWork(other Request) bool {
	return r.Chain == other.Chain && r.Truth == other.Truth && r.Scan == other.Scan && slices.Equal(r.Stages, other.Stages) && r.Recipe.Equal(other.Recipe)
}

// Previewer answers the latest request. Whatever it skips or cancels on the
// way, the last frame that it delivers is the exact one of the last request.
type Previewer struct {
	requests latest.Channel[Request]
	deliver  func(*Frame)

	// The rest belongs to the loop.
	exact   *Frame // the latest finished
	running *job   // or nil
	costs   costs
}

type job struct {
	request Request
	change  change
	cancel  context.CancelFunc
	frames  chan *Frame
}

// Start returns a previewer that works until ctx ends. It calls deliver from
// its own goroutine.
func Start(ctx context.Context, deliver func(*Frame)) *Previewer {
	p := &Previewer{requests: latest.New[Request](), deliver: deliver, costs: costs{}}
	go p.loop(ctx)
	return p
}

// Request replaces any request that is still waiting, and returns at once. Call
// it from one goroutine only.
func (p *Previewer) Request(r Request) { p.requests.Put(r) }

func (p *Previewer) loop(ctx context.Context) {
	var request Request
	var paused <-chan time.Time
	for {
		var frames chan *Frame
		if p.running != nil {
			frames = p.running.frames
		}
		select {
		case <-ctx.Done():
			return
		case request = <-p.requests:
			if paused = nil; !p.answer(ctx, request) {
				paused = time.After(dragPause)
			}
		case <-paused:
			p.begin(ctx, request, changeTo(request, p.exact))
		case frame := <-frames:
			p.finish(frame)
		}
	}
}

// answer delivers something soon, and reports whether the exact page is done or under way.
func (p *Previewer) answer(ctx context.Context, r Request) bool {
	if p.running != nil && p.running.request.SameWork(r) {
		if p.exact == nil || !p.exact.Request.SameWork(r) {
			p.draft(ctx, r) // only the view moved
		}
		return true
	}
	p.stop()
	if p.exact != nil && p.exact.Request.Chain != r.Chain {
		p.exact = nil
		clear(p.costs)
	}

	change, size := changeTo(r, p.exact), r.Chain.Master().Bounds().Size()
	small, wait := size.X*size.Y <= chain.DraftPixels, p.costs.patience(change)
	if small { // a draft would be no quicker
		wait = 10 * exactWait
	}
	if wait == 0 {
		p.draft(ctx, r)
		return false
	}
	p.begin(ctx, r, change)
	select {
	case frame := <-p.running.frames:
		p.finish(frame)
	case <-time.After(wait):
		if p.costs[change] = 2 * exactWait; !small {
			p.draft(ctx, r)
		}
	}
	return true
}

// stop ends the running job. One that has just finished still tells what its change costs.
func (p *Previewer) stop() {
	if p.running == nil {
		return
	}
	select {
	case frame := <-p.running.frames:
		if frame.Err == nil {
			p.costs[p.running.change] = frame.Took
		}
	default:
	}
	p.running.cancel()
	p.running = nil
}

func (p *Previewer) draft(ctx context.Context, r Request) {
	// A draft that fails is left out: the exact page will name the cause.
	if frame := compute(ctx, r, p.exact, true); frame.Err == nil {
		p.deliver(frame)
	}
}

func (p *Previewer) begin(ctx context.Context, r Request, change change) {
	if change.redoesStages() && memory.IsLarge(r.Chain.Master().Bounds()) {
		p.exact = p.exact.withoutStages(r)
	}
	ctx, cancel := context.WithCancel(ctx)
	work, last := &job{request: r, change: change, cancel: cancel, frames: make(chan *Frame, 2)}, p.exact
	p.running = work
	go func() {
		frame := compute(ctx, r, last, false)
		work.frames <- frame
		if frame.awaitsScores() { // they take longer, and must not hold up the panes
			work.frames <- frame.scored(ctx)
		}
	}()
}

func (p *Previewer) finish(frame *Frame) {
	if frame.Err == nil {
		p.exact, p.costs[p.running.change] = frame, frame.Took
	}
	if !frame.awaitsScores() {
		p.running.cancel()
		p.running = nil
	}
	p.deliver(frame)
}
