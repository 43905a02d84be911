package session

import "slices"

// Select selects just the listed pages, which must not be none. The page in view
// always counts as selected, so unless it is among them the first takes its place.
func (p *Pages) Select(indexes []int) {
	if !slices.Contains(indexes, p.Current()) {
		p.GoTo(indexes[0])
	}
	clear(p.selected)
	for _, i := range indexes {
		p.selected[p.Document().Pages[i].ID] = true
	}
	p.notify(PagesChanged)
}

// AllChecked reports whether the user has checked every selected page.
func (p *Pages) AllChecked() bool {
	for i, page := range p.Document().Pages {
		if !page.Checked && p.IsSelected(i) {
			return false
		}
	}
	return true
}
