// Package session is what the user is doing in one window: the open project,
// the page in view, undo, autosave and the work in the background. Each job has
// a type of its own, and Session connects them.
//
// Everything here belongs to one goroutine, the UI thread. Slow work runs
// elsewhere and comes back through Host.Post.
package session

import (
	"context"
	"sync"

	"inklift/app/project"
	"inklift/internal/latest"
	"inklift/processing/spread"
	"inklift/ui/internal/prefs"
	"inklift/ui/internal/preview"
)

// Change says what the window must draw again.
type Change uint8

// The kinds of change.
const (
	PagesChanged  Change = 1 << iota // the list, the selection or a page's state
	RecipeChanged                    // the page in view, its recipe or its panes
	FrameChanged                     // its pictures

	AllChanged = PagesChanged | RecipeChanged | FrameChanged
)

// Host is how a session reaches the UI thread.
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

// Session opens and closes projects, and connects the jobs that work on the open
// one. The pointers to the jobs stay valid when another project is opened, so a
// part of the window keeps just those that it needs. Unless a method says
// otherwise, it needs an open project.
type Session struct {
	Pages    *Pages
	History  *History
	Editor   *Editor
	Zones    *Zones
	Viewer   *Viewer
	Review   *Review
	Saver    *Saver
	Search   *Search
	Exporter *Exporter
	Spreads  *Spreads
	Survey   *Survey

	host   Host
	prefs  *prefs.Prefs
	ctx    context.Context
	stop   context.CancelFunc
	worker *worker // of the open project
	loader *loader

	findings Findings
}

// New starts a session with nothing open.
func New(host Host, preferences *prefs.Prefs) *Session {
	s := &Session{
		Pages: &Pages{}, History: &History{}, Editor: &Editor{}, Zones: &Zones{}, Viewer: &Viewer{},
		Review: &Review{}, Saver: &Saver{}, Search: &Search{}, Exporter: &Exporter{}, Spreads: &Spreads{}, Survey: &Survey{},
		host: host, prefs: preferences,
	}
	s.ctx, s.stop = context.WithCancel(context.Background())
	s.Viewer.pages = s.Pages
	arrived := latest.New[*preview.Frame]()
	s.Viewer.arrived = arrived
	s.Viewer.previewer = preview.Start(s.ctx, func(frame *preview.Frame) {
		arrived.Put(frame)
		host.Post(s.Viewer.takeFrame)
	})
	s.Viewer.thumbnails = preview.StartThumbnails(s.ctx, func() { host.Post(func() { host.Changed(PagesChanged) }) })
	return s
}

// enter makes a project the open one, and starts every job afresh on it.
func (s *Session) enter(store *project.Store, opened *project.Project) {
	s.leave()
	notify, faults := s.host.Changed, faults{}
	s.worker = newWorker(s.ctx, s.host)
	s.loader = &loader{
		pages: s.Pages, worker: s.worker, faults: faults, onLoaded: s.Viewer.onLoaded, loaded: map[project.Master]*loadedMaster{},
	}
	*s.Pages = Pages{project: opened, selected: map[int]bool{}, zone: noZone, notify: notify, onMoved: s.onMoved, commit: s.History.commit}
	*s.History = History{pages: s.Pages, onReplaced: s.onReplaced}
	*s.Editor = Editor{pages: s.Pages, history: s.History, loader: s.loader}
	*s.Zones = Zones{pages: s.Pages, editor: s.Editor, notify: notify}
	*s.Viewer = Viewer{
		pages: s.Pages, loader: s.loader, notify: notify, truths: map[project.Master]*preview.Truth{},
		previewer: s.Viewer.previewer, arrived: s.Viewer.arrived, thumbnails: s.Viewer.thumbnails, display: s.Viewer.display,
	}
	*s.Saver = Saver{project: opened, stored: opened.Document, store: store, prefs: s.prefs, worker: s.worker, notify: notify, writing: &sync.WaitGroup{}}
	*s.Review = Review{pages: s.Pages, viewer: s.Viewer, saver: s.Saver, survey: s.Survey, worker: s.worker, faults: faults, notify: notify}
	*s.Search = Search{pages: s.Pages, viewer: s.Viewer, loader: s.loader, worker: s.worker, exclusive: s.Review.exclusive}
	*s.Exporter = Exporter{pages: s.Pages, saver: s.Saver, loader: s.loader, notify: notify, exclusive: s.Review.exclusive}
	*s.Spreads = Spreads{
		pages: s.Pages, history: s.History, loader: s.loader, worker: s.worker, notify: notify, exclusive: s.Review.exclusive,
		known: map[gutterSearch]spread.Finding{},
	}
	*s.Survey = Survey{pages: s.Pages, history: s.History, spreads: s.Spreads, loader: s.loader, notify: notify}

	s.findings = Findings{}
	s.Viewer.thumbnails.Forget()
	s.Review.updateDoubts()
	s.Saver.addToRecent()
	s.changed()
}

// leave saves and releases the open project, if there is one.
func (s *Session) leave() {
	if s.IsOpen() {
		s.worker.stop()
		s.Saver.close()
		s.loader.keepOnly()
		s.Pages.project, s.Viewer.frame, s.Viewer.scan = nil, nil, nil
	}
}

// Close ends the session. Call Saver.Flush first to learn whether saving works.
func (s *Session) Close() {
	s.leave()
	s.stop()
	s.prefs.Interrupted = false
	_ = s.prefs.Save() // only the layout is lost, and there is no window left to say so
}

// IsOpen reports whether there is a project.
func (s *Session) IsOpen() bool { return s.Pages.IsOpen() }

func (s *Session) onMoved() {
	s.History.EndGesture()
	s.changed()
}

func (s *Session) onReplaced(otherPages bool) {
	if otherPages {
		s.Review.updateDoubts()
	}
	s.changed()
}

// changed follows every change to the document or the page in view.
func (s *Session) changed() {
	s.Saver.saveSoon()
	s.Review.postpone()
	s.Viewer.showPage()
	s.host.Changed(AllChanged)
}
