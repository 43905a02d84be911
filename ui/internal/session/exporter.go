package session

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"inklift/app/batch"
	"inklift/app/project"
	"inklift/processing/codec"
	"inklift/processing/codec/textlayer"
)

// Exporter writes pages and stages to files, and never over a master.
type Exporter struct {
	pages     *Pages
	saver     *Saver
	loader    *loader
	notify    func(Change)
	exclusive func(Task) Task
	running   atomic.Bool
}

// IsRunning reports whether pages are being exported, so that closing would abandon them.
func (e *Exporter) IsRunning() bool { return e.running.Load() }

// Choices returns the answers last given to the export dialog.
func (e *Exporter) Choices() project.ExportChoices { return e.pages.project.Export }

// SetChoices keeps the answers for next time.
func (e *Exporter) SetChoices(choices project.ExportChoices) {
	e.pages.project.Export = choices
	e.saver.saveSoon()
}

// Folder returns where the last export went, or else where the masters are.
func (e *Exporter) Folder() string {
	if out := e.Choices().Out; out != "" {
		return filepath.Dir(out)
	}
	return e.pages.Folder()
}

// protected lists the files that nothing may replace.
func (e *Exporter) protected() []string {
	return append(slices.Collect(maps.Keys(e.pages.project.Stamps)), e.saver.Path())
}

// Guard refuses a path that is a master or the project file, or any image that
// Inklift did not write: a file dialog lists those, and one slip would lose it.
func (e *Exporter) Guard(path string) error {
	if err := batch.Guard(path, e.protected()); err != nil {
		return err
	}
	if file, err := codec.Open(path); err == nil {
		file.Close()
		if records, _ := codec.ReadRecords(path); len(records) == 0 {
			return fmt.Errorf("%s is an image that Inklift did not write, and may be a master; choose another name", path)
		}
	}
	return nil
}

// Duplicates returns the task that calls done with a sentence for each page in scope that repeats another.
func (e *Exporter) Duplicates(scope Scope, done func([]string)) Task {
	d, indexes := e.pages.Document(), e.pages.In(scope)
	return func(ctx context.Context, progress Progress) (func(), error) {
		progress(0, 0, "Looking for pages that are there twice")
		duplicates, err := batch.Duplicates(ctx, batch.FromDocument(d, indexes))
		return func() { done(duplicates) }, err
	}
}

// Namer returns the function that gives the names of the files that an export to a folder would write.
func (e *Exporter) Namer() func(Scope, project.ExportChoices) ([]string, error) {
	d := e.pages.Document()
	all := batch.FromDocument(d, d.All())
	return func(scope Scope, choices project.ExportChoices) ([]string, error) {
		var pages []batch.Page
		for _, i := range e.pages.In(scope) {
			pages = append(pages, all[i])
		}
		return batch.Names(pages, batch.Options{Out: e.pages.Folder(), Format: choices.Format, Grey: choices.Grey, PerDocument: choices.PerDocument, Name: choices.Name})
	}
}

// Consent says what an export does about files that it may not replace unasked. With the
// zero value they stay, and their pages fail.
type Consent struct {
	Ask    func(batch.Conflicts) // if there are any, it is called in place of the export
	Agreed batch.Conflicts
}

// Export returns the task that writes the pages in scope and calls done with
// the report, also if it was cancelled.
func (e *Exporter) Export(scope Scope, choices project.ExportChoices, consent Consent, done func(*batch.Report)) Task {
	d, indexes := e.pages.Document(), e.pages.In(scope)
	options := batch.Options{
		Out: choices.Out, Format: choices.Format, Grey: choices.Grey, Uncompressed: choices.Uncompressed,
		Sidecar: choices.Sidecar, Artist: choices.Artist, Protect: e.protected(),
		Project: e.pages.project.Snapshot(), Ask: consent.Ask != nil, Agreed: consent.Agreed,
		PerDocument: choices.PerDocument, Name: choices.Name, DPI: choices.DPI, JBIG2: choices.JBIG2, Quality: choices.Quality, Manifest: choices.Manifest, OCR: choices.OCR,
	}
	if batch.IsFile(choices.Out) {
		options.PerDocument, options.Name = false, "" // they are kept for the next folder
	}
	for format := range strings.FieldsSeq(choices.Text) {
		options.Text = append(options.Text, textlayer.Format(format))
	}
	refusal := e.Guard(choices.Out)
	return e.exclusive(func(ctx context.Context, progress Progress) (func(), error) {
		if refusal != nil {
			return nil, refusal
		}
		e.running.Store(true)
		defer e.running.Store(false)
		progress(0, len(indexes), "Checking what is there already")
		options.Progress = func(p batch.Progress) {
			if p.Recognising {
				p.Name = "Recognising the text of " + p.Name
			}
			progress(p.Done, p.Total, p.Name+timeLeft(p.Left))
		}
		report, err := batch.Run(ctx, batch.FromDocument(d, indexes), options)
		if conflicts, found := errors.AsType[batch.Conflicts](err); found {
			return func() { consent.Ask(conflicts) }, nil
		}
		if err != nil {
			return nil, err
		}
		exported := exportedPages(d, indexes, report.Entries)
		return func() {
			for _, page := range exported {
				e.pages.project.NoteExported(page.id, page.fingerprint, page.digest)
			}
			e.saver.saveSoon()
			e.notify(PagesChanged)
			done(report)
		}, nil
	})
}

type exportedPage struct {
	id                  int
	fingerprint, digest string
}

// exportedPages returns those of the pages that are up to date after an export.
// A page that the export split has two entries, and is left out.
func exportedPages(d project.Document, indexes []int, entries []batch.Entry) []exportedPage {
	var exported []exportedPage
	for _, i := range indexes {
		entry := entries[0]
		if entry.Side != d.Pages[i].Side {
			entries = entries[2:]
			continue
		}
		if entries = entries[1:]; entry.Status == batch.Written || entry.Status == batch.Skipped {
			exported = append(exported, exportedPage{d.Pages[i].ID, d.Recipe(i).Fingerprint(), entry.Digest})
		}
	}
	return exported
}

func timeLeft(left time.Duration) string {
	switch {
	case left <= 0:
		return ""
	case left < 90*time.Second:
		return fmt.Sprintf(" · about %.0f s left", max(left.Seconds(), 1))
	default:
		return fmt.Sprintf(" · about %.0f min left", left.Minutes())
	}
}

// ExportStage returns the task that saves one stage of the page in view as an image.
func (e *Exporter) ExportStage(stage, path string, overwrite bool, done func()) Task {
	page, r, master, refusal := e.loader.current(), e.pages.Recipe(), e.pages.Page().Master, e.Guard(path)
	return func(ctx context.Context, _ Progress) (func(), error) {
		if page == nil {
			return nil, errNotLoaded
		}
		if refusal != nil {
			return nil, refusal
		}
		if exists(path) && !overwrite {
			return nil, fmt.Errorf("%s exists; choose it in the dialog to replace it, or give another name", path)
		}
		result, err := page.Run(ctx, r)
		if err != nil {
			return nil, err
		}
		return done, batch.SaveStage(ctx, result, stage, path, result.Resolution(master.Resolution))
	}
}
