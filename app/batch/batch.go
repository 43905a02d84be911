// Package batch exports pages: many at once within a memory budget, each
// traceable to its master, and never over an input. The window and the command
// line both export through it.
//
// A run keeps no state but its outputs, whose metadata says what they were made
// from, and whose seals show any later change. That is why a killed run resumes, and why
// shards can share a folder. The rule for replacing files is in replace.go.
package batch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/semaphore"

	"inklift/app/chain"
	"inklift/app/project"
	"inklift/app/recipe"
	"inklift/internal/atomicfile"
	"inklift/processing/codec"
)

// Page is one page to export. If its recipe has no Side and asks for a split, it
// gives two pages when it turns out to be a spread.
type Page struct {
	Path, Rel    string // as in masters.File
	Index, Count int    // its place, from 0, among the pages of that file
	Recipe       recipe.Recipe
	Checked      bool   // the user has looked at it, so the report has no doubts about it
	Project      string // the ID of the project whose settings it repeats, if the run has none
	Note         string // for its entry in the report

	// Below an output folder and without the extension: the name of the whole master, and those
	// of its two sides in reading order. A pattern names only the pages that are written.
	name      string
	sideNames [2]string

	// Description is its document's, filled up from collection, which is that of all the pages.
	Description, collection codec.Metadata

	document document
	number   int             // in its project, from 1; 0 without one
	division *chain.Division // of an undivided page, if it was found beforehand
}

// FromDocument returns the listed pages, named as when the whole document is exported.
func FromDocument(d project.Document, indexes []int) []Page {
	root := d.Folder()
	all := make([]Page, len(d.Pages))
	for i, page := range d.Pages {
		m := page.Master
		all[i] = Page{Path: m.Path, Rel: below(root, m.Path), Index: m.Index, Count: m.Count, Checked: page.Checked, number: i + 1}
		all[i].Recipe.Side, all[i].collection = page.Side, d.Description
		all[i].Description = d.Descriptions[page.DocumentName].Or(d.Description)
	}
	nameAll(all)
	placeInDocuments(all, d.DocumentNames())
	pages := make([]Page, len(indexes))
	for n, i := range indexes {
		pages[n] = all[i]
		pages[n].Recipe = d.Recipe(i)
	}
	return pages
}

// run is one call of Run.
type run struct {
	plan
	all      []Page    // of every shard
	pages    []Page    // this shard's
	entries  [][]Entry // of each of those pages: one, or two for a spread
	notes    []string  // on the run as a whole
	guardian *guardian
	meter    *meter

	masters   *checksums
	outputs   *sync.Map                      // the SHA-256 of each file that was written or found up to date, by path
	agreed    map[string]atomicfile.Snapshot // from Options.Agreed
	inRun     func() pageSet                 // the pages of all whose masters are at hand; the first call reads them
	elsewhere pageSet                        // those of them that may go into another file than the one being judged
	holdings  *holdings
}

// Run exports the pages, each with its recipe sized for its master. A bad page
// is reported and the rest go on; a file of many pages is then written without
// it. Run fails only when the options cannot be followed, or with the Conflicts that
// Options.Ask asks for, and has then written nothing.
func Run(ctx context.Context, pages []Page, options Options) (*Report, error) {
	if len(pages) == 0 {
		return nil, errors.New("there are no pages to export")
	}
	p, err := newPlan(options, len(pages))
	if err != nil {
		return nil, err
	}
	if err := p.planText(ctx); err != nil {
		return nil, err
	}
	pages = slices.Clone(pages)
	if slices.ContainsFunc(pages, func(page Page) bool { return page.name == "" }) {
		nameAll(pages)
		placeByMasters(pages)
	}
	protect := slices.Clone(options.Protect)
	for _, page := range pages {
		protect = append(protect, page.Path)
	}
	r := &run{
		plan: p, all: pages, guardian: newGuardian(protect),
		masters: new(checksums), outputs: new(sync.Map), agreed: map[string]atomicfile.Snapshot{}, holdings: new(holdings),
	}
	if p.Name != "" && !p.PerDocument {
		r.divideAll(ctx)
	}
	if err := p.name(pages); err != nil {
		return nil, cmp.Or(ctx.Err(), err)
	}
	if err := p.describe(pages); err != nil {
		return nil, err
	}
	r.pages = options.Shard.take(pages)
	if p.PerDocument {
		r.pages = options.Shard.takeDocuments(pages)
	}
	r.inRun = sync.OnceValue(func() pageSet { return setOf(r.sourcesOf(ctx, r.all)...) })
	r.elsewhere = func(h half) bool { return !r.oneFile && r.inRun()(h) }
	for _, conflict := range options.Agreed {
		r.agreed[conflict.Path] = conflict.seen
	}
	err = r.checkManifest(ctx)
	if r.Ask {
		if conflicts := append(conflictsAmong([]error{err}), r.survey(ctx)...); len(conflicts) > 0 && ctx.Err() == nil {
			return nil, conflicts
		}
	}
	if err != nil {
		return nil, err
	}
	r.resetEntries()
	r.meter = newMeter(len(r.pages), options.Progress)
	switch {
	case p.PerDocument:
		r.writeDocuments(ctx)
	case p.oneFile && (len(pages) > 1 || pages[0].undivided() && p.Format.HoldsManyPages()):
		r.writeBook(ctx)
	default:
		r.each(ctx, r.Jobs, func(j *job) {
			r.writePages(ctx, j)
			r.step(j)
		})
	}
	err = r.updateManifest(ctx)
	r.clearLocks()
	report := r.report(r.findLeftovers(ctx))
	if report.Err = err; err != nil {
		report.Notes = append(report.Notes, fmt.Sprintf("The list of checksums was not saved: %v.", err))
	}
	return report, nil
}

