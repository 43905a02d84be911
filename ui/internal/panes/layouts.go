package panes

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
)

const (
	// worthMoving is how much larger another grid must show the page to replace the
	// present one, so that the panes stay put from one page of a book to the next.
	worthMoving = 1.08

	leastCell = 130 // the width in which a pane's title and buttons can still be used

	// The large pane takes the width that the page needs at full height, within these shares.
	leastLargeShare, mostLargeShare = 0.62, 0.78
)

// cells returns the size of each of count equal cells in that many columns.
func cells(room fyne.Size, count, columns int) fyne.Size {
	across, down, gap := float32(columns), float32((count+columns-1)/columns), theme.Padding()
	return fyne.NewSize((room.Width+gap)/across-gap, (room.Height+gap)/down-gap)
}

// place puts the objects in rows, on whole units so that all are equally large.
func place(objects []fyne.CanvasObject, room fyne.Size, columns int) {
	cell, gap := cells(room, len(objects), columns), theme.Padding()
	cell = fyne.NewSize(float32(int(cell.Width)), float32(int(cell.Height)))
	for i, object := range objects {
		object.Move(fyne.NewPos(float32(i%columns)*(cell.Width+gap), float32(i/columns)*(cell.Height+gap)))
		object.Resize(cell)
	}
}

// fitted returns the zoom at which the page fits a pane of that size.
func fitted(page image.Rectangle, pane fyne.Size) float32 {
	if page.Empty() {
		page = image.Rect(0, 0, 210, 297)
	}
	return min(pane.Width/float32(page.Dx()), (pane.Height-titleHeight)/float32(page.Dy()))
}

// shrinkable lets the panes take whatever room there is.
type shrinkable struct{}

func (shrinkable) MinSize([]fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(2*leastCell, leastCell)
}

// grid has as many columns as show the page largest.
type grid struct {
	shrinkable
	page           *image.Rectangle
	count, columns int // as last laid out
}

func newGrid(page *image.Rectangle) fyne.Layout { return &grid{page: page} }

func (g *grid) Layout(objects []fyne.CanvasObject, room fyne.Size) {
	count := len(objects)
	zoom := func(columns int) float32 { return fitted(*g.page, cells(room, count, columns)) }
	best := 1
	for columns := 2; columns <= count && cells(room, count, columns).Width >= leastCell; columns++ {
		if zoom(columns) > zoom(best) {
			best = columns
		}
	}
	if count != g.count || zoom(best) > worthMoving*zoom(g.columns) {
		g.count, g.columns = count, best
	}
	place(objects, room, g.columns)
}

// row gives every pane the full height.
type row struct{ shrinkable }

func newRow(*image.Rectangle) fyne.Layout { return row{} }

func (row) Layout(objects []fyne.CanvasObject, room fyne.Size) {
	place(objects, room, max(len(objects), 1))
}

// largeLast gives the last pane the full height, and sets the others in a grid on its left.
type largeLast struct{ grid }

func newLargeLast(page *image.Rectangle) fyne.Layout { return &largeLast{grid{page: page}} }

func (l *largeLast) Layout(objects []fyne.CanvasObject, room fyne.Size) {
	last := len(objects) - 1
	if last < 1 {
		place(objects, room, 1)
		return
	}
	width := fitted(*l.page, room) * float32(l.page.Dx())
	width = float32(int(min(max(width, leastLargeShare*room.Width), mostLargeShare*room.Width)))
	l.grid.Layout(objects[:last], fyne.NewSize(room.Width-width-theme.Padding(), room.Height))
	objects[last].Move(fyne.NewPos(room.Width-width, 0))
	objects[last].Resize(fyne.NewSize(width, float32(int(room.Height))))
}
