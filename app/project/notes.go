package project

import (
	"inklift/app/review"
	"inklift/processing/geometry"
)

// Notes are what has been found out about a page. Each holds only while the
// page's recipe has the fingerprint that it names.
type Notes struct {
	ExportedAs string           `json:"exported_as,omitempty"`
	MeasuredAs string           `json:"measured_as,omitempty"`
	Measures   *review.Measures `json:"measures,omitempty"`

	// The chain.Result.Digest that this release last gave.
	DigestAs string `json:"digest_as,omitempty"`
	Digest   string `json:"digest,omitempty"`

	Earlier Approval `json:"earlier,omitzero"`

	// UnsureGutter is the likeliest fold of a scan that may be a spread. It names no recipe.
	UnsureGutter geometry.Gutter `json:"unsure_gutter,omitzero"`
}

// Approval is the result of an earlier release that the user checked or exported.
type Approval struct {
	As       string `json:"as"` // the recipe's fingerprint
	Checked  bool   `json:"checked,omitempty"`
	Exported bool   `json:"exported,omitempty"`

	// What is known of that result. Version 1 kept no digest, only the share of ink.
	Digest string   `json:"digest,omitempty"`
	Ink    *float64 `json:"ink,omitempty"`
}

// NoteMeasured records the measures and the digest of a page's exact result, which
// a recipe with that fingerprint gave.
func (p *Project) NoteMeasured(id int, fingerprint, digest string, measures *review.Measures) {
	notes := p.Notes[id]
	notes.MeasuredAs, notes.Measures, notes.DigestAs, notes.Digest = fingerprint, measures, fingerprint, digest
	p.Notes[id] = notes
}

// NoteExported records that a page was written, or found up to date, with the
// digest of its batch.Entry.
func (p *Project) NoteExported(id int, fingerprint, digest string) {
	notes := p.Notes[id]
	notes.ExportedAs, notes.DigestAs, notes.Digest, notes.Earlier.Exported = fingerprint, fingerprint, digest, false
	p.Notes[id] = notes
}

// NoteChecked records that the user has accepted the page as this release gives it.
func (p *Project) NoteChecked(id int) {
	notes := p.Notes[id]
	notes.Earlier.Checked = false
	p.Notes[id] = notes
}

// Change says that a page, with the same settings, no longer comes out as it did
// when the user checked or exported it. The zero value says that nothing changed.
type Change struct {
	Checked, Exported bool // which of the two is out of date

	// Certain is false until the page has been measured again, and stays false if
	// nothing is known of the earlier result.
	Certain bool
}

// Any reports whether there is something to tell.
func (c Change) Any() bool { return c.Checked || c.Exported }

// String returns a sentence for the user, or nothing.
func (c Change) String() string {
	verb := "may come"
	if c.Certain {
		verb = "comes"
	}
	switch start := "In this version of Inklift the page " + verb + " out differently than when it was "; {
	case c.Checked && c.Exported:
		return start + "checked and exported"
	case c.Checked:
		return start + "checked"
	case c.Exported:
		return start + "exported"
	}
	return ""
}

// Change compares page i with what an earlier release made of it. It relies on
// NoteMeasured, NoteExported and NoteChecked.
func (p *Project) Change(i int) Change {
	page := p.Document.Pages[i]
	notes := p.Notes[page.ID]
	earlier := notes.Earlier
	change := Change{Checked: earlier.Checked && page.Checked, Exported: earlier.Exported}
	if !change.Any() || earlier.As != p.Document.Recipe(i).Fingerprint() {
		return Change{}
	}
	var same bool
	switch {
	case earlier.Digest != "" && notes.DigestAs == earlier.As:
		same = notes.Digest == earlier.Digest
	case earlier.Ink != nil && notes.MeasuredAs == earlier.As && notes.Measures != nil:
		same = notes.Measures.Ink == *earlier.Ink
	default:
		return change
	}
	if change.Certain = true; same {
		return Change{}
	}
	return change
}

// upgradeNotes sets aside what another release found. Every page is then measured
// again, and can be compared with Earlier.
func (p *Project) upgradeNotes() {
	for i, page := range p.Document.Pages {
		notes := p.Notes[page.ID]
		if page.Checked || notes.ExportedAs != "" {
			now := p.Document.Recipe(i).Fingerprint()
			last := Approval{As: now, Checked: page.Checked, Exported: notes.ExportedAs == now}
			if notes.DigestAs == now {
				last.Digest = notes.Digest
			} else if notes.MeasuredAs == now && notes.Measures != nil {
				last.Ink = &notes.Measures.Ink
			}
			// A change that the user has not yet dealt with outlives a further release.
			if pending := p.Change(i); pending.Any() {
				last.Digest, last.Ink = "", nil
				if pending.Checked == last.Checked && pending.Exported == last.Exported {
					last = notes.Earlier
				}
			}
			notes.Earlier = last
		}
		notes.MeasuredAs, notes.DigestAs, notes.Digest = "", "", ""
		p.Notes[page.ID] = notes
	}
}
