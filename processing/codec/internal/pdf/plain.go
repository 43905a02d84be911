package pdf

import (
	"context"
	"errors"
	"image"

	"inklift/processing/codec/internal/pageio"
	"inklift/processing/raster"
)

// piece is an opaque picture: a whole scan, or a strip or tile of one.
type piece struct {
	*picture
	placement
	visible box
}

// plainPage describes a page that shows one scan and nothing else, or returns false.
func (c *composition) plainPage(viewer *viewerPage) (page pageio.Page, plain bool) {
	placements, visible, planes := make([]placement, len(c.pieces)), nowhere, 1
	for i, p := range c.pieces {
		placements[i], visible, planes = p.placement, visible.union(p.visible), max(planes, p.layout.Planes())
	}
	for _, p := range c.pieces {
		c.mixed = c.mixed || !p.visible.covers(p.area.intersect(visible))
	}
	f, joined := frameOfPieces(placements, visible)
	if c.mixed || !joined {
		return page, false
	}
	pieces := c.pieces
	page = f.page(planes)
	page.Decode = func(ctx context.Context) (*pageio.Decoded, error) {
		decoded, err := join(ctx, pieces, f, planes, viewer)
		if errors.Is(err, errNeedsDrawing) {
			decoded, err = viewer.render(ctx, f)
		}
		if err == nil && len(decoded.Image.Planes) > planes {
			decoded.Image = raster.NewImage(decoded.Image.Luma())
		}
		return decoded, err
	}
	switch decode := page.Decode; {
	case c.hasText && c.pictureCount > len(pieces): // the words may be those of a picture beneath
		page.Words = func(ctx context.Context) (pageio.Words, error) { return viewer.seenWords(ctx, f) }
	case c.hasText:
		page.Words = func(ctx context.Context) (pageio.Words, error) { return viewer.wordsOfScan(ctx, f, decode) }
	}
	return page, true
}

// join decodes the pieces and returns the part of them that lies in the frame.
func join(ctx context.Context, pieces []piece, f frame, planes int, viewer *viewerPage) (*pageio.Decoded, error) {
	page, bounds := &pageio.Decoded{Image: raster.NewImage()}, image.Rectangle{Max: f.size}
	for _, p := range pieces {
		decoded, err := p.decode(ctx)
		if errors.Is(err, pageio.ErrUnsupported) {
			decoded, err = viewer.ownPixels(ctx, p.picture)
		}
		if err != nil {
			return nil, err
		}
		p.orientation.Apply(decoded.Image)
		corner := p.on(f).Min
		at := image.Rectangle{Min: corner, Max: corner.Add(p.size)}
		if at == bounds {
			return decoded, nil
		}
		page.Note(decoded.Notes...)
		for len(page.Image.Planes) < planes {
			page.Image.Planes = append(page.Image.Planes, raster.NewGray(f.size.X, f.size.Y))
		}
		to := at.Intersect(bounds)
		from := to.Sub(corner)
		for channel, plane := range page.Image.Planes {
			source := decoded.Image.Planes[channel%len(decoded.Image.Planes)]
			for y := range to.Dy() {
				copy(plane.Row(to.Min.Y + y)[to.Min.X:], source.Row(from.Min.Y + y)[from.Min.X:from.Max.X])
			}
		}
	}
	return page, nil
}
