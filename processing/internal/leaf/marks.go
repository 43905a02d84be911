package leaf

import (
	"context"
	"image"
	"slices"

	"inklift/internal/parallel"
	"inklift/processing/internal/region"
	"inklift/processing/internal/window"
	"inklift/processing/raster"
)

// Contrasts in percent.
const (
	faintestMark      = 5  // thin pencil, once reduced
	faintestLightMark = 20 // reversed lettering is printed to be seen
	roughestGround    = 20 // the most that texture adds to either: dense print is rough too

	// slightestWriting is the least mass of a written mark: a small pencilled figure has more.
	slightestWriting = 70
)

// Sizes in pixels.
const (
	smallestMark      = 5  // area of the figure 1 in a page number
	widestLightStroke = 9  // a ruler or a label is broader than lettering
	groundDistance    = 2  // from a mark to where its blur has ended
	shortestSliver    = 12 // a thin straight mark that is longer is no figure
	textureBlock      = 16 // side of the squares in which texture is measured
	companyReach      = 12 // from a letter to the next, across a space
)

// textureGain turns a block's texture into the depth that its weave or grain stays under.
const textureGain = 4

// mark is a patch that is short both ways and differs from the ground around it.
type mark struct {
	box      image.Rectangle
	mass     int // the sum of its pixels' contrasts, in percent
	ground   colour
	light    bool // lighter than its ground
	isolated bool // nearly all around it is ground, unlike the gaps between dark letters
	onEdge   bool // a piece of some edge: a sliver, or with other ground on one side
}

func (m *mark) middle() image.Point { return m.box.Min.Add(m.box.Max).Div(2) }

// isWriting reports whether a mark could be dark writing.
func (m *mark) isWriting() bool { return !m.light && !m.onEdge && m.mass >= slightestWriting }

// cells returns the stations (as Y) and the depths (as X) that a mark covers.
func (m *mark) cells(s *side) image.Rectangle {
	first, near := s.locate(m.box.Min)
	last, far := s.locate(m.box.Max.Sub(image.Pt(1, 1)))
	return image.Rect(min(near, far), first, max(near, far)+1, last+1)
}

// findMarks returns whatever could be writing, on any ground.
func findMarks(ctx context.Context, o *overview, fromLeft, fromTop *side) ([]mark, error) {
	eroded, err := window.Lowest(ctx, o.grey, widestLightStroke)
	if err != nil {
		return nil, err
	}
	opened, err := window.Highest(ctx, eroded, widestLightStroke)
	if err != nil {
		return nil, err
	}
	dark, light, contrasts := raster.NewBitmap(o.w, o.h), raster.NewBitmap(o.w, o.h), raster.NewGray(o.w, o.h)
	texture := textureOf(o.grey)
	parallel.Rows(o.h, func(from, to int) {
		for y := from; y < to; y++ {
			lower, down, blocks := opened.Row(y), fromLeft.long[y/stationStep*o.w:], texture.Row(y/textureBlock)
			for x, level := range o.grey.Row(y) {
				grey, upper := int(level), min(int(down[x]), int(fromTop.long[x/stationStep*o.h+y]))
				if rough := int(blocks[x/textureBlock]); standsOut(upper, grey, faintestMark, rough) {
					dark.Set(x, y, true)
					contrasts.Row(y)[x] = uint8(contrast(upper, grey))
				} else if standsOut(grey, int(lower[x]), faintestLightMark, rough) {
					light.Set(x, y, true)
					contrasts.Row(y)[x] = uint8(contrast(grey, int(lower[x])))
				}
			}
		}
	})

	var marks []mark
	for _, pixels := range []*raster.Bitmap{dark, light} {
		parts, err := region.Label(ctx, pixels)
		if err != nil {
			return nil, err
		}
		masses, strongest, inks := make([]int, parts.Len()), make([]uint8, parts.Len()), make([]uint8, parts.Len())
		parts.EachPixel(pixels, func(i, x, y int) {
			c := contrasts.At(x, y)
			if masses[i] += int(c); c > strongest[i] {
				strongest[i], inks[i] = c, o.grey.At(x, y)
			}
		})
		for i, mass := range masses {
			if parts.Area(i) >= smallestMark {
				m := mark{box: parts.Box(i), mass: mass, light: pixels == light}
				m.measureGround(o, int(inks[i]))
				marks = append(marks, m)
			}
		}
	}
	return marks, nil
}

