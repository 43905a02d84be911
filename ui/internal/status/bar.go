// Package status says how the page in view stands: the notices under the panes,
// and the bar at the foot of the window.
package status

import (
	"fmt"
	"image"
	"math"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"inklift/ui/internal/kit"
	"inklift/ui/internal/phrase"
	"inklift/ui/internal/session"
)

// Bar is the line at the foot of the window.
type Bar struct {
	pages  *session.Pages
	viewer *session.Viewer
	zoom   func() float64

	object                fyne.CanvasObject
	facts, scores, cursor *widget.Label
	took                  *widget.Label
}

// NewBar returns the bar; zoom gives the screen pixels to a pixel of the page.
func NewBar(pages *session.Pages, viewer *session.Viewer, zoom func() float64) *Bar {
	s := &Bar{pages: pages, viewer: viewer, zoom: zoom, facts: kit.Line(""), scores: kit.Heading(""), cursor: kit.Line("")}
	s.cursor.Alignment = fyne.TextAlignTrailing
	s.took = &widget.Label{Alignment: fyne.TextAlignTrailing} // apart from the facts, as it changes with every move of a slider
	right := container.NewHBox(s.scores, kit.Sized(200, 0, s.cursor), kit.Sized(76, 0, s.took))
	s.object = container.New(kit.Tight{}, widget.NewSeparator(), container.NewBorder(nil, nil, nil, right, s.facts))
	return s
}

// Object returns what to put in a window.
func (s *Bar) Object() fyne.CanvasObject { return s.object }

// Point shows the pixel under the pointer, if that is on the page.
func (s *Bar) Point(x, y float64) {
	at, result, text := image.Pt(int(math.Floor(x)), int(math.Floor(y))), s.viewer.Result(), ""
	if result != nil && at.In(result.Placement.Bounds()) {
		text = fmt.Sprintf("x %d   y %d", at.X, at.Y)
		if !result.Draft {
			text += fmt.Sprintf("   grey %d", result.Gray.At(at.X, at.Y))
		}
	}
	kit.SetText(s.cursor, text)
}

// Update shows the facts and the scores of the page in view.
func (s *Bar) Update() {
	master, frame, result := s.pages.Page().Master, s.viewer.Frame(), s.viewer.Result()
	parts, took := []string{s.pages.Page().Name()}, ""
	switch {
	case s.viewer.ReadError() != nil:
	case result == nil:
		parts = append(parts, "reading…")
	default:
		size := result.Placement.Bounds().Size()
		parts = append(parts, fmt.Sprintf("%d×%d", size.X, size.Y), phrase.Resolution(result.Resolution(master.Resolution)))
		if cut := frame.Cut; cut != nil {
			parts = append(parts, fmt.Sprintf("framed to %.0f×%.0f mm", cut.Width, cut.Height))
		}
		for _, fact := range result.Facts {
			parts = append(parts, strings.TrimSpace(fmt.Sprintf("%s %.3g %s", fact.Name, fact.Value, fact.Unit)))
		}
		parts = append(parts, fmt.Sprintf("zoom %.0f%%", 100*s.zoom()))
		if took = "working…"; s.viewer.IsSettled() {
			took = fmt.Sprintf("%d ms", frame.Took.Milliseconds())
		}
	}
	kit.SetText(s.facts, strings.Join(parts, " · "))
	kit.SetText(s.took, took)

	if !s.viewer.HasTruth() {
		kit.SetText(s.scores, "")
	} else if frame != nil && frame.Scores != nil {
		kit.SetText(s.scores, fmt.Sprintf("F-measure %.2f · PSNR %.2f · DRD %.2f", frame.Scores.FM, frame.Scores.PSNR, frame.Scores.DRD))
	}
}
