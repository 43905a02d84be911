package batch

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"inklift/app/project"
)

// document is the letter, deed or volume that a page belongs to.
type document struct {
	name   string
	number int    // among all those of the collection, from 1
	file   string // below an output folder, and without the extension
}

// placeInDocuments makes each run of pages with the same name a document, with a file of its own on any disk.
func placeInDocuments(pages []Page, names []string) {
	var current document
	taken := map[string]bool{}
	for i, name := range names {
		if i == 0 || name != current.name {
			stem := unreserved(cmp.Or(strings.Trim(asFileName(name), ". "), "_"))
			current = document{name, current.number + 1, stem}
			for n := 2; taken[fold(current.file)]; n++ {
				current.file = fmt.Sprintf("%s~%d", stem, n)
			}
			taken[fold(current.file)] = true
		}
		pages[i].document = current
	}
}

// placeByMasters gives pages that are of no project the documents that they would have in a new one.
func placeByMasters(pages []Page) {
	masters := make([]project.Master, len(pages))
	for i, page := range pages {
		masters[i] = project.Master{Path: page.Path, Count: page.Count}
	}
	placeInDocuments(pages, project.FirstDocumentNames(masters))
}

// byDocument returns the pages of each document, as parts of the same slice.
func byDocument(pages []Page) (documents [][]Page) {
	for from, i := 0, 1; i <= len(pages); i++ {
		if i == len(pages) || pages[i].document.number != pages[from].document.number {
			documents, from = append(documents, pages[from:i]), i
		}
	}
	return documents
}

// nameDocuments names each document's file by a pattern, after its first page and its own number.
func nameDocuments(pages []Page, pattern string) error {
	names := namer{pattern, map[string]Page{}}
	for _, own := range byDocument(pages) {
		file, err := names.name(own[0], own[0].document.number)
		if err != nil {
			return err
		}
		for i := range own {
			own[i].document.file = file
		}
	}
	return nil
}

// forDocument returns the run that writes the pages of one document as a book.
func (r *run) forDocument(ctx context.Context, pages []Page) *run {
	book := *r
	book.Out, book.oneFile, book.all, book.pages, book.notes = r.outputOf(pages[0]), true, pages, pages, nil
	book.inRun = sync.OnceValue(func() pageSet { return setOf(r.sourcesOf(ctx, pages)...) })
	book.elsewhere = func(h half) bool { return !book.inRun()(h) && r.inRun()(h) }
	book.resetEntries()
	return &book
}

func (r *run) writeDocuments(ctx context.Context) {
	done := 0
	for _, pages := range byDocument(r.pages) {
		if ctx.Err() != nil {
			return
		}
		book := r.forDocument(ctx, pages)
		r.meter.begin(done)
		book.writeBook(ctx)
		done += copy(r.entries[done:], book.entries)
		r.notes = append(r.notes, book.notes...)
	}
}

// describe gives each page the description of the file that it goes into. One file of pages
// that are described differently has the collection's.
func (p plan) describe(pages []Page) error {
	mixed := p.oneFile && slices.ContainsFunc(pages, func(page Page) bool { return page.Description != pages[0].Description })
	for i := range pages {
		page := &pages[i]
		if mixed {
			page.Description = page.collection
		}
		page.Description = p.Description.Or(page.Description)
		if err := page.Description.Check(); err != nil {
			return fmt.Errorf("in the description of %s, %w", page.document.name, err)
		}
	}
	return nil
}
