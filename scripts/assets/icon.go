package main

import (
	"image"
	"image/color"
	"math"
)

const iconSize = 256

// paint is red, green and blue from 0 to 255.
type paint [3]float64

// under returns the paint after another was laid over it with the given opacity.
func (p paint) under(top paint, opacity float64) paint {
	for i := range p {
		p[i] += (top[i] - p[i]) * clamp(opacity)
	}
	return p
}

func clamp(v float64) float64 { return min(max(v, 0), 1) }

// solid turns a distance from a shape's outline, negative inside, into coverage.
func solid(distance float64) float64 { return clamp(0.5 - distance) }

// icon draws a drop of ink with the slit of a nib, lifting off a leaf that is
// stained on one side and clean on the other.
func icon() *image.NRGBA {
	out := image.NewNRGBA(image.Rect(0, 0, iconSize, iconSize))
	for row := range iconSize {
		for column := range iconSize {
			x, y := float64(column)+0.5, float64(row)+0.5
			const half, corner = 118, 50
			outX, outY := math.Abs(x-128)-half+corner, math.Abs(y-128)-half+corner
			tile := math.Hypot(max(outX, 0), max(outY, 0)) + min(max(outX, outY), 0) - corner

			p := drop(leaf(x, y), x, y).under(paint{70, 52, 30}, 0.35*solid(-tile-2.5))
			out.SetNRGBA(column, row, color.NRGBA{uint8(p[0]), uint8(p[1]), uint8(p[2]), uint8(255 * solid(tile))})
		}
	}
	return out
}

func leaf(x, y float64) paint {
	aged := paint{238, 208, 146}.under(paint{196, 143, 72}, math.Hypot(x-130, y-90)/210)
	for _, spot := range [][3]float64{{6, 214, 74}, {20, 16, 62}} {
		inside := spot[2] - math.Hypot(x-spot[0], y-spot[1]) + 3*math.Sin(x/7)*math.Cos(y/9)
		aged = aged.under(paint{150, 92, 38}, clamp(inside/2)*(0.16+0.2*clamp(1-inside/9)))
	}
	p := aged.under(paint{255, 255, 255}.under(paint{232, 236, 244}, y/400), solid(128-x))

	// The stroke that the drop has left, swelling in the middle.
	along := (x - 128) / 86
	wave := 216 + 6*math.Sin(along*math.Pi)
	ink := paint{96, 60, 28}.under(paint{16, 22, 44}, solid(128-x))
	return p.under(ink, solid(max(math.Abs(y-wave)-7.5*(1-along*along), math.Abs(x-128)-86)))
}

func drop(p paint, x, y float64) paint {
	const tip, middle, radius = 28.0, 134.0, 56.0
	outline := func(x, y float64) float64 {
		// A circle, and the two tangents from the tip.
		sin := radius / (middle - tip)
		cos := math.Sqrt(1 - sin*sin)
		x, y = math.Abs(x-128), y-middle
		if x*sin+y*cos > 0 {
			return math.Hypot(x, y) - radius
		}
		return x*cos - y*sin - radius
	}
	p = p.under(paint{30, 24, 30}, 0.25*clamp(0.5-outline(x, y-6)/14))
	body := paint{48, 92, 196}.under(paint{14, 24, 72}, math.Hypot(x-104, y-96)/105)
	slit := max(math.Abs(x-128)-2, y-116)
	body = body.under(paint{255, 255, 255}, solid(min(slit, math.Hypot(x-128, y-116)-10)))
	gleam := max(math.Abs(math.Hypot(x-128, y-middle)-42)-3.5*(1-math.Pow((math.Atan2(y-middle, x-128)-0.7)/0.6, 2)), 128-x)
	body = body.under(paint{150, 185, 255}, 0.8*solid(gleam))
	return p.under(body, solid(outline(x, y)))
}
