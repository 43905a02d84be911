package view

import (
	"image"

	"inklift/internal/parallel"
	"inklift/processing/raster"
)

// Layer is a picture with its pyramid of halved copies. Each is the mean of the
// one before, so that thin strokes fade to grey when zoomed out and do not vanish.
type Layer struct {
	origin image.Point // of the picture on the page
	level  int         // a pixel of the picture covers 2^level page pixels each way
	planes [][]plane   // by depth in the pyramid, then by colour
}

// plane is a grey picture, or at the foot of a pyramid a bitmap. The copy above the foot
// would be three quarters of the pyramid's memory, so its rows are made when they are drawn.
type plane struct {
	w, h   int
	gray   *raster.Gray
	ink    *raster.Bitmap
	halved bool // it is gray or ink at half the size
}

// NewLayer builds the pyramid of a picture, which takes a moment: call it off
// the UI thread.
func NewLayer(picture raster.Picture, origin image.Point, level int) *Layer {
	var foot []plane
	switch p := picture.(type) {
	case *raster.Gray:
		foot = []plane{grayPlane(p)}
	case *raster.Bitmap:
		foot = []plane{{w: p.W, h: p.H, ink: p}}
	case *raster.Image:
		for _, gray := range p.Planes {
			foot = append(foot, grayPlane(gray))
		}
	}
	layer := &Layer{origin: origin, level: level, planes: [][]plane{foot}}
	for top := foot; max(top[0].w, top[0].h) > 32; {
		halves := make([]plane, len(top))
		for i, p := range top {
			halves[i] = p.halve(len(layer.planes) == 1)
		}
		top, layer.planes = halves, append(layer.planes, halves)
	}
	return layer
}

// Bounds returns the part of the page that the layer covers.
func (l *Layer) Bounds() image.Rectangle {
	foot := l.planes[0][0]
	return image.Rect(0, 0, foot.w<<l.level, foot.h<<l.level).Add(l.origin)
}

func grayPlane(g *raster.Gray) plane { return plane{w: g.W, h: g.H, gray: g} }

func (p plane) halve(atFoot bool) plane {
	if atFoot {
		p.w, p.h, p.halved = (p.w+1)/2, (p.h+1)/2, true
		return p
	}
	if !p.halved {
		return grayPlane(p.gray.Halve())
	}
	out := raster.NewGray((p.w+1)/2, (p.h+1)/2)
	parallel.Rows(out.H, func(from, to int) {
		if p.ink != nil {
			for y := from; y < to; y++ {
				quarterInk(out.Row(y), p.ink, y)
			}
			return
		}
		pair := raster.NewGray(p.w, 2)
		for y := from; y < to; y++ {
			p.row(2*y, 0, p.w, pair.Row(0))
			p.row(min(2*y+1, p.h-1), 0, p.w, pair.Row(1))
			pair.HalveRow(out.Row(y), 0, 0)
		}
	})
	return grayPlane(out)
}

// row returns pixels [from, to) of row y. Those that have to be made are put in scratch.
func (p plane) row(y, from, to int, scratch []uint8) []uint8 {
	switch {
	case p.halved && p.ink != nil:
		halveInk(scratch[:to-from], p.ink, from, y)
		return scratch[:to-from]
	case p.halved:
		p.gray.HalveRow(scratch[:to-from], from, y)
		return scratch[:to-from]
	case p.ink == nil:
		return p.gray.Row(y)[from:to]
	}
	words := p.ink.Row(y)
	for x := from; x < to; x++ {
		scratch[x-from] = uint8(words[x>>6]>>(x&63)&1) - 1
	}
	return scratch[:to-from]
}
