package session

import (
	"image"
	"slices"

	"inklift/app/chain"
	"inklift/app/project"
	"inklift/internal/latest"
	"inklift/processing/cleanup"
	"inklift/processing/geometry"
	"inklift/processing/method"
	"inklift/ui/internal/preview"
)

// Display says which panes the window shows.
type Display struct {
	View      View   // or nil for the stages as they are
	Enlarged  string // this stage alone, if the method has it
	AllStages bool
	Uncropped bool // the whole master, while the crop is being drawn
	Overview  bool // the grid of all pages is in place of the panes

	// Beside is chain.OriginalStage or preview.ScanStage while the layout is being
	// changed. That pane and Final then take the place of the view.
	Beside      string
	WholeSpread bool // the scan's pane shows the facing page too

	Visible image.Rectangle // the part of the page in view; empty for all of it
}

// View picks the stages to show, given the ordinary ones and all that there are.
// Its values must be comparable.
type View interface {
	Pick(ordinary, all []method.Stage) []method.Stage
}

// Viewer keeps the pictures of the page in view up to date.
type Viewer struct {
	pages      *Pages
	loader     *loader
	previewer  *preview.Previewer
	arrived    latest.Channel[*preview.Frame] // until the UI thread takes it
	thumbnails *preview.Thumbnails
	notify     func(Change)

	display      Display
	fingerprints fingerprints
	truths       map[project.Master]*preview.Truth
	scan         *preview.Scan // kept while it is in view
	frame        *preview.Frame
	whenSettled  func()
}

// Display returns what is shown. It needs no project.
func (v *Viewer) Display() Display { return v.display }

// Show changes the panes or the part in view. It needs no project.
func (v *Viewer) Show(change func(*Display)) {
	before, display := v.display, v.display
	change(&display)
	v.display, before.Visible = display, display.Visible
	switch {
	case !v.pages.IsOpen():
	case before != display:
		v.request()
		v.notify(AllChanged)
	case v.frame != nil && v.frame.Err == nil && v.frame.Result.Draft:
		v.request() // a draft covers only what was in view
	}
}

// Panes returns the stages in view, in order.
func (v *Viewer) Panes() []method.Stage {
	all := v.Stages()
	if v.display.Beside != "" {
		return v.pair(all)
	}
	ordinary := slices.DeleteFunc(slices.Clone(all), func(stage method.Stage) bool { return stage.Extra && !v.display.AllStages })
	if i := slices.IndexFunc(all, func(stage method.Stage) bool { return stage.Name == v.display.Enlarged }); i >= 0 {
		ordinary = all[i : i+1]
	}
	if v.display.View != nil {
		return v.display.View.Pick(ordinary, all)
	}
	return ordinary
}

func (v *Viewer) pair(all []method.Stage) []method.Stage {
	pair := []method.Stage{all[0], all[slices.IndexFunc(all, func(stage method.Stage) bool { return stage.Name == chain.FinalStage })]}
	if v.display.Beside == preview.ScanStage {
		pair[0] = method.Stage{Name: preview.ScanStage, Title: "Original (the whole scan)", Help: "The scan before it is split, straightened, flattened or cropped."}
	}
	switch v.display.Enlarged {
	case chain.OriginalStage, preview.ScanStage:
		return pair[:1]
	case chain.FinalStage:
		return pair[1:]
	}
	return pair
}

// Stages returns every stage that the page in view has, the minor ones too.
func (v *Viewer) Stages() []method.Stage {
	r := v.pages.Recipe()
	stages := chain.Stages(r.Method)
	if despeckled := r.Values.On(cleanup.Despeckle); !r.Raw && (despeckled || r.Values.On(cleanup.Margins)) {
		stages = append(stages, method.Stage{Name: preview.RemovedStage, Title: "Removed specks (red)", Help: "Red is what the clean-up takes away.", Extra: !despeckled})
	}
	if v.HasTruth() {
		stages = append(stages, method.Stage{Name: preview.ErrorStage, Title: "Errors (red missed, blue extra)", Help: "The result against the truth."})
	}
	return stages
}

func (v *Viewer) wanted() preview.Request {
	r := v.pages.Recipe()
	if v.display.Uncropped {
		r.Crop = image.Rectangle{}
	}
	stages := []string{chain.OriginalStage} // a held key flips to it from any pane
	for _, pane := range v.Panes() {
		if pane.Name != chain.OriginalStage && pane.Name != preview.ScanStage {
			stages = append(stages, pane.Name)
		}
	}
	master := v.pages.Page().Master
	return preview.Request{
		Chain: v.loader.current(), Recipe: r, Stages: stages, Truth: v.truths[master], Scan: v.scan,
		View: v.display.Visible, Resolution: master.Resolution,
	}
}

