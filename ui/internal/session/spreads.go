package session

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"maps"
	"slices"

	"inklift/app/chain"
	"inklift/app/project"
	"inklift/app/recipe"
	"inklift/processing/codec"
	"inklift/processing/geometry"
	"inklift/processing/note"
	"inklift/processing/raster"
	"inklift/processing/spread"
)

// Spreads splits scans of two facing pages, and joins them again.
type Spreads struct {
	pages     *Pages
	history   *History
	loader    *loader
	worker    *worker
	notify    func(Change)
	exclusive func(Task) Task

	known   map[gutterSearch]spread.Finding
	pending gutterSearch // the last that Find started
}

// gutterSearch is all that decides where a gutter is found.
type gutterSearch struct {
	master project.Master
	turns  int
	crop   image.Rectangle
}

// searchOf leaves out the crop of a split page, which shows only its own side.
func searchOf(d project.Document, i int) gutterSearch {
	r := d.Recipe(i)
	if r.Side != geometry.Whole {
		r.Crop = image.Rectangle{}
	}
	return gutterSearch{d.Pages[i].Master, r.Values.Int(geometry.Turns), r.Crop}
}

func (g gutterSearch) run(ctx context.Context, master *raster.Image) (spread.Finding, error) {
	r := recipe.Default().Set(geometry.Turns, float64(g.turns))
	r.Crop = g.crop
	return chain.FindGutter(ctx, master, r)
}

// Found returns what is known of the gutter of the scan in view, and whether anything is.
func (s *Spreads) Found() (spread.Finding, bool) {
	found, known := s.known[searchOf(s.pages.Document(), s.pages.Current())]
	return found, known
}

// Find looks for the gutter of the scan in view, once that has been read, and reports
// a change when Found has it.
func (s *Spreads) Find() {
	search, page := searchOf(s.pages.Document(), s.pages.Current()), s.loader.current()
	if _, known := s.known[search]; known || page == nil || search == s.pending {
		return
	}
	s.pending = search
	ctx := s.worker.ctx
	s.worker.start(func(post func(func())) {
		if found, err := search.run(ctx, page.Master()); err == nil { // the page says what is wrong with its crop
			post(func() { s.known[search] = found; s.notify(RecipeChanged) })
		}
	})
}

// Gutters is what a search for gutters found.
type Gutters struct {
	Unreadable int // scans that could not be searched

	findings map[int]spread.Finding // by page ID
}

// Count returns how many scans are of that kind.
func (s Gutters) Count(kind spread.Kind) (count int) {
	for _, found := range s.findings {
		if found.Kind == kind {
			count++
		}
	}
	return count
}

// Whole returns the pages in scope that are not split.
func (s *Spreads) Whole(scope Scope) []int {
	pages := s.pages.Document().Pages
	return slices.DeleteFunc(s.pages.In(scope), func(i int) bool { return pages[i].Side != geometry.Whole })
}

// RightToLeft returns the reading order of the page in view if that is split, and
// else of the first that is.
func (s *Spreads) RightToLeft() bool {
	pages := append([]*project.Page{s.pages.Page()}, s.pages.Document().Pages...)
	i := slices.IndexFunc(pages, func(page *project.Page) bool { return page.Side != geometry.Whole })
	return i >= 0 && pages[i].RightToLeft
}

// Search returns the task that looks for a gutter on each whole page in scope. It
// changes nothing, and fails only if no page can be read.
func (s *Spreads) Search(scope Scope, done func(Gutters)) Task {
	d, indexes, known := s.pages.Document(), s.Whole(scope), maps.Clone(s.known)
	return s.exclusive(func(ctx context.Context, progress Progress) (func(), error) {
		gutters := Gutters{findings: map[int]spread.Finding{}}
		for n, i := range indexes {
			progress(n, len(indexes), d.Pages[i].Name())
			found, err := findGutter(ctx, searchOf(d, i), known)
			switch {
			case ctx.Err() != nil:
				return nil, ctx.Err()
			case err == nil:
				gutters.findings[d.Pages[i].ID] = found
			case gutters.Unreadable == len(indexes)-1:
				return nil, err
			default:
				gutters.Unreadable++
			}
		}
		return func() { maps.Copy(s.known, known); done(gutters) }, nil
	})
}

// findGutter reads the master unless known has the answer, and adds it there.
func findGutter(ctx context.Context, search gutterSearch, known map[gutterSearch]spread.Finding) (spread.Finding, error) {
	if found, ok := known[search]; ok {
		return found, nil
	}
	page, err := codec.Read(ctx, search.master.Path, search.master.Index)
	if err != nil {
		return spread.Finding{}, err
	}
	found, err := search.run(ctx, page.Image)
	if err == nil {
		known[search] = found
	}
	return found, err
}

