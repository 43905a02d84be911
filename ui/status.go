package ui

import (
	"fmt"
	"image"
	"math"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
)

// status is the line at the foot of the window.
type status struct {
	w                     *window
	object                fyne.CanvasObject
	facts, scores, cursor *widget.Label
}

func newStatus(w *window) *status {
	s := &status{w: w, facts: line(""), scores: heading(""), cursor: line("")}
	s.cursor.Alignment = fyne.TextAlignTrailing
	right := container.NewHBox(s.scores, sized(200, 0, s.cursor))
	s.object = container.New(tight{}, widget.NewSeparator(), container.NewBorder(nil, nil, nil, right, s.facts))
	return s
}

// point shows the pixel under the pointer, if that is on the page.
func (s *status) point(x, y float64) {
	at, result, text := image.Pt(int(math.Floor(x)), int(math.Floor(y))), s.w.session.Result(), ""
	if result != nil && at.In(result.Placement.Bounds()) {
		text = fmt.Sprintf("x %d   y %d", at.X, at.Y)
		if !result.Draft {
			text += fmt.Sprintf("   grey %d", result.Gray.At(at.X, at.Y))
		}
	}
	setText(s.cursor, text)
}

func (s *status) update() {
	session := s.w.session
	master, frame, result := session.Page().Master, session.Frame(), session.Result()
	parts := []string{master.Name()}
	switch {
	case session.ReadError() != nil:
	case result == nil:
		parts = append(parts, "reading…")
	default:
		size := result.Placement.Bounds().Size()
		parts = append(parts, fmt.Sprintf("%d×%d", size.X, size.Y), describeResolution(result.Resolution(master.Resolution)))
		for _, fact := range result.Facts {
			parts = append(parts, strings.TrimSpace(fmt.Sprintf("%s %.3g %s", fact.Name, fact.Value, fact.Unit)))
		}
		parts = append(parts, fmt.Sprintf("zoom %.0f%%", 100*s.w.panes.camera.at(s.w.panes.size()).Zoom))
		if session.IsSettled() {
			parts = append(parts, fmt.Sprintf("%d ms", frame.Took.Milliseconds()))
		} else {
			parts = append(parts, "working…")
		}
	}
	setText(s.facts, strings.Join(parts, " · "))

	if !session.HasTruth() {
		setText(s.scores, "")
	} else if frame != nil && frame.Scores != nil {
		setText(s.scores, fmt.Sprintf("F-measure %.2f · PSNR %.2f · DRD %.2f", frame.Scores.FM, frame.Scores.PSNR, frame.Scores.DRD))
	}
}