func (v *Viewer) request() {
	page, turns := v.loader.current(), v.pages.Recipe().Values.Int(geometry.Turns)
	if page == nil || v.display.Beside != preview.ScanStage {
		v.scan = nil
	} else if v.scan == nil || v.scan.Master != page.Master() || v.scan.Turns != turns {
		v.scan = preview.NewScan(page.Master(), turns)
	}
	if page != nil {
		v.previewer.Request(v.wanted())
	}
	if v.ReadError() != nil {
		v.whenSettled = nil
	}
	if !v.hasTimeForThumbnails() {
		v.thumbnails.Interrupt()
	}
}

// showPage loads the page in view if need be, and asks for its panes.
func (v *Viewer) showPage() {
	v.fingerprints.follow(v.pages.Document())
	v.loader.loadCurrent()
	if v.frame != nil && v.frame.Request.Chain != v.loader.current() {
		v.frame = nil
	}
	v.request()
}

// reload reads a master again, after its file has come back.
func (v *Viewer) reload(master project.Master) {
	delete(v.loader.loaded, master)
	v.thumbnails.Forget()
	v.showPage()
}

func (v *Viewer) onLoaded(master project.Master) {
	if master == v.pages.Page().Master {
		v.request()
	} else if v.IsSettled() {
		v.loader.prepareAhead()
	}
	v.notify(AllChanged)
}

// WhenSettled calls then as soon as the panes show the exact page, unless that
// cannot be read. It replaces an earlier call that is still waiting.
func (v *Viewer) WhenSettled(then func()) {
	v.whenSettled = nil
	if v.IsSettled() {
		then()
	} else if v.ReadError() == nil {
		v.whenSettled = then
	}
}

// Frame returns the latest pictures of the page in view, or nil if there are none yet.
func (v *Viewer) Frame() *preview.Frame { return v.frame }

// Result returns the result that the latest pictures show, or nil.
func (v *Viewer) Result() *chain.Result {
	if !v.pages.IsOpen() || v.frame == nil {
		return nil
	}
	return v.frame.Result
}

// Scan returns the whole scan that the latest pictures show, or nil.
func (v *Viewer) Scan() *preview.Scan {
	if !v.pages.IsOpen() || v.frame == nil || v.frame.Panes[preview.ScanStage].Scene.Base == nil {
		return nil
	}
	return v.frame.Request.Scan
}

// IsSettled reports whether the pictures are exact and of the present settings.
func (v *Viewer) IsSettled() bool {
	result := v.Result()
	return result != nil && !result.Draft && v.frame.Request.SameWork(v.wanted())
}

// isWorking reports whether pictures of a decoded page are still to come.
func (v *Viewer) isWorking() bool {
	return v.loader.current() != nil && v.frame == nil || v.Result() != nil && !v.IsSettled()
}

// ReadError returns why the page in view cannot be shown, or nil.
func (v *Viewer) ReadError() error {
	if v.frame != nil {
		return v.frame.Err
	}
	if v.loader.current() != nil {
		return nil
	}
	return v.loader.faults[v.pages.Page().Master].err
}

// Notes returns what there is to know about how the page in view was read.
func (v *Viewer) Notes() []string {
	if page := v.loader.loaded[v.pages.Page().Master]; page != nil {
		return page.notes
	}
	return nil
}

// Thumbnail returns a small picture of the result of page i, or nil until it has
// been made. Ask again, for the pages still shown, after each PagesChanged.
func (v *Viewer) Thumbnail(i int) image.Image {
	d, inView := v.pages.Document(), i == v.pages.Current()
	key := preview.ThumbnailKey{Page: d.Pages[i].ID, Master: d.Pages[i].Master, Fingerprint: v.fingerprint(i)}
	if v.hasTimeForThumbnails() {
		request := preview.ThumbnailRequest{ThumbnailKey: key, Recipe: d.Recipe(i)}
		if inView && !v.display.Uncropped && v.IsSettled() {
			request.Result = v.Result()
		}
		v.thumbnails.Ask(request)
	}
	if picture, current := v.thumbnails.Get(key); current || inView { // which would blink with every move of a slider
		return picture
	}
	return nil
}

// hasTimeForThumbnails reports whether the user is not waiting for the panes.
func (v *Viewer) hasTimeForThumbnails() bool {
	return v.display.Overview || v.IsSettled() || v.ReadError() != nil
}

func (v *Viewer) fingerprint(i int) string {
	if v.fingerprints.byID == nil { // no page has been shown yet
		v.fingerprints.follow(v.pages.Document())
	}
	return v.fingerprints.of(v.pages.Document(), i)
}
