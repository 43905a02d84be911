package codec

import (
	"errors"
	"fmt"
	"image"

	"inklift/processing/raster"
)

// Area is a grey or colour part of a bitonal page, such as a photograph.
type Area struct {
	// At is the place on the page of the image's top left pixel.
	At    image.Point
	Image *raster.Image
	// Shape has the image's size, and is set where the image shows. Nil shows all of it.
	Shape *raster.Bitmap
}

// checkAreas refuses areas that the sheet cannot hold.
func (s *Sheet) checkAreas() error {
	for i, area := range s.Areas {
		if _, bitonal := s.Picture.(*raster.Bitmap); !bitonal {
			return errors.New("only a black-and-white page can have picture areas")
		}
		if area.Image == nil || area.Image.Bounds().Empty() || !area.Image.Bounds().Add(area.At).In(s.Picture.Bounds()) ||
			area.Shape != nil && area.Shape.Bounds() != area.Image.Bounds() {
			return fmt.Errorf("picture area %d does not fit the page or its own shape; draw it again", i+1)
		}
	}
	return nil
}

// Flattened returns the page as one picture: white paper, then each area in
// turn, then the ink. A page without areas is returned as it is. The areas must lie within the page.
func (s *Sheet) Flattened() raster.Picture {
	ink, bitonal := s.Picture.(*raster.Bitmap)
	if !bitonal || len(s.Areas) == 0 {
		return s.Picture
	}
	page := raster.NewImage(ink.Gray())
	for _, area := range s.Areas {
		if len(area.Image.Planes) > len(page.Planes) {
			page.Planes = append(page.Planes, page.Planes[0].Clone(), page.Planes[0].Clone())
		}
		for channel, plane := range page.Planes {
			source := area.Image.Planes[channel%len(area.Image.Planes)]
			for y := range source.H {
				row := plane.Row(area.At.Y + y)[area.At.X:]
				for x, level := range source.Row(y) {
					if (area.Shape == nil || area.Shape.At(x, y)) && !ink.At(area.At.X+x, area.At.Y+y) {
						row[x] = level
					}
				}
			}
		}
	}
	return page
}
