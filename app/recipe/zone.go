package recipe

import (
	"image"
	"slices"

	"inklift/processing/geometry"
)

// ZoneKind says what becomes of a zone.
type ZoneKind int

// The kinds of zone.
const (
	WhiteZone   ZoneKind = iota // cleared
	LookZone                    // binarized with a method and settings of its own
	PictureZone                 // kept in its own tones
	TextZone                    // black and white like the rest of the page, even inside a picture
)

// zoneKinds holds their names in files.
var zoneKinds = []string{"white", "look", "picture", "text"}

// Zone is an area that is treated apart from the rest of the page. A later zone
// covers an earlier one.
type Zone struct {
	Area image.Rectangle // of a polygon, its bounds
	Look *Recipe         // its own method and settings

	// Kind is read through Is: between WhiteZone and LookZone, Look decides.
	Kind ZoneKind

	outline *geometry.Polygon // nil for a rectangle
}

// Is returns the zone's kind.
func (z Zone) Is() ZoneKind {
	switch {
	case z.Kind == PictureZone || z.Kind == TextZone:
		return z.Kind
	case z.Look != nil:
		return LookZone
	}
	return WhiteZone
}

// WithOutline returns the zone as a polygon on the master. With fewer than three
// corners it becomes the rectangle Area.
func (z Zone) WithOutline(outline geometry.Polygon) Zone {
	if z.outline = nil; len(outline) >= 3 && !outline.Bounds().Empty() {
		z.Area, z.outline = outline.Bounds(), new(slices.Clone(outline))
	}
	return z
}

// Outline returns the corners of a polygon, or nil for a rectangle. If Area has
// changed since WithOutline, they move and stretch with it.
func (z Zone) Outline() geometry.Polygon {
	if z.outline == nil {
		return nil
	}
	from, to := z.outline.Bounds(), z.Area
	if from == to {
		return slices.Clone(*z.outline)
	}
	return z.outline.Map(func(x, y float64) (float64, float64) {
		return float64(to.Min.X) + (x-float64(from.Min.X))*float64(to.Dx())/float64(from.Dx()),
			float64(to.Min.Y) + (y-float64(from.Min.Y))*float64(to.Dy())/float64(from.Dy())
	})
}

// canonical gives zones that mean the same one spelling.
func (z Zone) canonical() Zone {
	if z.Kind = z.Is(); z.Kind != LookZone {
		z.Look = nil
	}
	return z.WithOutline(z.Outline())
}
