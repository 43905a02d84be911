package batch

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"inklift/internal/guard"
	"inklift/processing/codec"
)

// writeBook exports all pages to one file. Each waits for its turn and is then
// written and dropped, so memory does not grow with their number. A bad page is
// left out; a failure of the file itself, or a cancellation, leaves no new file.
func (r *run) writeBook(ctx context.Context) {
	old, err := r.inspect(r.Out)
	if err == nil {
		err = r.checkSidecar(r.Out) // now, not after hours of work
	}
	var current bool
	if err == nil && len(old.records) > 0 {
		current, err = r.reviewBook(ctx, old)
	}
	status := Skipped
	switch {
	case err != nil || ctx.Err() != nil:
	case current:
		err = r.keepBook(ctx, old)
	default:
		status, err = Written, r.fillBook(ctx)
	}

	for i := range r.report.Entries {
		switch entry := &r.report.Entries[i]; {
		case entry.Status == Failed:
		case err == nil && entry.Status == status:
		case ctx.Err() != nil:
			entry.Status = Cancelled
		default:
			entry.Status, entry.Error = Failed, err.Error()
		}
	}
	if held, total := r.report.Count(status), len(r.pages); held == 0 {
		r.report.Notes = append(r.report.Notes, fmt.Sprintf("%s was not written.", filepath.Base(r.Out)))
	} else if held < total {
		r.report.Notes = append(r.report.Notes, fmt.Sprintf("%s is incomplete: it lacks %s of %d.", filepath.Base(r.Out), countPages(total-held), total))
	}
}

// reviewBook reports whether the file already holds every page that can be
// made, in order. If so it has settled them all.
func (r *run) reviewBook(ctx context.Context, old earlier) (current bool, err error) {
	review, decided := context.WithCancel(ctx)
	defer decided()
	entries := slices.Clone(r.report.Entries)
	left, ours := old.records, false
	current = true
	r.each(review, r.Jobs, func(j *job) {
		want, err := r.recordOf(j)
		<-j.turn
		ours = ours || err == nil && old.cameFrom(j.Path, want.Source)
		switch {
		case !current:
		case err == nil && len(left) > 0 && left[0].satisfies(want):
			j.entry.describe(left[0])
			left = left[1:]
		default: // missing from the file, which is right only if it is still bad
			if err == nil {
				_, err = r.attempt(review, j)
			}
			current = err != nil
		}
		if current {
			r.settle(review, j, Skipped, err)
		}
		if ours && !current {
			decided()
		}
	})
	if !ours {
		return false, old.ofAnotherMaster(r.Out)
	}
	if current = current && len(left) == 0 && ctx.Err() == nil; !current {
		r.report.Entries, r.meter = entries, newMeter(len(entries), r.Progress)
	}
	return current, nil
}

func (r *run) keepBook(ctx context.Context, old earlier) error {
	if r.Stages != "" {
		r.meter = newMeter(len(r.pages), r.Progress)
		r.each(ctx, r.Jobs, func(j *job) {
			if j.entry.Status != Failed {
				r.settle(ctx, j, Skipped, r.stagesOnly(ctx, j))
			}
		})
	}
	lines := make([][]byte, len(old.records))
	for i, record := range old.records {
		lines[i] = record.line
	}
	return r.keepSidecar(r.Out, lines)
}

func (r *run) fillBook(ctx context.Context) (err error) {
	work, stop := context.WithCancel(ctx)
	defer stop()
	var file *codec.Writer
	var lines [][]byte
	add := func(j *job, sheet codec.Sheet) (err error) {
		defer guard.Catch(&err)
		if file == nil {
			if file, err = r.create(r.Out, j.master); err != nil {
				return err
			}
		}
		lines = append(lines, sheet.Record)
		return file.Add(sheet)
	}
	r.each(work, r.Jobs, func(j *job) {
		sheet, pageErr := r.attempt(work, j)
		<-j.turn
		if pageErr == nil && err == nil {
			if err = add(j, sheet); err != nil {
				stop()
			}
		}
		r.settle(work, j, Written, pageErr)
	})
	if file != nil {
		defer file.Abort()
	}
	switch {
	case err != nil:
		return err
	case file == nil || ctx.Err() != nil:
		return ctx.Err()
	}
	return r.commit(file, r.Out, lines)
}

func (r *run) attempt(ctx context.Context, j *job) (sheet codec.Sheet, err error) {
	defer guard.Catch(&err)
	page, err := r.decode(j)
	if err != nil {
		return sheet, err
	}
	return r.render(ctx, j, page)
}
