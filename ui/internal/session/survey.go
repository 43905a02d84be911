package session

import (
	"context"
	"math/bits"
	"slices"

	"inklift/app/chain"
	"inklift/app/project"
	"inklift/app/recipe"
	"inklift/processing/geometry"
	"inklift/processing/picture"
	"inklift/processing/spread"
)

// mostSampled bounds the scans that are looked at unasked.
const mostSampled = 40

// acceptLabel names the step that Accept makes.
const acceptLabel = "Lay out the pages"

// Survey looks at a sample of a new project's scans while the user is idle, and
// offers to split, flatten and keep pictures where it finds the need.
type Survey struct {
	pages   *Pages
	history *History
	spreads *Spreads
	loader  *loader
	notify  func(Change)

	waiting            []int // IDs of the pages still to look at
	found              Offer // without Spreads
	spreadIDs          map[int]bool
	declined, accepted bool
}

// Offer is what a survey has found so far, in scans.
type Offer struct {
	Scans, Seen               int
	Spreads, Curved, Pictures int
	Finished                  bool
}

// Treatment is the part of an offer that the user accepts.
type Treatment struct {
	Split, RightToLeft bool
	Flatten, Pictures  bool
}

// All returns the treatment of everything that was found.
func (o Offer) All() Treatment {
	return Treatment{Split: o.Spreads > 0, Flatten: o.Curved > 0, Pictures: o.Pictures > 0}
}

// begin plans the survey of a project that has only whole scans.
func (s *Survey) begin() {
	pages := s.pages.Document().Pages
	s.found.Scans, s.spreadIDs = len(pages), map[int]bool{}
	for _, i := range sampleOrder(len(pages), s.pages.Current()) {
		s.waiting = append(s.waiting, pages[i].ID)
	}
}

// sampleOrder returns up to mostSampled indexes below count, from first on and round.
// However soon the list is cut short, it is spread over all of them.
func sampleOrder(count, first int) (indexes []int) {
	size := min(count, mostSampled)
	digits := bits.Len(uint(size))
	for n := range uint(1) << digits {
		if place := int(bits.Reverse(n) >> (bits.UintSize - digits)); place < size {
			indexes = append(indexes, (first+place*count/size)%count)
		}
	}
	return indexes
}

// Offer returns what was found and is not in force yet, and whether there is any.
// An offer that was accepted stands again after an undo.
func (s *Survey) Offer() (Offer, bool) {
	if s.found.Seen == 0 || s.declined || s.accepted && s.history.NextRedo() != acceptLabel {
		return Offer{}, false
	}
	offer, d := s.found, s.pages.Document()
	for _, page := range d.Pages {
		if page.Side == geometry.Whole && s.spreadIDs[page.ID] {
			offer.Spreads++
		}
	}
	if d.Settings.Values.On(geometry.Dewarp) {
		offer.Curved = 0
	}
	if d.Settings.Values.On(picture.Setting) {
		offer.Pictures = 0
	}
	offer.Finished = len(s.waiting) == 0
	return offer, offer.All() != Treatment{}
}

// Decline withdraws the offer.
func (s *Survey) Decline() {
	s.declined, s.waiting = true, nil
	s.notify(AllChanged)
}

// Accept returns the task that treats every page, as one step for undo, and calls
// done with the gutters that it found. Each page is flattened, or keeps tones, only if it needs to.
func (s *Survey) Accept(t Treatment, done func(Gutters)) Task {
	finish := func(gutters Gutters) {
		d := s.spreads.divided(gutters, t.RightToLeft, spread.Spread).ChangeAll(func(r *recipe.Recipe) {
			if t.Flatten {
				*r = r.Set(geometry.Dewarp, geometry.DewarpAuto)
			}
			if t.Pictures {
				*r = r.Set(picture.Setting, 1)
			}
		})
		s.accepted, s.waiting = true, nil
		s.history.commit(acceptLabel, d)
		done(gutters)
	}
	if t.Split {
		return s.spreads.Search(AllPages, finish)
	}
	return func(context.Context, Progress) (func(), error) { return func() { finish(Gutters{}) }, nil }
}

// sighting is what one scan shows.
type sighting struct {
	gutter           spread.Finding
	curved, pictures bool
}

// pass returns the rest of the survey, to run off the UI thread until ctx ends.
func (s *Survey) pass(post func(func())) func(context.Context) {
	d, waiting := s.pages.Document(), slices.Clone(s.waiting)
	readers := map[int]func(context.Context) (*chain.Chain, error){}
	for _, id := range waiting {
		if i := d.Index(id); i >= 0 {
			readers[id] = s.loader.chainOf(d.Pages[i].Master)
		}
	}
	return func(ctx context.Context) {
		for _, id := range waiting {
			i, seen := d.Index(id), (*sighting)(nil)
			if i >= 0 && ctx.Err() == nil {
				seen = sight(ctx, readers[id], d.Recipe(i))
			}
			if ctx.Err() != nil {
				return
			}
			post(func() { s.onSeen(id, d, i, seen) })
		}
	}
}

// sight returns nil for a scan that cannot be read, of which the review tells.
func sight(ctx context.Context, read func(context.Context) (*chain.Chain, error), r recipe.Recipe) *sighting {
	var seen sighting
	page, err := read(ctx)
	if err == nil {
		seen.gutter, err = chain.FindGutter(ctx, page.Master(), r)
	}
	if err == nil {
		seen.curved, err = chain.Curved(ctx, page.Master(), r)
	}
	if err == nil {
		seen.pictures, err = chain.HasPictures(ctx, page.Master())
	}
	if err != nil {
		return nil
	}
	return &seen
}

func (s *Survey) onSeen(id int, d project.Document, i int, seen *sighting) {
	at := slices.Index(s.waiting, id)
	if at < 0 {
		return
	}
	if s.waiting = slices.Delete(s.waiting, at, at+1); seen != nil {
		s.spreads.known[searchOf(d, i)] = seen.gutter
		count := func(total *int, applies bool) {
			if applies {
				*total++
			}
		}
		s.found.Seen++
		s.spreadIDs[id] = seen.gutter.Kind == spread.Spread
		count(&s.found.Curved, seen.curved)
		count(&s.found.Pictures, seen.pictures)
	}
	if id == s.pages.Page().ID {
		s.notify(AllChanged)
	} else {
		s.notify(PagesChanged)
	}
}
