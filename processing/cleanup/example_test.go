package cleanup_test

import (
	"context"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"log"

	"inklift/processing/cleanup"
	"inklift/processing/raster"
	"inklift/processing/setting"
)

// Prepare comes before any method, and Finish after it.
func Example() {
	// A leaf on a black bed, with one stroke and one speck.
	scan := image.NewGray(image.Rect(0, 0, 400, 500))
	fill := func(r image.Rectangle, level uint8) {
		draw.Draw(scan, r, image.NewUniform(color.Gray{Y: level}), image.Point{}, draw.Src)
	}
	fill(image.Rect(50, 40, 350, 460), 220)
	fill(image.Rect(200, 240, 204, 260), 30)
	fill(image.Rect(120, 400, 121, 401), 30)

	ctx := context.Background()
	page, err := cleanup.Prepare(ctx, raster.FromStd(scan).Luma(), nil, setting.Values{cleanup.Sparse.Key: 0}, cleanup.Known{})
	if err != nil {
		log.Fatal(err)
	}
	for _, decision := range page.Decided {
		fmt.Println(decision.Note)
	}

	ink := page.Gray.Threshold(128) // the simplest of methods
	done, err := cleanup.Finish(ctx, ink, setting.Values{cleanup.Despeckle.Key: 4}, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("Pixels of ink:", ink.Count(), "without specks:", done.Ink.Count())
	// Output:
	// Removed the scanner bed
	// Pixels of ink: 81 without specks: 80
}
