package session

import (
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

// reorder makes a step for undo, unless all is as it was.
func (p *Pages) reorder(label string, d project.Document) {
	if !d.Equal(p.Document()) {
		p.commit(label, d)
	}
}
