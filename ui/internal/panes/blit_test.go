package panes

import (
	"bytes"
	"image"
	"image/draw"
	"testing"

	"inklift/processing"
	"inklift/ui/internal/kit"
)

func TestBlitsTurnTheLastPaintingIntoTheNext(t *testing.T) {
	u, p, _ := open(t, 1)
	capture := func() *image.RGBA {
		for _, pane := range p.inView() {
			pane.axis.SetText("") // labels wait for the painting
		}
		painted := u.Canvas.Capture()
		screen := image.NewRGBA(painted.Bounds())
		draw.Draw(screen, screen.Rect, painted, image.Point{}, draw.Src)
		return screen
	}
	for _, move := range []struct{ method, key, value string }{{"combined", "k", "-0.9"}, {"otsu", "threshold", "90"}} { // the latter has a chart
		m, err := processing.Find(move.method)
		if err != nil {
			t.Fatal(err)
		}
		p.config.Blit = func() Blit { return nil }
		u.Editor.ChooseMethod(m)
		u.Settle()
		p.Object().Refresh()

		screen, blitted := capture(), 0
		p.config.Blit = func() Blit {
			return func(change kit.Change) {
				from := change.Picture.Rect
				draw.Draw(screen, from.Sub(from.Min).Add(change.At), change.Picture, from.Min, draw.Src)
				blitted++
			}
		}
		u.Set(move.key, move.value)
		u.Settle()
		if blitted == 0 || blitted >= len(p.inView()) {
			t.Errorf("%s: blitted %d of %d panes, though some change and the original does not", move.method, blitted, len(p.inView()))
		}
		if !bytes.Equal(screen.Pix, capture().Pix) {
			t.Errorf("%s: the painting differs from what was blitted", move.method)
		}
	}
}
