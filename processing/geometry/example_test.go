package geometry_test

import (
	"fmt"
	"image"

	"inklift/processing/geometry"
)

func ExampleTransform() {
	turn := geometry.Transform{Size: image.Pt(300, 200), Turns: 1}
	fmt.Println(turn.Bounds())
	fmt.Println(turn.ToPage(10, 20))
	// Output:
	// (0,0)-(200,300)
	// 180 10
}

func ExampleCompose() {
	// The top line of this leaf sags by 8 pixels in the middle.
	curve := geometry.NewCurve(image.Rect(0, 0, 300, 200), 3, 2)
	curve.Points[1].Y += 8
	enlarge := geometry.Window{From: image.Rect(0, 0, 300, 200), Size: image.Pt(600, 400)}

	fmt.Println(geometry.Compose(curve, enlarge).ToMaster(300, 0))
	// Output: 150 8
}
