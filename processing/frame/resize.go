package frame

import (
	"context"
	"image"

	"inklift/internal/parallel"
	"inklift/processing/geometry"
	"inklift/processing/raster"
)

// Resize returns img stretched or shrunk to size.
func Resize(ctx context.Context, img *raster.Image, size image.Point) (*raster.Image, error) {
	for from := img.Bounds(); from.Dx() >= 2*size.X && from.Dy() >= 2*size.Y; from = img.Bounds() {
		img = img.EachPlane((*raster.Gray).Halve)
	}
	if img.Bounds().Size() == size {
		return img, nil
	}
	return geometry.Resample(ctx, img, geometry.Window{From: img.Bounds(), Size: size}, size)
}

// midGrey is the lightest level of a pixel that is at least half ink.
const midGrey = 127

// ResizeInk returns ink stretched or shrunk to size. Stretched, its outlines follow
// gray, the scan that it came from, to a fraction of a pixel; gray may be nil.
// Shrunk, it keeps lines that become thinner than a pixel.
func ResizeInk(ctx context.Context, ink *raster.Bitmap, gray *raster.Gray, size image.Point) (*raster.Bitmap, error) {
	if ink.Bounds().Size() == size {
		return ink, nil
	}
	cover, scale := ink.Gray(), min(float64(size.X)/float64(ink.W), float64(size.Y)/float64(ink.H))
	if scale >= 1 && gray != nil {
		shadeOutlines(cover, ink, gray)
	}
	resized, err := Resize(ctx, raster.NewImage(cover), size)
	if err != nil {
		return nil, err
	}
	page := resized.Planes[0].Threshold(midGrey)
	if scale < 1 {
		keepRidges(page, resized.Planes[0], scale)
	}
	return page, nil
}

// shadeOutlines gives the pixels on either side of an outline the share of paper
// that their tone suggests, without letting any change sides.
func shadeOutlines(cover *raster.Gray, ink *raster.Bitmap, gray *raster.Gray) {
	const (
		reach         = 2  // pixels around one, in which the outline's tone is measured
		leastContrast = 16 // grey levels; an outline with less was painted, or is lost in the grain
		clearance     = 12 // levels of cover by which a pixel stays on its side of midGrey
	)
	onOutline := func(x, y int) bool {
		own := ink.At(x, y)
		return ink.At(x-1, y) != own || ink.At(x+1, y) != own || ink.At(x, y-1) != own || ink.At(x, y+1) != own
	}
	inside := ink.Bounds().Inset(reach + 1)
	parallel.Rows(ink.H, func(from, to int) {
		for y := max(from, inside.Min.Y); y < min(to, inside.Max.Y); y++ {
			for x := inside.Min.X; x < inside.Max.X; x++ {
				own := ink.At(x, y)
				// A line or a gap one pixel wide keeps its full strength, or it would break.
				if !onOutline(x, y) || ink.At(x-1, y) != own && ink.At(x+1, y) != own || ink.At(x, y-1) != own && ink.At(x, y+1) != own {
					continue
				}
				var inkSum, inks, paperSum, papers int
				for v := y - reach; v <= y+reach; v++ {
					for u := x - reach; u <= x+reach; u++ {
						switch tone := int(gray.At(u, v)); {
						case !onOutline(u, v):
						case ink.At(u, v):
							inkSum, inks = inkSum+tone, inks+1
						default:
							paperSum, papers = paperSum+tone, papers+1
						}
					}
				}
				inkTone, paperTone := inkSum/inks, paperSum/papers
				if paperTone-inkTone < leastContrast {
					continue
				}
				// The two mean tones lie a pixel apart, and become a quarter and three quarters of white.
				level := midGrey + (2*int(gray.At(x, y))-inkTone-paperTone)*64/(paperTone-inkTone)
				if own {
					level = min(level, midGrey-clearance)
				} else {
					level = max(level, midGrey+clearance)
				}
				cover.Row(y)[x] = uint8(min(max(level, 0), 255))
			}
		}
	})
}

// keepRidges inks the darkest pixel across each line that shrinking has left pale.
func keepRidges(page *raster.Bitmap, cover *raster.Gray, scale float64) {
	// A line of one pixel, shared between two, leaves each a cover of scale/2.
	faintest := uint8(255 - max(255*scale/3, 1))
	at := func(x, y int) uint8 {
		if !image.Pt(x, y).In(cover.Bounds()) {
			return 255
		}
		return cover.At(x, y)
	}
	ridge := func(before, level, after uint8) bool {
		return level < before && level <= after && max(before, after)-level > (255-faintest)/2
	}
	parallel.Rows(cover.H, func(from, to int) {
		for y := from; y < to; y++ {
			for x, level := range cover.Row(y) {
				if level > midGrey && level <= faintest && min(at(x-1, y), at(x+1, y)) > midGrey && ridge(at(x-1, y), level, at(x+1, y)) ||
					level > midGrey && level <= faintest && min(at(x, y-1), at(x, y+1)) > midGrey && ridge(at(x, y-1), level, at(x, y+1)) {
					page.Set(x, y, true)
				}
			}
		}
	})
}
