package session

import "inklift/app/project"

// State is how a page stands. Where several apply, the last of these counts.
type State int

// The states of a page.
const (
	Default State = iota
	Tuned
	Exported
	NeedsLook
	Changed
	Unreadable
	Missing
)

func (state State) String() string {
	return [...]string{"default", "tuned", "exported", "needs a look", "changed", "unreadable", "missing"}[state]
}

// State returns how page i stands.
func (r *Review) State(i int) State {
	if state := r.flag(i); state != Default {
		return state
	}
	page := r.pages.Document().Pages[i]
	switch exported := r.pages.project.Notes[page.ID].ExportedAs; {
	case exported != "" && exported == r.pages.Document().Recipe(i).Fingerprint():
		return Exported
	case page.Own != 0:
		return Tuned
	}
	return Default
}

// flag returns the state of page i if that is NeedsLook or worse, and otherwise Default.
func (r *Review) flag(i int) State {
	switch fault := r.faults[r.pages.Document().Pages[i].Master]; {
	case fault.condition == project.Missing:
		return Missing
	case fault.err != nil:
		return Unreadable
	case fault.condition == project.Changed:
		return Changed
	case len(r.Doubts(i)) > 0 || r.SinceApproval(i).Any():
		return NeedsLook
	}
	return Default
}

// Doubts returns why page i needs a look, unless the user has checked it.
func (r *Review) Doubts(i int) []string {
	if r.pages.Document().Pages[i].Checked {
		return nil
	}
	return r.doubts[i]
}

// SinceApproval says whether page i comes out differently than when it was checked
// or exported with an earlier release. It says nothing until the page has been measured.
func (r *Review) SinceApproval(i int) project.Change {
	if p := r.pages.project; p.Notes[p.Document.Pages[i].ID].MeasuredAs != "" {
		return p.Change(i)
	}
	return project.Change{}
}

// Flagged counts the pages that are flagged, and those not measured yet.
func (r *Review) Flagged() (flagged, waiting int) {
	for i, page := range r.pages.Document().Pages {
		if r.flag(i) != Default {
			flagged++
		} else if r.pages.project.Notes[page.ID].Measures == nil {
			waiting++
		}
	}
	return flagged, waiting
}

// GoToFlagged shows the next page (direction 1) or the previous one (-1) that
// is flagged, wrapping round, and reports whether there is one.
func (r *Review) GoToFlagged(direction int) bool {
	count := len(r.pages.Document().Pages)
	for n := 1; n <= count; n++ {
		if i := (r.pages.Current() + count + n*direction) % count; r.flag(i) != Default {
			r.pages.GoTo(i)
			return true
		}
	}
	return false
}
