// Package session is what the user is doing in one window: the open project,
// the page in view, undo, autosave and the work in the background.
//
// A Session belongs to one goroutine, the UI thread. It does slow work
// elsewhere and comes back through Host.Post.
package session

import (
	"context"
	"slices"

	"inklift/app/project"
	"inklift/internal/guard"
	"inklift/ui/internal/prefs"
	"inklift/ui/internal/preview"
)

// Change says what the window must draw again.
type Change uint8

// The kinds of change.
const (
	PagesChanged  Change = 1 << iota // the list, the selection or a page's state
	RecipeChanged                    // the page in view, its recipe or its panes
	FrameChanged
)

// Host is the window, as a session sees it.
type Host struct {
	Post    func(func()) // runs a function on the UI thread, later
	Changed func(Change)
	Failed  func(error) // background work met a fault
}

// Progress reports how far a task has come; total is 0 if that is unknown.
type Progress func(done, total int, detail string)

// Task is slow work that the user waits for and may cancel. Run it on any
// goroutine; unless it fails, call finish on the UI thread.
type Task func(ctx context.Context, progress Progress) (finish func(), err error)

// Session is one window's state.
type Session struct {
	host  Host
	prefs *prefs.Prefs
	ctx   context.Context
	stop  context.CancelFunc

	previewer  *preview.Previewer
	thumbnails *preview.Thumbnails
	display    Display

	*work // nil until something is open
}

// work is the state that goes when another project is opened.
type work struct {
	name    string
	project *project.Project
	store   *project.Store

	selected map[int]bool // by page ID; the page in view counts without being listed
	zone     int          // the zone that the sliders tune, or noZone

	history
	pages
	saver
	survey
}

// New starts a session with nothing open.
func New(host Host, preferences *prefs.Prefs) *Session {
	s := &Session{host: host, prefs: preferences}
	s.ctx, s.stop = context.WithCancel(context.Background())
	s.previewer = preview.Start(s.ctx, func(frame *preview.Frame) { host.Post(func() { s.onFrame(frame) }) })
	s.thumbnails = preview.StartThumbnails(s.ctx, func() { host.Post(func() { host.Changed(PagesChanged) }) })
	return s
}

// Close ends the session. Call Flush first to learn whether saving works.
func (s *Session) Close() {
	s.leave()
	s.stop()
	s.prefs.Interrupted = false
	_ = s.prefs.Save() // only the layout is lost, and there is no window left to say so
}

// leave saves and releases the open project.
func (s *Session) leave() {
	if s.IsOpen() {
		_ = s.Flush() // the window has asked the user about a failure already
		s.pauseSurvey()
		s.keepOnly()
		s.store.Release()
		s.work = nil
	}
}

// background runs slow off the UI thread. What slow posts runs on the UI
// thread, unless the project has been left meanwhile.
func (s *Session) background(slow func(post func(func()))) {
	post := s.poster()
	go func() {
		var fault error
		defer func() {
			if fault != nil {
				s.host.Post(func() { s.host.Failed(fault) })
			}
		}()
		defer guard.Catch(&fault)
		slow(post)
	}()
}

// poster returns a Post that drops what arrives after the project was left.
func (s *Session) poster() func(func()) {
	owner := s.work
	return func(then func()) {
		s.host.Post(func() {
			if s.work == owner {
				then()
			}
		})
	}
}

// IsOpen reports whether there is a project. Most other methods need one.
func (s *Session) IsOpen() bool { return s.work != nil }

// Name returns the project's name.
func (s *Session) Name() string { return s.name }

// Document returns the pages and their settings.
func (s *Session) Document() project.Document { return s.project.Document }

// Current returns the index of the page in view.
func (s *Session) Current() int { return s.project.Current }

// Page returns the page in view.
func (s *Session) Page() *project.Page { return s.project.Document.Pages[s.project.Current] }

// GoTo shows page i, or the nearest that exists, and selects it alone.
func (s *Session) GoTo(i int) {
	clear(s.selected)
	s.project.Current, s.zone = min(max(i, 0), len(s.project.Document.Pages)-1), noZone
	s.EndGesture()
	s.changed()
}

// ToggleSelected adds page i to the selection or takes it out.
func (s *Session) ToggleSelected(i int) {
	id := s.project.Document.Pages[i].ID
	s.selected[id] = !s.selected[id]
	s.host.Changed(PagesChanged)
}

// SelectRange selects the pages from one index to another, in either order.
func (s *Session) SelectRange(from, to int) {
	clear(s.selected)
	for _, page := range s.project.Document.Pages[min(from, to) : max(from, to)+1] {
		s.selected[page.ID] = true
	}
	s.host.Changed(PagesChanged)
}

// ExtendSelection adds the page after the last selected one.
func (s *Session) ExtendSelection() {
	selected := s.In(SelectedPages)
	if next := selected[len(selected)-1] + 1; next < len(s.project.Document.Pages) {
		s.ToggleSelected(next)
	}
}

// IsSelected reports whether page i is selected.
func (s *Session) IsSelected(i int) bool {
	return i == s.project.Current || s.selected[s.project.Document.Pages[i].ID]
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
func (s *Session) In(scope Scope) []int {
	return slices.DeleteFunc(s.project.Document.All(), func(i int) bool {
		switch scope {
		case ThisPage:
			return i != s.project.Current
		case SelectedPages:
			return !s.IsSelected(i)
		case FollowingPages:
			return i <= s.project.Current
		case OddPages:
			return i%2 != 0
		case EvenPages:
			return i%2 == 0
		}
		return false
	})
}

// changed follows every change to the document or the page in view.
func (s *Session) changed() {
	s.markUnsaved()
	s.postponeSurvey()
	s.showPage()
	s.host.Changed(PagesChanged | RecipeChanged | FrameChanged)
}
