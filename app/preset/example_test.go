package preset_test

import (
	"fmt"
	"log"

	"inklift/app/preset"
	"inklift/app/recipe"
)

func ExampleFind() {
	found, err := preset.Find("bleed through")
	if err != nil {
		log.Fatal(err)
	}
	r := recipe.Default().Take(found.Recipe, recipe.Look)
	fmt.Println(found.Name, "uses", r.Method.Name)
	// Output: Bleed-through uses combined
}
