package chain_test

import (
	"context"
	"fmt"
	"image"
	"log"

	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/processing/geometry"
	"inklift/processing/raster"
)

func ExampleDivide() {
	ctx := context.Background()
	scan := raster.NewBitmap(300, 200)
	scan.Fill(image.Rect(200, 50, 204, 80), true)
	master := raster.NewImage(scan.Gray())

	// Without a gutter of its own, the recipe would have one looked for.
	r := recipe.Default().Set(geometry.Split, geometry.SplitOn)
	r.Gutter = geometry.Gutter{Top: geometry.Point{X: 140}, Bottom: geometry.Point{X: 140, Y: 200}}
	division, err := chain.Divide(ctx, master, r)
	if err != nil {
		log.Fatal(err)
	}
	for _, page := range division.Pages(r) {
		result, err := chain.Once(ctx, master, page)
		if err != nil {
			log.Fatal(err)
		}
		x, y := result.Placement.ToMaster(0, 0)
		fmt.Println(page.Side, result.Ink.Bounds().Size(), "starts at", x, y)
	}
	// Output:
	// left (140,200) starts at 0 0
	// right (160,200) starts at 140 0
}
