package session

import (
	"slices"

	"inklift/app/project"
)

// Move puts the listed pages in front of the page at index before, or at the end
// if that is Count.
func (p *Pages) Move(indexes []int, before int) {
	p.reorder("Move pages", p.Document().Moved(indexes, before))
}

// Sort puts the pages in scope in the natural order of their names.
func (p *Pages) Sort(scope Scope) { p.reorder("Sort pages", p.Document().Sorted(p.In(scope))) }

// Reverse puts the scans in scope last to first.
func (p *Pages) Reverse(scope Scope) { p.reorder("Reverse pages", p.Document().Reversed(p.In(scope))) }

// Interleave is project.Document.Interleaved for the pages in scope.
func (p *Pages) Interleave(scope Scope, versosBackwards bool) {
	p.reorder("Interleave pages", p.Document().Interleaved(p.In(scope), versosBackwards))
}

// reorder makes a step for undo, unless the pages are as they were.
func (p *Pages) reorder(label string, d project.Document) {
	if !slices.Equal(d.Pages, p.Document().Pages) {
		p.commit(label, d)
	}
}

// DocumentName returns the name of page i's document.
func (p *Pages) DocumentName(i int) string {
	if name := p.Document().Pages[i].DocumentName; name != "" {
		return name
	}
	return p.Document().DocumentNames()[i]
}

// NameDocumentFrom is project.Document.WithDocumentFrom, as a step for undo.
func (p *Pages) NameDocumentFrom(i int, name string) error {
	label := "New document"
	if from, _ := p.Document().DocumentAround(i); from == i {
		label = "Rename the document"
	}
	d, err := p.Document().WithDocumentFrom(i, name)
	if err == nil {
		p.reorder(label, d)
	}
	return err
}

// JoinDocument makes the document that starts at page i part of the one before it.
func (p *Pages) JoinDocument(i int) { p.reorder("Join documents", p.Document().WithDocumentJoined(i)) }
