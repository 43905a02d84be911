package batch_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"inklift/app/batch"
	"inklift/app/recipe"
)

func ExampleRun() {
	folder, err := os.MkdirTemp("", "scans")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(folder)
	master := filepath.Join(folder, "1.pgm")
	if err := os.WriteFile(master, []byte("P5 2 2 255 \xdd\x20\xdd\xdd"), 0o666); err != nil {
		log.Fatal(err)
	}

	pages := []batch.Page{{Path: master, Rel: "1.pgm", Count: 1, Recipe: recipe.Default()}}
	for range 2 {
		report, err := batch.Run(context.Background(), pages, batch.Options{Out: filepath.Join(folder, "clean")})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(report.Summary())
	}
	// Output:
	// 1 page: 1 written.
	// 1 page: 1 skipped as up to date.
}
