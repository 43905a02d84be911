package session

import (
	"context"
	"errors"
	"slices"

	"inklift/app/chain"
	"inklift/app/project"
	"inklift/internal/memory"
	"inklift/processing/codec"
)

// decoding lets one page be decoded at a time, so that racing through a
// collection skips the pages passed instead of piling them up in memory.
var decoding = make(chan struct{}, 1)

// faults holds what is wrong with each master. The loader and the review both find them.
type faults map[project.Master]fault

type fault struct {
	condition project.Condition
	err       error // from reading it
}

// loader keeps the masters in memory: the one in view and its neighbours.
type loader struct {
	pages    *Pages
	worker   *worker
	faults   faults
	onLoaded func(project.Master) // also after a failure

	loaded   map[project.Master]*loadedMaster
	ahead    context.CancelFunc // stops the work on the next page
	prepared *chain.Chain       // the last page that was prepared ahead
	asked    string             // the file in view, if its password has been asked for
}

type loadedMaster struct {
	chain  *chain.Chain // nil until decoded
	notes  []string
	cancel context.CancelFunc
}

// current returns the chain of the page in view, or nil while it is not decoded.
func (l *loader) current() *chain.Chain {
	if page := l.loaded[l.pages.Page().Master]; page != nil {
		return page.chain
	}
	return nil
}

// chainOf returns the function that gives a master's chain, off the UI thread. It
// reads the master unless that is in memory.
func (l *loader) chainOf(master project.Master) func(context.Context) (*chain.Chain, error) {
	var page *chain.Chain
	if loaded := l.loaded[master]; loaded != nil {
		page = loaded.chain
	}
	return func(ctx context.Context) (*chain.Chain, error) {
		if page != nil {
			return page, nil
		}
		decoded, err := codec.Read(ctx, master.Path, master.Index)
		if err != nil {
			return nil, err
		}
		return chain.New(decoded.Image), nil
	}
}

// loadCurrent starts to decode the page in view, and frees all but it and its neighbours.
func (l *loader) loadCurrent() {
	previous, _ := l.neighbour(-1)
	next, _ := l.neighbour(1)
	l.keepOnly(l.pages.Page().Master, previous, next)
	l.load(l.pages.Page().Master)
	memory.SetLargeInView(isLarge(l.current()))
	l.worker.post(l.askForPassword) // it may have failed already, as the next page
}

func (l *loader) neighbour(offset int) (project.Master, bool) {
	i := l.pages.Current() + offset
	if i < 0 || i >= len(l.pages.Document().Pages) {
		return project.Master{}, false
	}
	return l.pages.Document().Pages[i].Master, true
}

// keepOnly frees every master but the given ones, and of those all large ones but the first.
func (l *loader) keepOnly(masters ...project.Master) {
	l.stopAhead()
	for master, page := range l.loaded {
		if i := slices.Index(masters, master); i < 0 || i > 0 && isLarge(page.chain) {
			page.cancel()
			delete(l.loaded, master)
		}
	}
}

func isLarge(page *chain.Chain) bool {
	return page != nil && memory.IsLarge(page.Master().Bounds())
}

func (l *loader) load(master project.Master) {
	if l.loaded[master] != nil {
		return
	}
	ctx, cancel := context.WithCancel(l.worker.ctx)
	page, stamp := &loadedMaster{cancel: cancel}, l.pages.project.Stamps[master.Path]
	l.loaded[master] = page
	l.worker.start(func(post func(func())) {
		decoding <- struct{}{}
		defer func() { <-decoding }()
		if ctx.Err() != nil {
			return
		}
		decoded, err := codec.Read(ctx, master.Path, master.Index)
		_, condition := stamp.Check(ctx, master.Path)
		post(func() {
			if l.loaded[master] != page {
				return
			}
			l.faults[master] = fault{condition, err}
			if err == nil {
				page.chain, page.notes = chain.New(decoded.Image), decoded.Notes
				memory.SetLargeInView(isLarge(l.current()))
			}
			l.onLoaded(master)
			l.askForPassword()
		})
	})
}

// Locked is what Host.Failed is given when the page in view is in a PDF that needs a password.
type Locked struct {
	error
	Path  string
	Retry func() // reads the pages again, once codec.AddPassword has been given it
}

func (l Locked) Unwrap() error { return l.error }

// askForPassword asks once on coming to a locked file, not at each of its pages.
func (l *loader) askForPassword() {
	master := l.pages.Page().Master
	if master.Path != l.asked {
		l.asked = ""
	}
	if err := l.faults[master].err; l.asked == "" && errors.Is(err, codec.ErrPassword) {
		l.asked = master.Path
		l.worker.host.Failed(Locked{err, master.Path, l.retryLocked})
	}
}

// retryLocked reads again every master that lacked a password, since one may open several.
func (l *loader) retryLocked() {
	for master, fault := range l.faults {
		if errors.Is(fault.err, codec.ErrPassword) {
			delete(l.faults, master)
			delete(l.loaded, master)
		}
	}
	l.loadCurrent()
}

// prepareAhead decodes and cleans the next page while the user looks at this one.
func (l *loader) prepareAhead() {
	master, exists := l.neighbour(1)
	if !exists || isLarge(l.current()) {
		return
	}
	l.load(master)
	next, r := l.loaded[master].chain, l.pages.Document().Recipe(l.pages.Current()+1)
	if next == nil || next == l.prepared || isLarge(next) || l.ahead != nil {
		return
	}
	var ctx context.Context
	ctx, l.ahead = context.WithCancel(l.worker.ctx)
	l.worker.start(func(post func(func())) {
		if _, err := next.Run(ctx, r); err == nil { // a fault shows when the page does
			post(func() { l.prepared = next })
		}
	})
}

func (l *loader) stopAhead() {
	if l.ahead != nil {
		l.ahead()
		l.ahead = nil
	}
}
