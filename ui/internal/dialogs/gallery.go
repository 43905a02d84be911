package dialogs

import (
	"context"
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"inklift/app/chain"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/modal"
	"inklift/ui/internal/preview"
	"inklift/ui/internal/session"
	"inklift/ui/internal/view"
)

// Trial is what the dialogs need that try other settings on the page in view.
// That page must be settled.
type Trial struct {
	Host   *modal.Host
	Pages  *session.Pages
	Editor *session.Editor
	Viewer *session.Viewer
	Search *session.Search
}

// original returns the picture of the master, as it lies on the page.
func (d Trial) original() view.Scene { return d.Viewer.Frame().Panes[chain.OriginalStage].Scene }

// gallery is a dialog of tiles that fill in as they finish. A click adopts one.
type gallery struct {
	Trial
	dialog *modal.Dialog
	grid   *fyne.Container
	scroll *container.Scroll
	stop   context.CancelFunc

	onAdopted func()
}

// newGallery returns one whose only button, which changes nothing, says leave.
func (d Trial) newGallery(title, leave string) *gallery {
	g := &gallery{Trial: d, dialog: d.Host.New(title), grid: container.NewGridWithColumns(1), stop: func() {}, onAdopted: func() {}}
	g.scroll = container.NewVScroll(container.New(layout.NewCustomPaddedLayout(0, 0, 0, 10), container.NewVBox(g.grid)))
	g.dialog.OnClose = func() { g.stop() }
	g.dialog.AddClosing(leave, nil)
	return g
}

func (g *gallery) show(top fyne.CanvasObject) {
	room := g.Host.Canvas.Size()
	g.dialog.Show(container.New(layout.NewBorderLayout(top, nil, nil, nil), top, g.scroll), room.Width, room.Height)
}

// fill replaces the tiles, which show region of the page; the original may lead them.
func (g *gallery) fill(choices []preview.Tile, columns int, region image.Rectangle, withOriginal bool) {
	g.stop()
	room := g.Host.Canvas.Size()
	width := (room.Width - 60) / float32(columns)
	height := min(max(width*float32(region.Dy())/float32(region.Dx()), 90), room.Height/2.6)
	g.grid.Layout, g.grid.Objects = layout.NewGridLayoutWithColumns(columns), nil
	if withOriginal {
		original := newTile("Original", region, height, nil)
		original.show(g.original(), false)
		g.grid.Objects = append(g.grid.Objects, original.object)
	}
	tiles := make([]*tile, len(choices))
	for i, choice := range choices {
		if choice.Recipe.Equal(g.Pages.Recipe()) {
			choice.Title += " (now)"
		}
		tiles[i] = newTile(choice.Title, region, height, func() {
			g.dialog.Close()
			g.onAdopted()
			g.Editor.Edit(g.dialog.Title, choice.Recipe)
		})
		tiles[i].OnFocus = func() { kit.ScrollTo(g.scroll, tiles[i].object) }
		g.grid.Objects = append(g.grid.Objects, tiles[i].object)
	}
	g.scroll.Refresh()
	g.scroll.ScrollToTop()

	var ctx context.Context
	ctx, g.stop = context.WithCancel(context.Background())
	task := g.Search.Compare(choices, region, func(i int, scene view.Scene, draft bool) { tiles[i].show(scene, draft) })
	g.Host.StartTask(ctx, task, func(int, int, string) {}, func() {})
}
