package pdf

import (
	"image"
	"math"

	"inklift/processing/codec/internal/pageio"
	"inklift/processing/raster"
)

// mostPieces is the most strips or tiles that a scan may be cut into.
const mostPieces = 4096

// placement is a picture on the page.
type placement struct {
	*picture
	orientation   pageio.Orientation
	area, visible box
}

// size returns the picture's size once it is upright.
func (p *placement) size() image.Point {
	if p.orientation.Transpose {
		return image.Pt(p.layout.H, p.layout.W)
	}
	return image.Pt(p.layout.W, p.layout.H)
}

func (c *composition) place(s *stream, at state, resources dict) {
	area := around(at.matrix.corners(0, 0, 1, 1))
	p := placement{area: area, visible: area.intersect(at.clip)}
	if p.visible.empty() || at.opacity == 0 {
		return
	}
	p.picture = c.picture(s, &at, resources)
	var upright bool
	switch p.orientation, upright = at.matrix.orientation(p.layout.W, p.layout.H); {
	case !upright:
		c.fail(notAScan("its picture is tilted or sheared"))
	case at.oddClip:
		c.fail(notAScan("its picture is cut to a shape"))
	case at.opacity < 1 || at.blended || at.softMasked || at.transferred:
		c.fail(notAScan("its picture is drawn with transparency or another effect"))
	case at.inLayer && c.hiddenLayers:
		c.fail(notAScan("it has layers that can be switched off"))
	case len(c.placements) == mostPieces:
		c.fail(errTooComplex)
	}
	// Recognised text often lies beneath the scan.
	if p.opaque && p.visible.covers(c.page) {
		c.placements, c.other = nil, ""
	}
	c.spend(int64(len(c.placements))) // it will be compared with each of them
	c.placements = append(c.placements, p)
}

// assemble returns the page, if all that it shows is one picture, or pieces of
// one resolution that join to form one.
func (c *composition) assemble() pageio.Page {
	switch {
	case c.other != "":
		return pageio.Page{Err: notAScan("it holds " + c.other)}
	case len(c.placements) == 0:
		return pageio.Page{Err: pageio.Refuse(pageio.ErrUnsupported, "the page is not a scan: it holds no picture; leave it out")}
	}
	whole, visible, largest, planes := nowhere, nowhere, &c.placements[0], 1
	for i, p := range c.placements {
		whole, visible, planes = whole.union(p.area), visible.union(p.visible), max(planes, p.layout.Planes())
		if p.layout.W*p.layout.H > largest.layout.W*largest.layout.H {
			largest = &c.placements[i]
		}
	}
	scale := point{float64(largest.size().X) / largest.area.width(), float64(largest.size().Y) / largest.area.height()}
	pieces, bounds, err := c.arrange(whole, visible, scale)
	if err != nil {
		return pageio.Page{Err: err}
	}
	inset := func(points, scale float64) int {
		if points <= slack {
			return 0
		}
		return int(math.Round(points * scale))
	}
	crop := image.Rectangle{
		Min: image.Pt(inset(visible.left-whole.left, scale.x), inset(visible.top-whole.top, scale.y)),
		Max: bounds.Max.Sub(image.Pt(inset(whole.right-visible.right, scale.x), inset(whole.bottom-visible.bottom, scale.y))),
	}
	placements := c.placements
	page := pageio.Page{
		W: crop.Dx(), H: crop.Dy(), Planes: planes,
		Resolution: pageio.Density(float64(bounds.Dx())/whole.width(), float64(bounds.Dy())/whole.height(), pointsPerInch),
		Decode:     func() (*pageio.Decoded, error) { return join(placements, pieces, crop, planes) },
	}
	if crop != bounds {
		page.Notes = []string{"The PDF page shows only a part of its scan, and that part was read."}
	}
	return page
}

// arrange returns the place of each picture in pixels, and their bounds.
func (c *composition) arrange(whole, visible box, scale point) (pieces []image.Rectangle, bounds image.Rectangle, err error) {
	errLayers := notAScan("it is made of several pictures or layers, as in a highly compressed PDF")
	if !(whole.width()*scale.x <= 2*pageio.MaxSide && whole.height()*scale.y <= 2*pageio.MaxSide) { // or is no number
		return nil, bounds, errLayers
	}
	inPixels := func(b box) image.Rectangle {
		x := func(points float64) int { return int(math.Round((points - whole.left) * scale.x)) }
		y := func(points float64) int { return int(math.Round((points - whole.top) * scale.y)) }
		return image.Rect(x(b.left), y(b.top), x(b.right), y(b.bottom))
	}
	covered := 0
	for _, p := range c.placements {
		piece := inPixels(p.area)
		if piece.Size() != p.size() || !p.visible.covers(p.area.intersect(visible)) {
			return nil, bounds, errLayers
		}
		for _, earlier := range pieces {
			if piece.Overlaps(earlier) {
				return nil, bounds, errLayers
			}
		}
		pieces, bounds, covered = append(pieces, piece), bounds.Union(piece), covered+piece.Dx()*piece.Dy()
	}
	if covered != bounds.Dx()*bounds.Dy() {
		return nil, bounds, errLayers
	}
	return pieces, bounds, pageio.CheckSize(bounds.Dx(), bounds.Dy())
}

// join decodes the pictures and returns the part of them that lies in crop.
func join(placements []placement, pieces []image.Rectangle, crop image.Rectangle, planes int) (*pageio.Decoded, error) {
	page := &pageio.Decoded{Image: raster.NewImage()}
	for i, p := range placements {
		decoded, err := p.decode()
		if err != nil {
			return nil, err
		}
		p.orientation.Apply(decoded.Image)
		if pieces[i] == crop {
			return decoded, nil
		}
		if page.Notes == nil {
			page.Notes = decoded.Notes
		}
		for len(page.Image.Planes) < planes {
			page.Image.Planes = append(page.Image.Planes, raster.NewGray(crop.Dx(), crop.Dy()))
		}
		shown := pieces[i].Intersect(crop)
		from, to := shown.Sub(pieces[i].Min), shown.Sub(crop.Min)
		for channel, plane := range page.Image.Planes {
			source := decoded.Image.Planes[channel%len(decoded.Image.Planes)]
			for y := range shown.Dy() {
				copy(plane.Row(to.Min.Y + y)[to.Min.X:], source.Row(from.Min.Y + y)[from.Min.X:from.Max.X])
			}
		}
	}
	return page, nil
}