// Split cuts the searched scans of the given kinds into two pages each, and returns
// how many it cut.
func (s *Spreads) Split(gutters Gutters, rightToLeft bool, kinds ...spread.Kind) int {
	before := s.pages.Count()
	s.pages.reorder("Split spreads", s.divided(gutters, rightToLeft, kinds...))
	s.notify(AllChanged) // for the doubts, also if nothing was cut
	return s.pages.Count() - before
}

// divided returns the document that Split gives, and notes the scans in doubt, cut or not.
func (s *Spreads) divided(gutters Gutters, rightToLeft bool, kinds ...spread.Kind) project.Document {
	chosen, p := map[int]geometry.Gutter{}, s.pages.project
	for id, found := range gutters.findings {
		if slices.Contains(kinds, found.Kind) {
			chosen[id] = found.Gutter
		}
		if notes := p.Notes[id]; found.Kind == spread.Unsure {
			notes.UnsureGutter = found.Gutter
			p.Notes[id] = notes
		}
	}
	return p.Split(chosen, rightToLeft)
}

func gutterDoubts(page *project.Page, unsure geometry.Gutter) []note.Note {
	switch {
	case !unsure.Known():
	case page.Side == geometry.Whole:
		return []note.Note{{Kind: note.MayBeSpread}}
	case page.Gutter == unsure:
		return []note.Note{{Kind: note.UnsureCut}}
	}
	return nil
}

// SplitAt cuts the scan in view at a gutter, or moves the one that it has.
func (s *Spreads) SplitAt(gutter geometry.Gutter, rightToLeft bool) {
	s.history.EndGesture()
	s.cut(gutter, rightToLeft)
	s.history.EndGesture()
}

// MoveGutter moves that of the spread in view during a drag, as Editor.Adjust does.
func (s *Spreads) MoveGutter(gutter geometry.Gutter) { s.cut(gutter, s.pages.Page().RightToLeft) }

func (s *Spreads) cut(gutter geometry.Gutter, rightToLeft bool) {
	page, label := s.pages.Page(), "Move the gutter"
	if page.Side == geometry.Whole {
		label = "Split the spread"
	}
	if gutter != page.Gutter {
		s.history.commitGesture(label, s.pages.project.Split(map[int]geometry.Gutter{page.ID: gutter}, rightToLeft))
	}
}

// ShareGutter returns the task that cuts the scans in scope where the one in view
// is cut, in proportion to their sizes. It calls done with how many it could read.
func (s *Spreads) ShareGutter(scope Scope, done func(scans int)) Task {
	d, indexes, source := s.pages.Document(), s.pages.In(scope), s.pages.Page()
	return func(ctx context.Context, progress Progress) (func(), error) {
		headers := map[string][]codec.Header{}
		from, err := sizeOf(source.Master, headers)
		gutters, scans := map[int]geometry.Gutter{}, map[project.Master]bool{}
		for n, i := range indexes {
			if err = cmp.Or(err, ctx.Err()); err != nil {
				return nil, err
			}
			progress(n, len(indexes), d.Pages[i].Name())
			if size, err := sizeOf(d.Pages[i].Master, headers); err == nil {
				stretch := geometry.Window{From: image.Rectangle{Max: from}, Size: size}
				gutters[d.Pages[i].ID], scans[d.Pages[i].Master] = source.Gutter.Map(stretch.ToPage), true
			}
		}
		return func() {
			s.pages.reorder("Apply the gutter", s.pages.project.Split(gutters, source.RightToLeft))
			done(len(scans))
		}, err
	}
}

// sizeOf reads the headers of a master's file, unless it has them by its path.
func sizeOf(master project.Master, headers map[string][]codec.Header) (image.Point, error) {
	if headers[master.Path] == nil {
		file, err := codec.Open(master.Path)
		if err != nil {
			return image.Point{}, err
		}
		defer file.Close()
		headers[master.Path] = file.Pages()
	}
	if master.Index >= len(headers[master.Path]) {
		return image.Point{}, fmt.Errorf("%s has no page %d any more; relink it", master.Path, master.Index+1)
	}
	header := headers[master.Path][master.Index]
	return image.Pt(header.W, header.H), nil
}

// Join makes the spreads in scope whole again.
func (s *Spreads) Join(scope Scope) {
	d, indexes := s.pages.Document(), s.pages.In(scope)
	if first := d.Facing(s.pages.Current()); first >= 0 && first < s.pages.Current() && slices.Contains(indexes, s.pages.Current()) {
		s.pages.GoTo(first) // the page that stays
	}
	s.pages.reorder("Join spreads", d.Join(indexes))
}

// SetOrder changes which page of each spread in scope is read first.
func (s *Spreads) SetOrder(scope Scope, rightToLeft bool) {
	s.pages.reorder("Reading order", s.pages.Document().WithOrder(s.pages.In(scope), rightToLeft))
}
