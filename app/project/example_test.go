package project_test

import (
	"fmt"

	"inklift/app/project"
	"inklift/processing/codec"
	"inklift/processing/geometry"
)

func ExampleProject_Split() {
	p := project.New()
	p.Document = p.Add([]project.Source{ // Inspect makes these from files
		{Path: "/scans/cover.tif", Pages: make([]codec.Header, 1)},
		{Path: "/scans/1.tif", Pages: make([]codec.Header, 1)},
	})
	gutter := geometry.Gutter{Top: geometry.Point{X: 2100}, Bottom: geometry.Point{X: 2130, Y: 3000}}
	p.Document = p.Split(map[int]geometry.Gutter{p.Document.Pages[1].ID: gutter}, false)
	for _, page := range p.Document.Pages {
		fmt.Println(page.Name())
	}
	// Output:
	// cover.tif
	// 1.tif, left
	// 1.tif, right
}
