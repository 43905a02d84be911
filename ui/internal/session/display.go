package session

import (
	"context"
	"errors"
	"image"
	"slices"

	"inklift/app/chain"
	"inklift/processing/cleanup"
	"inklift/processing/geometry"
	"inklift/processing/method"
	"inklift/ui/internal/preview"
)

// Display says which panes the window shows.
type Display struct {
	Check     bool   // the check view alone
	Enlarged  string // this stage alone, if the method has it
	AllStages bool
	Uncropped bool // the whole master, while the crop is being drawn

	View image.Rectangle // the part of the page in view
}

// Display returns what was last given to Show.
func (s *Session) Display() Display { return s.display }

// Show changes the panes or the part in view.
func (s *Session) Show(display Display) {
	before := s.display
	s.display, before.View = display, display.View
	switch {
	case !s.IsOpen():
	case before != display:
		s.request()
		s.host.Changed(RecipeChanged | FrameChanged)
	case s.frame != nil && s.frame.Err == nil && s.frame.Result.Draft:
		s.request() // a draft covers only what was in view
	}
}

// Panes returns the stages in view, in order.
func (s *Session) Panes() []method.Stage {
	if s.display.Check {
		return []method.Stage{{Name: preview.CheckStage, Title: "Check", Help: "Red is ink that was lost, and blue is paper that was kept as ink."}}
	}
	r := s.Recipe()
	stages := chain.Stages(r.Method)
	if r.Values.Real(cleanup.Despeckle) > 0 && !r.Raw {
		stages = append(stages, method.Stage{Name: preview.RemovedStage, Title: "Removed specks (red)", Help: "Red is what despeckling takes away."})
	}
	if s.HasTruth() {
		stages = append(stages, method.Stage{Name: preview.ErrorStage, Title: "Errors (red missed, blue extra)", Help: "The result against the truth."})
	}
	if i := slices.IndexFunc(stages, func(stage method.Stage) bool { return stage.Name == s.display.Enlarged }); i >= 0 {
		return stages[i : i+1]
	}
	return slices.DeleteFunc(stages, func(stage method.Stage) bool { return stage.Extra && !s.display.AllStages })
}

func (s *Session) wanted() preview.Request {
	r := s.Recipe()
	if s.display.Uncropped {
		r.Crop = image.Rectangle{}
	}
	stages := []string{chain.OriginalStage} // a held key flips to it from any pane
	for _, pane := range s.Panes() {
		if pane.Name != chain.OriginalStage {
			stages = append(stages, pane.Name)
		}
	}
	return preview.Request{Chain: s.page(), Recipe: r, Stages: stages, Truth: s.truths[s.Page().Master], View: s.display.View}
}

func (s *Session) request() {
	if s.page() != nil {
		s.previewer.Request(s.wanted())
	}
}

func (s *Session) onFrame(frame *preview.Frame) {
	if !s.IsOpen() || frame.Request.Chain != s.page() {
		return
	}
	s.frame = frame
	s.prepareAhead()
	s.host.Changed(FrameChanged)
}

// Frame returns the latest pictures of the page in view, or nil if there are none yet.
func (s *Session) Frame() *preview.Frame { return s.frame }

// Result returns the result that the latest pictures show, or nil.
func (s *Session) Result() *chain.Result {
	if !s.IsOpen() || s.frame == nil {
		return nil
	}
	return s.frame.Result
}

// IsSettled reports whether the pictures are exact and of the present settings.
func (s *Session) IsSettled() bool {
	result := s.Result()
	return result != nil && !result.Draft && s.frame.Request.SameWork(s.wanted())
}

// Thumbnail returns a small picture of page i, or nil until it has been made.
func (s *Session) Thumbnail(i int) image.Image {
	master := s.project.Document.Pages[i].Master
	turns := s.project.Document.Recipe(i).Values.Int(geometry.Turns)
	return s.thumbnails.Get(preview.ThumbnailKey{Path: master.Path, Index: master.Index, Turns: turns})
}

var errNotLoaded = errors.New("this page has not been read; wait for it, or choose another")

// LoadTruth returns the task that loads a ground truth for the page in view.
func (s *Session) LoadTruth(path string) Task {
	page, master := s.page(), s.Page().Master
	return func(context.Context, Progress) (func(), error) {
		if page == nil {
			return nil, errNotLoaded
		}
		truth, err := preview.LoadTruth(path, page.Master().Bounds().Size())
		return func() {
			s.truths[master] = truth
			s.changed()
		}, err
	}
}

// HasTruth reports whether the page in view has a ground truth.
func (s *Session) HasTruth() bool { return s.truths[s.Page().Master] != nil }

// DropTruth forgets the ground truth of the page in view.
func (s *Session) DropTruth() {
	delete(s.truths, s.Page().Master)
	s.changed()
}