// standsOut reports whether two greys differ by a least contrast, beyond what the texture there explains.
func standsOut(lighter, darker, least, texture int) bool {
	return 100*(lighter-darker) >= least*(lighter+darkFloor)+min(100*textureGain*texture, roughestGround*(lighter+darkFloor))
}

// measureGround looks at the four sides of a frame around the mark. On each, the
// pixel least like its ink is ground; they agree unless the mark is part of an edge.
func (m *mark) measureGround(o *overview, ink int) {
	const sliverShape = 5 // times as long as wide
	r := m.box.Inset(-groundDistance)
	away := func(c colour) int {
		if m.light {
			return ink - c.grey()
		}
		return c.grey() - ink
	}
	const bareShare = 75 // percent of the frame
	grounds := make([]colour, 0, sideCount)
	frame := make([]int, 0, 2*(r.Dx()+r.Dy())) // how far each of its pixels is from the ink
	for _, line := range [sideCount]image.Rectangle{
		image.Rect(r.Min.X, r.Min.Y, r.Min.X+1, r.Max.Y), image.Rect(r.Min.X, r.Min.Y, r.Max.X, r.Min.Y+1),
		image.Rect(r.Max.X-1, r.Min.Y, r.Max.X, r.Max.Y), image.Rect(r.Min.X, r.Max.Y-1, r.Max.X, r.Max.Y),
	} {
		if line = line.Intersect(o.bounds()); line.Empty() {
			continue
		}
		ground := colourOf(o.pixels[line.Min.Y*o.w+line.Min.X])
		for y := line.Min.Y; y < line.Max.Y; y++ {
			for _, p := range o.pixels[y*o.w+line.Min.X : y*o.w+line.Max.X] {
				c := colourOf(p)
				if frame = append(frame, away(c)); away(c) > away(ground) {
					ground = c
				}
			}
		}
		grounds = append(grounds, ground)
	}
	if len(grounds) == 0 {
		m.onEdge = true
		return
	}
	slices.SortFunc(grounds, func(a, b colour) int { return away(a) - away(b) })
	length, width := max(m.box.Dx(), m.box.Dy()), min(m.box.Dx(), m.box.Dy())
	m.ground = grounds[(len(grounds)-1)/2]
	bare := 0
	for _, distance := range frame {
		if 2*distance > away(m.ground) {
			bare++
		}
	}
	m.isolated = 100*bare >= bareShare*len(frame)
	m.onEdge = 2*away(grounds[0]) < away(grounds[len(grounds)-1]) || length > shortestSliver && length > sliverShape*width && width <= flank
}

// textureOf returns, for each block, the difference of diagonal neighbours that a
// third of them stay under. Writing leaves that much of its ground plain, and cloth does not.
func textureOf(g *raster.Gray) *raster.Gray {
	out := raster.NewGray(g.W/textureBlock+1, g.H/textureBlock+1)
	for i := range out.Pix {
		block := image.Rect(0, 0, textureBlock, textureBlock).Add(image.Pt(i%out.W, i/out.W).Mul(textureBlock)).Intersect(g.Bounds().Inset(1))
		var counts raster.Histogram
		for y := block.Min.Y; y < block.Max.Y; y += 2 {
			above, below := g.Row(y-1), g.Row(y+1)
			for x := block.Min.X; x < block.Max.X; x++ {
				counts[abs(int(above[x-1])-int(below[x+1]))]++
			}
		}
		out.Pix[i] = uint8(counts.Quantile(1.0 / 3))
	}
	return out
}
