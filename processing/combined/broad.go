package combined

import (
	"context"
	"image"

	"inklift/internal/parallel"
	"inklift/processing/internal/levels"
	"inklift/processing/internal/morph"
	"inklift/processing/internal/region"
	"inklift/processing/raster"
)

// coverSolids adds to mask the shapes that are too broad for its window, and
// would otherwise count as dark paper: headings, initials and thick rules.
//
// Such a shape is dark, has a sharp outline and bears no writing, which tells it
// from a shadow, a stain and a label. It keeps off the page's edge, unlike the
// scanner's bed.
func coverSolids(ctx context.Context, page *raster.Gray, mask *raster.Bitmap, scale float64) (*raster.Bitmap, error) {
	counts := page.Histogram()
	level := levels.Otsu(counts)
	if level < 0 {
		return mask, nil
	}
	_, light := levels.Split(counts, level)
	paper, dark := light.Mean(), page.Threshold(level)
	missed := dark.AndNot(mask)
	shapes, err := region.Label(ctx, dark)
	if err != nil {
		return nil, err
	}
	holes, within := overlapAndMeasure(shapes, missed), page.Bounds().Inset(1)
	var found []solid
	place := make([]int32, shapes.Len()) // in found, counted from 1
	suspects := shapes.Keep(func(i int) bool {
		if holes[i] == 0 || shapes.Area(i) < leastSolid || !shapes.Box(i).In(within) {
			return false
		}
		found = append(found, solid{})
		place[i] = int32(len(found))
		return true
	})
	if len(found) == 0 {
		return mask, nil
	}

	reach := int(3 * scale)
	outlines := morph.Contour(suspects)
	parallel.Do(func() {
		shapes.EachPixel(sampleRows(suspects), func(i, x, y int) { found[place[i]-1].levels[page.At(x, y)]++ })
	}, func() {
		shapes.EachPixel(outlines, func(i, x, y int) {
			found[place[i]-1].outline++
			found[place[i]-1].drops += dropAcross(page, image.Pt(x, y), reach)
		})
	})
	solids := shapes.Keep(func(i int) bool { return place[i] > 0 && found[place[i]-1].isInk(paper) })
	return mask.Or(grow(solids, reach)), nil
}

// leastSolid is the area below which the mask's window copes.
const leastSolid = 1500

// solid holds the measurements of a dark shape.
type solid struct {
	levels         raster.Histogram
	outline, drops int
}

func (s *solid) isInk(paper float64) bool {
	level := float64(s.levels.Quantile(0.5))
	depth := paper - level
	isDark := depth >= paper/4
	isSharp := float64(s.drops) >= 0.6*depth*float64(s.outline)
	isPlain := level-float64(s.levels.Quantile(0.002)) <= depth/3
	return isDark && isSharp && isPlain
}

// dropAcross returns the greater change of level over p, across or down.
func dropAcross(page *raster.Gray, p image.Point, reach int) int {
	at := func(dx, dy int) int {
		return int(page.At(min(max(p.X+dx, 0), page.W-1), min(max(p.Y+dy, 0), page.H-1)))
	}
	across, down := at(reach, 0)-at(-reach, 0), at(0, reach)-at(0, -reach)
	return max(across, -across, down, -down)
}

// fillHollows adds the parts of otsu that ink encloses: the middles of strokes
// broader than the second Niblack's window.
func fillHollows(ctx context.Context, ink, otsu *raster.Bitmap) (*raster.Bitmap, error) {
	rest, err := region.Label(ctx, otsu.AndNot(ink))
	if err != nil {
		return nil, err
	}
	exposed := overlapAndMeasure(rest, morph.Dilate(ink.Or(otsu).Invert()))
	return ink.Or(rest.Keep(func(i int) bool { return 8*int(exposed[i]) < rest.Area(i) })), nil
}

// overlapAndMeasure is Overlap, while a second core finds the areas and boxes.
func overlapAndMeasure(components *region.Set, other *raster.Bitmap) (counts []int32) {
	parallel.Do(components.Measure, func() { counts = components.Overlap(other) })
	return counts
}
