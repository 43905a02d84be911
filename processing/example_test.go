package processing_test

import (
	"context"
	"fmt"
	"log"

	"inklift/processing"
	"inklift/processing/method"
	"inklift/processing/raster"
)

func ExampleFind() {
	otsu, err := processing.Find("otsu")
	if err != nil {
		log.Fatal(err)
	}
	page := &raster.Gray{W: 3, H: 2, Pix: []uint8{210, 40, 200, 205, 50, 215}}
	result, err := otsu.Run(context.Background(), &method.Input{Gray: page})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Ink.Count(), "pixels of ink")
	// Output: 2 pixels of ink
}
