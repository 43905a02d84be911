package pagemap

import (
	"math/bits"

	"inklift/processing/internal/morph"
	"inklift/processing/raster"
)

// Missing returns the cells of forward writing that show marks on the page, and have no ink in or beside them.
func (m *Map) Missing(ink *raster.Bitmap) *raster.Bitmap {
	return m.Cells(Forwards).And(m.marked).AndNot(morph.Dilate(m.Inked(ink, m.Cell)))
}

// Unsettled returns the patches of undecided cells that are pale, and more than the fringe of a line.
func (m *Map) Unsettled() *raster.Bitmap {
	return morph.Dilate(morph.Erode(m.Cells(Undecided).And(m.pale)))
}

// Inked returns the cells that hold more than a speck of some ink, which has side pixels to a cell.
func (m *Map) Inked(ink *raster.Bitmap, side int) *raster.Bitmap {
	const speckPart = 50 // of a cell
	counts, inked := make([]int, len(m.kinds)), raster.NewBitmap(m.w, m.h)
	for y := range ink.H {
		row := counts[min(y/side, m.h-1)*m.w:][:m.w]
		for i, word := range ink.Row(y) {
			for x := i * 64; word != 0; {
				taken := min(side-x%side, 64)
				row[min(x/side, m.w-1)] += bits.OnesCount64(word << (64 - taken))
				word, x = word>>taken, x+taken
			}
		}
	}
	for i, count := range counts {
		inked.Set(i%m.w, i/m.w, speckPart*count > side*side)
	}
	return inked
}