// clearLocks tidies up after a run that was killed, also in folders where this one wrote nothing.
func (r *run) clearLocks() {
	cleared := map[string]bool{}
	for _, entries := range r.entries {
		if output := entries[0].Output; !cleared[filepath.Dir(output)] {
			cleared[filepath.Dir(output)] = true
			atomicfile.ClearLock(output)
		}
	}
}

// resetEntries gives each page the entry of one that was never started.
func (r *run) resetEntries() {
	r.entries = make([][]Entry, len(r.pages))
	for i, page := range r.pages {
		r.entries[i] = []Entry{r.newEntry(page)}
	}
}

func (r *run) newEntry(page Page) Entry {
	entry := Entry{
		Source: page.Path, Page: page.Index + 1, Side: page.Recipe.Side, Output: r.outputOf(page),
		Status: Cancelled, Method: page.Recipe.Method.Name, checked: page.Checked,
	}
	entry.note(page.Note)
	return entry
}

// job is a page whose master is open.
type job struct {
	Page
	entries *[]Entry // of this page, or of both pages of the spread that it was divided from
	entry   *Entry
	place   int // among the run's pages
	master  *master
	header  codec.Header
	turn    <-chan struct{} // closed once every earlier job has ended

	// Of a page that was undivided: what was found, and the pixels if that took decoding.
	found   chain.Division
	decoded *codec.Page
}

// each starts work on the pages in order, as far as jobs and the memory budget
// allow at once. A page larger than the whole budget runs alone.
func (r *run) each(ctx context.Context, jobs int, work func(*job)) {
	slots, memory := semaphore.NewWeighted(int64(jobs)), semaphore.NewWeighted(r.Memory)
	var running sync.WaitGroup
	var inHand atomic.Int64
	var current *master
	turn := make(chan struct{})
	close(turn)
	for i, page := range r.pages {
		if slots.Acquire(ctx, 1) != nil {
			break
		}
		if current == nil || current.path != page.Path {
			current.release()
			current = r.openMaster(ctx, page.Path)
		}
		j := &job{Page: page, place: i, entries: &r.entries[i], entry: &r.entries[i][0], master: current, header: current.header(page.Index), turn: turn}
		j.Recipe = j.Recipe.For(j.header.Resolution)
		need := r.need(j.header, j.Recipe)
		if memory.Acquire(ctx, min(need, r.Memory)) != nil {
			break
		}
		if bytes := inHand.Add(need); r.InHand != nil {
			r.InHand(bytes)
		}
		current.hold()
		ended := make(chan struct{})
		turn = ended
		running.Go(func() {
			work(j)
			j.master.release()
			inHand.Add(-need)
			memory.Release(min(need, r.Memory))
			slots.Release(1)
			<-j.turn
			close(ended)
		})
	}
	current.release()
	running.Wait()
}

// settle records what became of a page. Work that was cut short stays Cancelled.
func (j *job) settle(ctx context.Context, status Status, err error) {
	switch {
	case err == nil:
		j.entry.Status = status
	case ctx.Err() == nil:
		j.entry.Status, j.entry.Error, j.entry.Locked = Failed, err.Error(), errors.Is(err, codec.ErrPassword)
	}
}

// step counts a job as finished. A spread counts once, as its worse page.
func (r *run) step(j *job) {
	rank := func(e Entry) int { return slices.Index([]Status{Skipped, Written, Failed, Cancelled}, e.Status) }
	r.meter.step(j.label(), slices.MaxFunc(*j.entries, func(a, b Entry) int { return rank(a) - rank(b) }))
}

// label names the page as the window does.
func (p Page) label() string {
	return (&project.Page{Master: project.Master{Path: p.Path, Index: p.Index, Count: p.Count}, Side: p.Recipe.Side}).Name()
}

// labelBelow is label with the master's folders below root.
func (p Page) labelBelow(root string) string {
	return below(root, filepath.Join(filepath.Dir(p.Path), p.label()))
}

// named names the page in an error that does not.
func (p Page) named(err error) error {
	return fmt.Errorf("%s: %w", filepath.Join(filepath.Dir(p.Path), p.label()), err)
}
