package session

import (
	"slices"

	"inklift/app/project"
)

// stepsKept bounds memory: a step shares its pages with its neighbours, but
// holds a list of them all.
const stepsKept = 1000

type history struct {
	undo, redo []step
	gesture    string // the label of the drag under way, whose changes make one step
	restored   bool   // earlier work came back with the scans, and nothing was changed since
}

// step is a document to go back, or forward, to.
type step struct {
	label    string
	document project.Document
	page     int // ID of the page that was in view
}

// commit makes a change that one undo takes back.
func (s *Session) commit(label string, document project.Document) {
	s.EndGesture()
	s.commitGesture(label, document)
	s.EndGesture()
}

// commitGesture makes a change that joins those of the same label before it,
// until EndGesture.
func (s *Session) commitGesture(label string, document project.Document) {
	if s.gesture != label {
		s.undo = append(s.undo, step{label, s.project.Document, s.Page().ID})
		s.undo = slices.Delete(s.undo, 0, max(len(s.undo)-stepsKept, 0))
	}
	s.gesture, s.redo, s.restored = label, nil, false
	s.replace(document, s.Page().ID)
}

// EndGesture ends a drag, so that the next change is a step of its own.
func (s *Session) EndGesture() { s.gesture = "" }

// replace installs a document and shows the page with that ID, if it has it.
func (s *Session) replace(document project.Document, page int) {
	reordered := len(document.Pages) != len(s.project.Document.Pages)
	if page != s.Page().ID {
		s.zone = noZone
	}
	s.project.Document = document
	if i := document.Index(page); i >= 0 {
		s.project.Current = i
	}
	s.project.Current = min(s.project.Current, len(document.Pages)-1)
	if s.zone >= len(s.Recipe().Zones) {
		s.zone = noZone
	}
	if reordered {
		s.judge()
	}
	s.changed()
}

// NextUndo names the step that Undo would take back; it is empty if there is none.
func (s *Session) NextUndo() string { return lastLabel(s.undo) }

// NextRedo names the step that Redo would repeat; it is empty if there is none.
func (s *Session) NextRedo() string { return lastLabel(s.redo) }

func lastLabel(steps []step) string {
	if len(steps) == 0 {
		return ""
	}
	return steps[len(steps)-1].label
}

// Undo takes back the last step and shows the page where it was made.
func (s *Session) Undo() { s.travel(&s.undo, &s.redo) }

// Redo repeats the last step that was undone.
func (s *Session) Redo() { s.travel(&s.redo, &s.undo) }

func (s *Session) travel(from, to *[]step) {
	if len(*from) == 0 {
		return
	}
	s.EndGesture()
	last := (*from)[len(*from)-1]
	*from, *to = (*from)[:len(*from)-1], append(*to, step{last.label, s.project.Document, last.page})
	s.replace(last.document, last.page)
}

// Restored reports whether work from an earlier day came back with the scans.
func (s *Session) Restored() bool { return s.restored }
