package session

import (
	"math/bits"
	"slices"

	"inklift/app/project"
	"inklift/app/recipe"
	"inklift/processing/note"
)

// State is one thing to know about a page. The later ones are the graver.
type State int

// The states of a page.
const (
	Default State = iota // none of the others
	Checked
	Tuned
	Exported
	NeedsLook
	Changed
	Unreadable
	Missing
)

func (state State) String() string {
	return [...]string{"default", "checked", "tuned", "exported", "needs a look", "changed", "unreadable", "missing"}[state]
}

// States is a set of states, without Default.
type States uint8

// Has reports whether the state is in the set.
func (s States) Has(state State) bool { return s&(1<<state) != 0 }

// Flagged reports whether the set holds NeedsLook or anything graver.
func (s States) Flagged() bool { return s >= 1<<NeedsLook }

func (s *States) add(state State, applies bool) {
	if applies {
		*s |= 1 << state
	}
}

// States returns all that applies to page i. It is quick enough to ask of every page.
func (r *Review) States(i int) States {
	page, states := r.pages.Document().Pages[i], r.flags(i)
	exported := r.pages.project.Notes[page.ID].ExportedAs
	states.add(Tuned, page.Own&^recipe.Resolution != 0) // that is a fact about the scan
	states.add(Checked, page.Checked)
	states.add(Exported, exported != "" && exported == r.viewer.fingerprint(i))
	return states
}

// State returns the gravest state of page i.
func (r *Review) State(i int) State { return State(max(bits.Len8(uint8(r.States(i)))-1, 0)) }

// flags returns those states of page i that make it flagged.
func (r *Review) flags(i int) (states States) {
	fault := r.faults[r.pages.Document().Pages[i].Master]
	states.add(Missing, fault.condition == project.Missing)
	states.add(Unreadable, fault.err != nil && fault.condition != project.Missing)
	states.add(Changed, fault.condition == project.Changed)
	states.add(NeedsLook, len(r.Doubts(i)) > 0 || r.SinceApproval(i).Any())
	return states
}

// Doubts returns why page i needs a look, unless the user has checked it.
func (r *Review) Doubts(i int) []note.Note {
	page := r.pages.Document().Pages[i]
	if page.Checked {
		return nil
	}
	return append(slices.Clip(r.doubts[i]), gutterDoubts(page, r.pages.project.Notes[page.ID].UnsureGutter)...)
}

// SinceApproval says whether page i comes out differently than when it was checked
// or exported with an earlier release. It says nothing until the page has been measured.
func (r *Review) SinceApproval(i int) project.Change {
	page := r.pages.Document().Pages[i]
	notes := r.pages.project.Notes[page.ID]
	if notes.MeasuredAs == "" || !notes.Earlier.Checked && !notes.Earlier.Exported {
		return project.Change{}
	}
	basis := changeBasis{r.viewer.fingerprint(i), notes.MeasuredAs, notes.Digest, notes.Earlier, page.Checked}
	if r.changes == nil {
		r.changes = map[int]knownChange{}
	}
	if r.changes[page.ID].basis != basis {
		r.changes[page.ID] = knownChange{basis, r.pages.project.Change(i)}
	}
	return r.changes[page.ID].change
}

// knownChange spares SinceApproval a fingerprint for each page of an upgraded collection.
type knownChange struct {
	basis  changeBasis
	change project.Change
}

type changeBasis struct {
	fingerprint, measuredAs, digest string
	earlier                         project.Approval
	checked                         bool
}

// Flagged counts the pages that are flagged, and those not measured yet.
func (r *Review) Flagged() (flagged, waiting int) {
	for i, page := range r.pages.Document().Pages {
		if r.flags(i) != 0 {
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
		if i := (r.pages.Current() + count + n*direction) % count; r.flags(i) != 0 {
			r.pages.GoTo(i)
			return true
		}
	}
	return false
}
