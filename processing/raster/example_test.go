package raster_test

import (
	"fmt"
	"image"

	"inklift/processing/raster"
)

func ExampleGray_Threshold() {
	row := &raster.Gray{W: 4, H: 1, Pix: []uint8{30, 128, 129, 240}}
	ink := row.Threshold(128)
	fmt.Println(ink.Count(), ink.At(1, 0), ink.At(2, 0))
	// Output: 2 true false
}

func ExampleBitmap_AndNot() {
	ink, margin := raster.NewBitmap(100, 100), raster.NewBitmap(100, 100)
	ink.Fill(image.Rect(0, 50, 100, 52), true)
	margin.Fill(image.Rect(0, 0, 10, 100), true)
	fmt.Println(ink.AndNot(margin).Count(), "of", ink.Count())
	// Output: 180 of 200
}
