package ui

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"

	"inklift/processing/raster"
	"inklift/ui/internal/session"
)

func describeResolution(r raster.Resolution) string {
	switch x, y := fmt.Sprintf("%.0f", r.X), fmt.Sprintf("%.0f", r.Y); {
	case !r.Known():
		return "no resolution"
	case x == y:
		return x + " dpi"
	default:
		return x + "×" + y + " dpi"
	}
}

// parseResolution reads "300", "300 dpi" or "204x196".
func parseResolution(text string) (raster.Resolution, error) {
	text = strings.NewReplacer("dpi", "", "×", "x", ",", ".", " ", "").Replace(strings.ToLower(text))
	across, down, two := strings.Cut(text, "x")
	if !two {
		down = across
	}
	x, _ := strconv.ParseFloat(across, 64)
	y, _ := strconv.ParseFloat(down, 64)
	if !(min(x, y) >= 10 && max(x, y) <= 20000) {
		return raster.Resolution{}, errors.New("type a number of dots per inch from 10 to 20000, such as 300")
	}
	return raster.Resolution{X: x, Y: y}, nil
}

func (w *window) askForResolution() {
	s := w.session
	present := s.Recipe().Resolution
	answer := ""
	if present.Known() {
		answer = describeResolution(present)
	}
	lacking := s.LacksResolution(s.In(session.AllPages))
	var extra fyne.CanvasObject
	others := newCheck(fmt.Sprintf("Also for all %d pages that state none", len(lacking)), false, nil)
	if len(lacking) > 1 {
		extra = others
	}
	question := "At how many dots per inch was this page scanned? It sets the physical size of the export and changes no pixel. " +
		"Leave it empty to use the scan's own (" + describeResolution(s.Page().Master.Resolution) + ")."
	w.ask("Resolution", question, answer, extra, func(text string) (err error) {
		pages, resolution := s.In(session.SelectedPages), raster.Resolution{}
		if others.Checked {
			pages = append(pages, lacking...)
		}
		if text != "" {
			resolution, err = parseResolution(text)
		}
		if err == nil {
			s.SetResolution(pages, resolution)
		}
		return err
	})
}

// withResolution calls then once every page in scope has a resolution.
func (w *window) withResolution(scope session.Scope, then func()) {
	lacking := w.session.LacksResolution(w.session.In(scope))
	if len(lacking) == 0 {
		then()
		return
	}
	question := fmt.Sprintf("A PDF needs the true size of each page, and the resolution is missing on %s. "+
		"At how many dots per inch did you scan?", countOf(len(lacking), "page"))
	w.ask("Resolution", question, "", nil, func(text string) error {
		resolution, err := parseResolution(text)
		if err == nil {
			w.session.SetResolution(lacking, resolution)
			w.post(then)
		}
		return err
	})
}
