package main

import (
	"fmt"
	"io"

	"inklift/processing/raster"
)

// inkLevel is the lightest grey that counts as ink in a result or a truth image.
const inkLevel = 127

// inkOf returns a picture's ink. It warns of one that is far from black and
// white, which is usually a scan given by mistake.
func inkOf(picture *raster.Gray, name string, warnings io.Writer) *raster.Bitmap {
	ink := picture.Threshold(inkLevel)
	if greys := picture.Threshold(223).Count() - picture.Threshold(31).Count(); greys > len(picture.Pix)/4 {
		fmt.Fprintf(warnings, "%s is not black and white; levels up to %d were taken for ink.\n", name, inkLevel)
	}
	return ink
}
