package chain

import (
	"image"
	"math"

	"inklift/app/recipe"
	"inklift/processing/geometry"
	"inklift/processing/setting"
)

// Placement says where the master lies on the page.
type Placement struct{ geometry.Transform }

func place(master image.Point, r recipe.Recipe, estimates setting.Values) Placement {
	t := geometry.Transform{Size: master, Turns: r.Values.Int(geometry.Turns), Crop: r.Crop}
	if r.Values.On(geometry.Deskew) {
		t.Angle = r.Values.Or(geometry.Angle, estimates[geometry.Angle.Key])
	}
	if t.Angle == 0 {
		t.Crop = t.Crop.Intersect(image.Rectangle{Max: master})
	}
	return Placement{t}
}

// RectToPage moves a rectangle from the master to the page. It is exact for
// quarter turns; under a deskew the rectangle stays upright about its centre.
func (p Placement) RectToPage(r image.Rectangle) image.Rectangle { return p.move(r, p.ToPage) }

// RectToMaster is the inverse of RectToPage.
func (p Placement) RectToMaster(r image.Rectangle) image.Rectangle { return p.move(r, p.ToMaster) }

func (p Placement) move(r image.Rectangle, to func(x, y float64) (float64, float64)) image.Rectangle {
	if r.Empty() {
		return image.Rectangle{}
	}
	x, y := to(float64(r.Min.X+r.Max.X)/2, float64(r.Min.Y+r.Max.Y)/2)
	size := r.Size()
	if p.Turns%2 == 1 {
		size.X, size.Y = size.Y, size.X
	}
	corner := image.Pt(int(math.Round(x-float64(size.X)/2)), int(math.Round(y-float64(size.Y)/2)))
	return image.Rectangle{Min: corner, Max: corner.Add(size)}
}
