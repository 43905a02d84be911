package ui

import (
	"context"
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"inklift/app/chain"
	"inklift/ui/internal/preview"
	"inklift/ui/internal/view"
)

// gallery is a dialog of tiles that fill in as they finish. A click adopts one.
type gallery struct {
	w      *window
	modal  *modal
	grid   *fyne.Container
	scroll *container.Scroll
	stop   context.CancelFunc

	onAdopted func()
}

func (w *window) newGallery(title string) *gallery {
	g := &gallery{w: w, modal: w.newModal(title), grid: container.NewGridWithColumns(1), stop: func() {}, onAdopted: func() {}}
	g.scroll = container.NewVScroll(container.New(layout.NewCustomPaddedLayout(0, 0, 0, 10), container.NewVBox(g.grid)))
	g.modal.onClose = func() { g.stop() }
	g.modal.addClosing("Keep my settings", nil)
	return g
}

func (g *gallery) show(top fyne.CanvasObject) {
	room := g.w.Canvas().Size()
	g.modal.show(container.New(layout.NewBorderLayout(top, nil, nil, nil), top, g.scroll), room.Width, room.Height)
}

// fill replaces the tiles, which show region of the page; the original may lead them.
func (g *gallery) fill(choices []preview.Tile, columns int, region image.Rectangle, withOriginal bool) {
	g.stop()
	s, room := g.w.session, g.w.Canvas().Size()
	width := (room.Width - 60) / float32(columns)
	height := min(max(width*float32(region.Dy())/float32(region.Dx()), 90), room.Height/2.6)
	g.grid.Layout, g.grid.Objects = layout.NewGridLayoutWithColumns(columns), nil
	if withOriginal {
		original := newTile("Original", region, height, nil)
		original.show(s.Frame().Sheets[chain.OriginalStage].Scene, false)
		g.grid.Objects = append(g.grid.Objects, original.object)
	}
	tiles := make([]*tile, len(choices))
	for i, choice := range choices {
		if choice.Recipe.Equal(s.Recipe()) {
			choice.Title += " (now)"
		}
		tiles[i] = newTile(choice.Title, region, height, func() {
			g.modal.close()
			g.onAdopted()
			s.Edit(g.modal.title, choice.Recipe)
		})
		tiles[i].onFocus = func() { scrollTo(g.scroll, tiles[i].object) }
		g.grid.Objects = append(g.grid.Objects, tiles[i].object)
	}
	g.scroll.Refresh()
	g.scroll.ScrollToTop()

	var ctx context.Context
	ctx, g.stop = context.WithCancel(context.Background())
	task := s.Compare(choices, region, func(i int, scene view.Scene, draft bool) { tiles[i].show(scene, draft) })
	g.w.startTask(ctx, task, func(int, int, string) {}, func() {})
}
