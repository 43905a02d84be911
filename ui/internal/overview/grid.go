package overview

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"

	"inklift/ui/internal/action"
	"inklift/ui/internal/kit"
)

const (
	leastCellWidth = 176
	cellHeight     = 250
	cellGap        = 4
	wheelGain      = 4
)

// grid scrolls through any number of pages with only the cards that are in view.
// Unlike Fyne's GridWrap it can update those without building anything anew.
type grid struct {
	config  *Config
	onClick func(page int, modifier fyne.KeyModifier)
	onOpen  func()

	scroll  *container.Scroll
	content *fyne.Container // of cards; place n has card n modulo their number

	pages    []int
	revealed int  // ID of the page in view when it was last scrolled to
	stay     bool // a click is being handled
}

func newGrid(config *Config, onClick func(int, fyne.KeyModifier), onOpen func()) *grid {
	g := &grid{config: config, onClick: onClick, onOpen: onOpen}
	g.content = container.New(g)
	g.scroll = container.NewVScroll(g.content)
	g.scroll.OnScrolled = func(fyne.Position) { g.placeCards() }
	return g
}

func (g *grid) columns() int { return max(int(g.scroll.Size().Width/leastCellWidth), 1) }

// MinSize implements fyne.Layout.
func (g *grid) MinSize([]fyne.CanvasObject) fyne.Size {
	rows := (len(g.pages) + g.columns() - 1) / g.columns()
	return fyne.NewSize(leastCellWidth, float32(rows*cellHeight))
}

// Layout implements fyne.Layout.
func (g *grid) Layout([]fyne.CanvasObject, fyne.Size) { g.placeCards() }

// show lists the pages, and scrolls to the one in view if that is another than before.
func (g *grid) show(pages []int) {
	resized := len(pages) != len(g.pages)
	if g.pages = pages; resized {
		g.scroll.Refresh()
	}
	height := g.scroll.Size().Height
	if id := g.config.Pages.Page().ID; id != g.revealed && height > 0 {
		if g.revealed = id; !g.stay {
			top := float32(max(slices.Index(pages, g.config.Pages.Current()), 0) / g.columns() * cellHeight)
			g.scroll.ScrollToOffset(fyne.NewPos(0, min(max(g.scroll.Offset.Y, top+cellHeight-height), top)))
		}
	}
	g.placeCards()
}

// placeCards shows the pages in view from the top down, which is the order in
// which their thumbnails are made.
func (g *grid) placeCards() {
	c, columns := g.config, g.columns()
	if !c.Pages.IsOpen() || !c.Viewer.Display().Overview {
		return
	}
	for len(g.content.Objects) < columns*(int(g.scroll.Size().Height/cellHeight)+2) {
		g.content.Objects = append(g.content.Objects, newCard(g))
	}
	cards, width := g.content.Objects, float32(int(g.scroll.Size().Width)/columns)
	first := max(int(g.scroll.Offset.Y/cellHeight), 0) * columns
	for n := first; n < first+len(cards); n++ {
		card := cards[n%len(cards)].(*card)
		if kit.SetVisible(card, n < len(g.pages) && g.pages[n] < c.Pages.Count()); card.Visible() {
			card.Move(fyne.NewPos(float32(n%columns)*width, float32(n/columns*cellHeight)))
			card.Resize(fyne.NewSize(width-cellGap, cellHeight-cellGap))
			card.Display(kit.LookOf(c.Pages, c.Review, g.pages[n], c.Viewer.Thumbnail(g.pages[n])))
		}
	}
}

type card struct {
	kit.Card
	grid *grid
}

func newCard(g *grid) *card {
	c := &card{grid: g}
	c.ExtendBaseWidget(c)
	return c
}

func (c *card) MouseUp(*desktop.MouseEvent) {}

// MouseDown does not scroll, so that a second click meets the same page.
func (c *card) MouseDown(event *desktop.MouseEvent) {
	c.grid.stay = true
	c.grid.onClick(c.Look().Index, event.Modifier)
	c.grid.stay = false
}

// Scrolled speeds up the wheel, for which Fyne takes ten clicks to a row.
func (c *card) Scrolled(event *fyne.ScrollEvent) {
	c.grid.scroll.Scrolled(&fyne.ScrollEvent{Scrolled: fyne.NewDelta(0, wheelGain*event.Scrolled.DY)})
}

// TappedSecondary follows MouseDown, which has gone to the page.
func (c *card) TappedSecondary(*fyne.PointEvent) { c.grid.config.Trigger(action.Document) }

func (c *card) DoubleTapped(*fyne.PointEvent) {
	if c.Look().Current {
		c.grid.onOpen()
	}
}
