package tune

import (
	"image"

	"inklift/processing/raster"
)

const (
	margin       = 48        // pixels around what is scored, to fill the windows of local thresholds
	samplePixels = 1_000_000 // a larger area is sampled by tiles
	tileSide     = 288
	tiles        = 8
	tileMargin   = 32
)

// sample returns the test image of the first round.
func (p *page) sample() *testImage {
	if pixels(p.Area) <= samplePixels {
		return p.around(p.Area.Inset(-margin))
	}
	bounds := p.laidOut.Region
	size := image.Pt(min(tileSide+2*tileMargin, bounds.Dx()), min(tileSide+2*tileMargin, bounds.Dy()))
	cells := p.sampleCells()
	stack := image.Rect(0, 0, size.X, size.Y*len(cells))
	s := p.part(p.source.EachPlane(func(*raster.Gray) *raster.Gray { return raster.NewGray(stack.Dx(), stack.Dy()) }), stack)
	s.truth, s.counted = raster.NewBitmap(stack.Dx(), stack.Dy()), raster.NewBitmap(stack.Dx(), stack.Dy())
	for i, cell := range cells {
		corner := image.Pt(min(max(cell.Min.X-tileMargin, 0), bounds.Dx()-size.X), min(max(cell.Min.Y-tileMargin, 0), bounds.Dy()-size.Y))
		tile := p.source.Crop(image.Rectangle{Min: corner, Max: corner.Add(size)})
		for plane, g := range tile.Planes {
			copy(s.picture.Planes[plane].Pix[i*len(g.Pix):], g.Pix)
		}
		shift := image.Pt(0, i*size.Y).Sub(corner)
		s.counted.Fill(cell.Add(shift), true)
		for y := cell.Min.Y; y < cell.Max.Y; y++ {
			for x := cell.Min.X; x < cell.Max.X; x++ {
				s.truth.Set(x+shift.X, y+shift.Y, p.Truth.At(x-p.Area.Min.X, y-p.Area.Min.Y))
			}
		}
	}
	return s
}

// sampleCells returns cells from all over the area, the likelier the more they hold
// of writing, or of what a plain threshold takes for writing.
func (p *page) sampleCells() []image.Rectangle {
	var cells []image.Rectangle
	var weights []int
	total, richest, most := 0, 0, 0
	for y := p.Area.Min.Y; y < p.Area.Max.Y; y += tileSide {
		for x := p.Area.Min.X; x < p.Area.Max.X; x += tileSide {
			cell := image.Rect(x, y, x+tileSide, y+tileSide).Intersect(p.Area)
			truth := p.Truth.Crop(cell.Sub(p.Area.Min))
			stains := p.laidOut.Ink.Crop(cell).AndNot(truth).Count()
			weight := truth.Count() + min(stains, pixels(cell)/20)
			if ink := truth.Count(); ink > most {
				richest, most = len(cells), ink
			}
			cells, weights, total = append(cells, cell), append(weights, weight), total+weight
		}
	}
	var chosen []image.Rectangle
	passed := 0
	for i, cell := range cells {
		before := (2*tiles*passed + total) / (2 * total)
		if passed += weights[i]; (2*tiles*passed+total)/(2*total) > before || i == richest {
			chosen = append(chosen, cell)
		}
	}
	return chosen
}
