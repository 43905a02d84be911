package tesseract

import (
	"image"
	"slices"

	"inklift/processing/raster"
)

// longestSide is just under the 32,767 pixels that Tesseract takes.
const longestSide = 32_000

// partsOf divides a page into parts that Tesseract takes, in the order of reading: from the
// top, and from the left unless the writing is in vertical columns.
func partsOf(page *raster.Gray, vertical bool) (parts []image.Rectangle) {
	rows := cutsOf(page.H, func(y int) (light int) {
		for _, level := range page.Row(y) {
			light += int(level)
		}
		return light
	})
	for i, bottom := range rows[1:] {
		columns := cutsOf(page.W, func(x int) (light int) {
			for y := rows[i]; y < bottom; y++ {
				light += int(page.At(x, y))
			}
			return light
		})
		first := len(parts)
		for j, right := range columns[1:] {
			parts = append(parts, image.Rect(columns[j], rows[i], right, bottom))
		}
		if vertical {
			slices.Reverse(parts[first:])
		}
	}
	return parts
}

// cutsOf returns 0, the places to cut a side at, and its length. Each cut is in the middle of
// the widest of the lightest bands near the limit, so that it passes between lines or words.
func cutsOf(length int, lightAt func(int) int) []int {
	cuts := []int{0}
	for start := 0; length-start > longestSide; {
		from := start + longestSide*3/4
		light := make([]int, longestSide/4)
		for i := range light {
			light[i] = lightAt(from + i)
		}
		lightest, run, widest := slices.Max(light), 0, 0
		for i, level := range light {
			if run++; level < lightest {
				run = 0
			} else if run > widest {
				widest, start = run, from+i-run/2
			}
		}
		cuts = append(cuts, start)
	}
	return append(cuts, length)
}
