package recipe_test

import (
	"fmt"
	"image"
	"log"

	"inklift/app/recipe"
	"inklift/processing/raster"
)

func ExampleParse() {
	r, err := recipe.Parse(`{"format": "inklift-settings", "version": 2,
		"settings": {"method": "sauvola", "values": {"window": 31}, "sized_for_dpi": 300}}`)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Method.Name, r.For(raster.Resolution{X: 600, Y: 600}).Values)
	// Output: sauvola map[window:63]
}

func ExampleRecipe_Take() {
	tuned, err := recipe.Default().SetText("despeckle", "12")
	if err != nil {
		log.Fatal(err)
	}
	tuned.Crop = image.Rect(10, 10, 500, 700)

	other := recipe.Default().Take(tuned, recipe.Look)
	fmt.Println(other.Values, other.Crop.Empty())
	// Output: map[despeckle:12] true
}
