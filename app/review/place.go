package review

import (
	"image"
	"math/bits"

	"inklift/processing/raster"
)

// A place is about as large as two or three words: these many stroke widths.
const placeWidth, placeHeight = 60, 20

// densest returns the place that holds most of the pixels, and how many those
// are. The place is empty if there are none.
func densest(pixels *raster.Bitmap, strokeWidth float64) (count int, place image.Rectangle) {
	const cellWidth, cellHeight = 64, 16 // a cell is one word of the bitmap wide
	columns, rows := pixels.Stride, (pixels.H+cellHeight-1)/cellHeight
	// sums[y][x] counts the pixels of the cells above and left of cell (x, y).
	sums := make([][]int, rows+1)
	sums[0] = make([]int, columns+1)
	for row := range rows {
		sums[row+1] = append([]int(nil), sums[row]...)
		for y := row * cellHeight; y < min((row+1)*cellHeight, pixels.H); y++ {
			left := 0
			for x, word := range pixels.Row(y) {
				left += bits.OnesCount64(word)
				sums[row+1][x+1] += left
			}
		}
	}
	w, h := min(int(placeWidth*strokeWidth)/cellWidth+1, columns), min(int(placeHeight*strokeWidth)/cellHeight+1, rows)
	for y := range rows - h + 1 {
		for x := range columns - w + 1 {
			if inside := sums[y+h][x+w] - sums[y][x+w] - sums[y+h][x] + sums[y][x]; inside > count {
				count, place = inside, image.Rect(x*cellWidth, y*cellHeight, (x+w)*cellWidth, (y+h)*cellHeight)
			}
		}
	}
	return count, place.Intersect(pixels.Bounds())
}
