package batch

import (
	"context"
	"fmt"
	"path/filepath"

	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/internal/guard"
)

// writeBook exports all pages to one file. Each waits for its turn and is then
// written and dropped, so memory does not grow with their number. A bad page is
// left out; a failure of the file itself, or a cancellation, leaves no new file.
func (r *run) writeBook(ctx context.Context) {
	status, err := r.keepOrFillBook(ctx)
	held, total := 0, 0
	for _, entries := range r.entries {
		for i := range entries {
			total++
			switch entry := &entries[i]; {
			case entry.Status == Failed:
			case err == nil && entry.Status == status:
				held++
			case ctx.Err() != nil:
				entry.Status = Cancelled
			default:
				entry.Status, entry.Error = Failed, err.Error()
			}
		}
	}
	if held == 0 {
		r.notes = append(r.notes, fmt.Sprintf("%s was not written.", filepath.Base(r.Out)))
	} else if held < total {
		r.notes = append(r.notes, fmt.Sprintf("%s is incomplete: it lacks %s of %d.", filepath.Base(r.Out), countPages(total-held), total))
	}
}

func (r *run) keepOrFillBook(ctx context.Context) (Status, error) {
	old := readExport(r.Out, recipe.FileFormat)
	anew := pageSet(func(h half) bool { return r.inRun()(h) })
	if refusals := r.inTheWayAt(ctx, old, true, anew); len(refusals) > 0 { // now, not after hours of work
		return Failed, refusals[0]
	}
	if r.mayKeep(old) && r.checkBook(ctx, old) {
		return Skipped, r.keepBook(ctx, old, anew)
	}
	if refusals := r.inTheWayAt(ctx, old, false, anew); len(refusals) > 0 {
		return Failed, refusals[0]
	}
	return Written, r.fillBook(ctx)
}

// checkBook reports whether the file already holds every page that can be
// made, in order. If so it has settled them all.
func (r *run) checkBook(ctx context.Context, old existing) bool {
	check, decided := context.WithCancel(ctx)
	defer decided()
	left, current := old.records, true
	holds := func(page *job, err error) bool {
		var want record
		if err == nil {
			want, err = r.recordOf(page)
		}
		if err == nil && len(left) > 0 && left[0].satisfies(want) {
			page.entry.describe(left[0])
			page.settle(check, Skipped, nil)
			left = left[1:]
			return true
		}
		// It is missing from the file, which is right only if it is still bad.
		if err == nil {
			_, err = r.attempt(check, page)
		}
		page.settle(check, Skipped, err)
		return err != nil
	}
	r.each(check, r.Jobs, func(j *job) {
		<-j.turn
		if current {
			pages, err := r.divide(check, j, left[:min(len(left), 1)])
			for _, page := range pages {
				current = current && holds(page, err)
			}
		}
		if current {
			r.step(j)
		} else {
			decided()
		}
	})
	if current = current && len(left) == 0 && ctx.Err() == nil; !current {
		r.resetEntries()
		r.meter.again()
	}
	return current
}

func (r *run) keepBook(ctx context.Context, old existing, anew pageSet) error {
	if r.Stages != "" {
		r.meter.again()
		r.each(ctx, r.Jobs, func(j *job) {
			kept := *j.entries
			for i, page := range r.pagesOf(j, chain.Division{Gutter: kept[0].Gutter, Doubt: kept[0].splitDoubt}) {
				if *page.entry = kept[i]; page.entry.Status != Failed {
					page.settle(ctx, Skipped, r.stagesOnly(ctx, page))
				}
			}
			r.step(j)
		})
	}
	return r.keep(ctx, old, &r.entries[0][0], anew)
}

func (r *run) fillBook(ctx context.Context) (err error) {
	work, stop := context.WithCancel(ctx)
	defer stop()
	var file *output
	var first *Entry
	add := func(j *job, sheet rendered) (err error) {
		defer guard.Catch(&err)
		if file == nil {
			if file, err = r.create(r.Out, j.master); err != nil {
				return err
			}
			first = j.entry
		}
		return file.add(sheet)
	}
	r.each(work, r.Jobs, func(j *job) {
		pages, divideErr := r.divide(work, j, nil)
		sheets, faults := make([]rendered, len(pages)), make([]error, len(pages))
		for i, page := range pages {
			if faults[i] = divideErr; divideErr == nil {
				sheets[i], faults[i] = r.attempt(work, page)
			}
			page.decoded = nil // only the results wait for their turn
		}
		<-j.turn
		for i, page := range pages {
			if faults[i] == nil && err == nil {
				if err = add(page, sheets[i]); err != nil {
					stop()
				}
			}
			page.settle(work, Written, faults[i])
		}
		r.step(j)
	})
	if file != nil {
		defer file.abort()
	}
	switch {
	case err != nil:
		return err
	case file == nil || ctx.Err() != nil:
		return ctx.Err()
	}
	return r.commit(ctx, file, first, setOf(file.sources...)) // a page that failed is not written anew
}

func (r *run) attempt(ctx context.Context, j *job) (sheet rendered, err error) {
	defer guard.Catch(&err)
	page, err := r.decode(j)
	if err != nil {
		return sheet, err
	}
	return r.finish(ctx, j, page)
}
