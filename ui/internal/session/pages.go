package session

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"inklift/app/project"
	"inklift/app/recipe"
	"inklift/ui/internal/prefs"
)

// Pages is the list of pages, the one in view, and the selection.
type Pages struct {
	project  *project.Project // nil while nothing is open
	selected map[int]bool     // by page ID; the page in view counts without being listed
	zone     int              // the selected zone of the page in view, or noZone

	notify  func(Change)
	onMoved func()                                 // after GoTo
	commit  func(label string, d project.Document) // makes a step for undo
}

// IsOpen reports whether there is a project.
func (p *Pages) IsOpen() bool { return p.project != nil }

// Count returns the number of pages, which is 0 while nothing is open.
func (p *Pages) Count() int {
	if !p.IsOpen() {
		return 0
	}
	return len(p.project.Document.Pages)
}

// Document returns the pages and their settings.
func (p *Pages) Document() project.Document { return p.project.Document }

// Current returns the index of the page in view.
func (p *Pages) Current() int { return p.project.Current }

// Page returns the page in view.
func (p *Pages) Page() *project.Page { return p.project.Document.Pages[p.project.Current] }

// Recipe returns what is in force on the page in view.
func (p *Pages) Recipe() recipe.Recipe { return p.project.Document.Recipe(p.project.Current) }

// GoTo shows page i, or the nearest that exists, and selects it alone.
func (p *Pages) GoTo(i int) {
	clear(p.selected)
	p.project.Current, p.zone = min(max(i, 0), len(p.project.Document.Pages)-1), noZone
	p.onMoved()
}

// ToggleSelected adds page i to the selection or takes it out.
func (p *Pages) ToggleSelected(i int) {
	id := p.project.Document.Pages[i].ID
	p.selected[id] = !p.selected[id]
	p.notify(PagesChanged)
}

// SelectRange selects the pages from one index to another, in either order.
func (p *Pages) SelectRange(from, to int) {
	clear(p.selected)
	for _, page := range p.project.Document.Pages[min(from, to) : max(from, to)+1] {
		p.selected[page.ID] = true
	}
	p.notify(PagesChanged)
}

// ExtendSelection adds the page after the last selected one.
func (p *Pages) ExtendSelection() {
	selected := p.In(SelectedPages)
	if next := selected[len(selected)-1] + 1; next < len(p.project.Document.Pages) {
		p.ToggleSelected(next)
	}
}

// IsSelected reports whether page i is selected.
func (p *Pages) IsSelected(i int) bool {
	return i == p.project.Current || p.selected[p.project.Document.Pages[i].ID]
}

// Scope names a set of pages.
type Scope int

// The scopes. Odd and even count from 1, as the strip does.
const (
	ThisPage Scope = iota
	SelectedPages
	FollowingPages
	OddPages
	EvenPages
	AllPages
)

// In returns the indexes of the pages in a scope.
func (p *Pages) In(scope Scope) []int {
	return slices.DeleteFunc(p.project.Document.All(), func(i int) bool {
		switch scope {
		case ThisPage:
			return i != p.project.Current
		case SelectedPages:
			return !p.IsSelected(i)
		case FollowingPages:
			return i <= p.project.Current
		case OddPages:
			return i%2 != 0
		case EvenPages:
			return i%2 == 0
		}
		return false
	})
}

// WithoutResolution returns the pages in scope whose resolution is unknown.
func (p *Pages) WithoutResolution(scope Scope) []int {
	d := p.project.Document
	return slices.DeleteFunc(p.In(scope), func(i int) bool {
		return d.Pages[i].Master.Resolution.Known() || d.Recipe(i).Resolution.Known()
	})
}

// Folder returns where a file dialog starts: beside the page in view if that is
// one of the user's, and otherwise at home. It needs no project.
func (p *Pages) Folder() string {
	own, _ := prefs.Folder("")
	if p.IsOpen() {
		if folder := filepath.Dir(p.Page().Master.Path); !strings.HasPrefix(folder, own) {
			return folder
		}
	}
	home, _ := os.UserHomeDir()
	return home
}

// replace installs a document and shows the page with that ID, if it has it.
func (p *Pages) replace(document project.Document, page int) {
	if page != p.Page().ID {
		p.zone = noZone
	}
	p.project.Document = document
	if i := document.Index(page); i >= 0 {
		p.project.Current = i
	}
	p.project.Current = min(p.project.Current, len(document.Pages)-1)
	if p.zone >= len(p.Recipe().Zones) {
		p.zone = noZone
	}
}
