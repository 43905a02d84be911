package tune_test

import (
	"context"
	"fmt"
	"image"
	"log"

	"inklift/app/recipe"
	"inklift/app/tune"
	"inklift/processing"
	"inklift/processing/method"
	"inklift/processing/raster"
)

func ExampleSearch() {
	truth := raster.NewBitmap(120, 60)
	for x := 10; x < 110; x += 10 {
		truth.Fill(image.Rect(x, 20, x+3, 40), true)
	}
	otsu, err := processing.Find("otsu")
	if err != nil {
		log.Fatal(err)
	}
	matches, err := tune.Search(context.Background(), tune.Example{
		Master: raster.NewImage(truth.Gray()), Base: recipe.Default(),
		Area: truth.Bounds(), Truth: truth, Methods: []*method.Method{otsu},
	}, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s scores %.0f\n", matches[0].Recipe.Method.Name, matches[0].Score)
	// Output: otsu scores 100
}
