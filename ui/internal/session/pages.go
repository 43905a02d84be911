package session

import (
	"context"
	"slices"

	"inklift/app/chain"
	"inklift/app/project"
	"inklift/processing/codec"
	"inklift/ui/internal/preview"
)

// aheadPixels is the largest page that is kept ready beside the one in view.
const aheadPixels = 60_000_000

// decoding lets one page be decoded at a time, so that racing through a
// collection skips the pages passed instead of piling them up in memory.
var decoding = make(chan struct{}, 1)

// pages are the masters in memory: the one in view and its neighbours.
type pages struct {
	loaded  map[project.Master]*loadedPage
	truths  map[project.Master]*preview.Truth
	frame   *preview.Frame
	ahead   context.CancelFunc // stops the work on the next page
	readied *chain.Chain       // the last page that was prepared ahead
}

type loadedPage struct {
	chain  *chain.Chain // nil until decoded
	notes  []string
	cancel context.CancelFunc
}

// page returns the chain of the page in view, or nil while it is not decoded.
func (s *Session) page() *chain.Chain {
	if page := s.loaded[s.Page().Master]; page != nil {
		return page.chain
	}
	return nil
}

func (s *Session) neighbour(offset int) (project.Master, bool) {
	i := s.project.Current + offset
	if i < 0 || i >= len(s.project.Document.Pages) {
		return project.Master{}, false
	}
	return s.project.Document.Pages[i].Master, true
}

// showPage loads the page in view if need be, and asks for its panes.
func (s *Session) showPage() {
	previous, _ := s.neighbour(-1)
	next, _ := s.neighbour(1)
	s.keepOnly(s.Page().Master, previous, next)
	s.load(s.Page().Master)
	if s.frame != nil && s.frame.Request.Chain != s.page() {
		s.frame = nil
	}
	s.request()
}

// keepOnly frees every master but the given ones, and of those all large ones but the first.
func (s *Session) keepOnly(masters ...project.Master) {
	s.stopAhead()
	for master, page := range s.loaded {
		if i := slices.Index(masters, master); i < 0 || i > 0 && isLarge(page.chain) {
			page.cancel()
			delete(s.loaded, master)
		}
	}
}

func isLarge(page *chain.Chain) bool {
	return page != nil && page.Master().Bounds().Dx()*page.Master().Bounds().Dy() > aheadPixels
}

func (s *Session) load(master project.Master) {
	if s.loaded[master] != nil {
		return
	}
	ctx, cancel := context.WithCancel(s.ctx)
	page, stamp := &loadedPage{cancel: cancel}, s.project.Stamps[master.Path]
	s.loaded[master] = page
	s.background(func(post func(func())) {
		decoding <- struct{}{}
		defer func() { <-decoding }()
		if ctx.Err() != nil {
			return
		}
		decoded, err := codec.ReadPage(master.Path, master.Index)
		_, condition := stamp.Check(ctx, master.Path)
		post(func() {
			if s.loaded[master] != page {
				return
			}
			s.troubles[master] = trouble{condition, err}
			if err == nil {
				page.chain, page.notes = chain.New(decoded.Image), decoded.Notes
			}
			if master == s.Page().Master {
				s.request()
			} else {
				s.prepareAhead()
			}
			s.host.Changed(PagesChanged | RecipeChanged | FrameChanged)
		})
	})
}

// prepareAhead decodes and cleans the next page while the user looks at this one.
func (s *Session) prepareAhead() {
	master, exists := s.neighbour(1)
	if !exists || !s.IsSettled() || isLarge(s.page()) {
		return
	}
	s.load(master)
	next, r := s.loaded[master].chain, s.project.Document.Recipe(s.project.Current+1)
	if next == nil || next == s.readied || isLarge(next) || s.ahead != nil {
		return
	}
	var ctx context.Context
	ctx, s.ahead = context.WithCancel(s.ctx)
	s.background(func(post func(func())) {
		if _, err := next.Run(ctx, r); err == nil { // a fault shows when the page does
			post(func() { s.readied = next })
		}
	})
}

func (s *Session) stopAhead() {
	if s.ahead != nil {
		s.ahead()
		s.ahead = nil
	}
}

// Notes returns what there is to know about how the page in view was read.
func (s *Session) Notes() []string {
	if page := s.loaded[s.Page().Master]; page != nil {
		return page.notes
	}
	return nil
}
