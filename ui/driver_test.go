package ui

import (
	"image"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"inklift/testkit/fixture"
)

// driver works a window on Fyne's headless canvas. The tests in e2e work the real one.
type driver struct {
	*window
	t       *testing.T
	thread  fixture.Thread
	answers chan string // to the file dialogs
}

func (d *driver) choose(fileRequest) (string, error) { return <-d.answers, nil }

func newDriver(t *testing.T, pages int) (*driver, string) {
	fixture.OwnHome(t)
	d, folder := &driver{t: t, answers: make(chan string, 1)}, fixture.Scans(t, pages)
	d.window = newWindow(test.NewApp(), d.thread.Post)
	d.files = d
	t.Cleanup(d.session.Close)
	d.start([]string{folder}, false)
	d.settle()
	return d, folder
}

func (d *driver) until(what string, holds func() bool) {
	d.t.Helper()
	d.thread.Until(d.t, what, holds)
}

func (d *driver) settle() {
	d.t.Helper()
	d.until("the exact page", func() bool { return d.isFree() && d.session.IsSettled() })
}

// drag presses on a pane at one place of the page and lets go at another.
func (d *driver) drag(p *pane, from, to image.Point) {
	at := func(place image.Point) fyne.PointEvent {
		x, y := p.viewport().ToScreen(float64(place.X), float64(place.Y))
		return fyne.PointEvent{Position: fyne.NewPos(float32(x/p.density()), float32(y/p.density()))}
	}
	p.MouseDown(&desktop.MouseEvent{PointEvent: at(from), Button: desktop.MouseButtonPrimary})
	p.Dragged(&fyne.DragEvent{PointEvent: at(to)})
	p.DragEnd()
}

func all[T fyne.CanvasObject](root fyne.CanvasObject) []T {
	var found []T
	for _, object := range test.LaidOutObjects(root) {
		if match, ok := object.(T); ok {
			found = append(found, match)
		}
	}
	return found
}

// dialog waits for the dialog of that title to be on top.
func (d *driver) dialog(title string) *modal {
	d.t.Helper()
	d.until("the dialog "+title, func() bool { return len(d.modals) > 0 && d.modals[len(d.modals)-1].title == title })
	return d.modals[len(d.modals)-1]
}

func (d *driver) tap(root fyne.CanvasObject, text string) {
	d.t.Helper()
	for _, b := range all[*button](root) {
		if b.Text == text {
			test.Tap(b)
			return
		}
	}
	d.t.Fatalf("no button %q", text)
}

func texts(root fyne.CanvasObject) string {
	var lines []string
	for _, label := range all[*widget.Label](root) {
		lines = append(lines, label.Text)
	}
	return strings.Join(lines, "\n")
}

func (d *driver) titles() string {
	var titles []string
	for _, p := range d.panes.inView() {
		titles = append(titles, p.title.Text)
	}
	return strings.Join(titles, ", ")
}

func (d *driver) control(key string) *control {
	d.t.Helper()
	s, err := d.session.Tuned().Find(key)
	if err != nil {
		d.t.Fatal(err)
	}
	return d.panel.controls[s]
}
