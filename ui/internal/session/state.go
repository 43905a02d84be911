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
func (s *Session) State(i int) State {
	if state := s.worry(i); state != Default {
		return state
	}
	page := s.project.Document.Pages[i]
	switch exported := s.project.Notes[page.ID].ExportedAs; {
	case exported != "" && exported == s.project.Document.Recipe(i).Fingerprint():
		return Exported
	case page.Own != 0:
		return Tuned
	}
	return Default
}

// worry is State for the states that ask for the user, and Default for the others.
func (s *Session) worry(i int) State {
	switch trouble := s.troubles[s.project.Document.Pages[i].Master]; {
	case trouble.condition == project.Missing:
		return Missing
	case trouble.err != nil:
		return Unreadable
	case trouble.condition == project.Changed:
		return Changed
	case len(s.Doubts(i)) > 0:
		return NeedsLook
	}
	return Default
}

// Doubts returns why page i needs a look, unless the user has checked it.
func (s *Session) Doubts(i int) []string {
	if s.project.Document.Pages[i].Checked {
		return nil
	}
	return s.doubts[i]
}

// ReadError returns why the page in view cannot be shown, or nil.
func (s *Session) ReadError() error {
	if s.frame != nil {
		return s.frame.Err
	}
	if s.page() != nil {
		return nil
	}
	return s.troubles[s.Page().Master].err
}

// Worries counts the pages that ask for the user, and those not looked over yet.
func (s *Session) Worries() (flagged, waiting int) {
	for i, page := range s.project.Document.Pages {
		if s.worry(i) != Default {
			flagged++
		} else if s.project.Notes[page.ID].Measures == nil {
			waiting++
		}
	}
	return flagged, waiting
}

// GoToWorry shows the next page (direction 1) or the previous one (-1) that
// asks for the user, wrapping round, and reports whether there is one.
func (s *Session) GoToWorry(direction int) bool {
	count := len(s.project.Document.Pages)
	for n := 1; n <= count; n++ {
		if i := (s.project.Current + count + n*direction) % count; s.worry(i) != Default {
			s.GoTo(i)
			return true
		}
	}
	return false
}
