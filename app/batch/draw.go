package batch

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"math"
	"slices"
	"strconv"

	"golang.org/x/image/font"
	"golang.org/x/image/font/basicfont"
	"golang.org/x/image/math/fixed"

	"inklift/processing/method"
	"inklift/processing/raster"
)

// chartDPI is the scale that a chart is drawn to, whatever the page's.
const chartDPI = 100

var (
	boxColor   = color.RGBA{0x00, 0x72, 0xb2, 0xff}
	pointColor = color.RGBA{0xd5, 0x5e, 0x00, 0xff}
	barColor   = color.RGBA{0x55, 0x55, 0x55, 0xff}
)

// drawView returns a stage as one picture, with its marks or its chart drawn in.
func drawView(view method.View) raster.Picture {
	switch {
	case view.Chart != nil:
		return raster.FromStd(drawChart(view.Chart))
	case view.Picture == nil || len(view.Boxes)+len(view.Points) == 0:
		return view.Picture
	}
	bounds := view.Picture.Bounds()
	canvas := image.NewRGBA(bounds)
	draw.Draw(canvas, bounds, view.Picture.Std(), bounds.Min, draw.Src)
	line := 1 + max(bounds.Dx(), bounds.Dy())/1000 // still seen when the page fits a screen
	for _, box := range view.Boxes {
		inner := box.Inset(line)
		fill(canvas, image.Rect(box.Min.X, box.Min.Y, box.Max.X, inner.Min.Y), boxColor)
		fill(canvas, image.Rect(box.Min.X, inner.Max.Y, box.Max.X, box.Max.Y), boxColor)
		fill(canvas, image.Rect(box.Min.X, box.Min.Y, inner.Min.X, box.Max.Y), boxColor)
		fill(canvas, image.Rect(inner.Max.X, box.Min.Y, box.Max.X, box.Max.Y), boxColor)
	}
	for _, p := range view.Points {
		fill(canvas, image.Rect(p.X, p.Y, p.X+1, p.Y+1).Inset(-2*line), pointColor)
	}
	return raster.FromStd(canvas)
}

func drawChart(chart *method.Chart) *image.RGBA {
	const margin, ticks = 32, 8
	plot := image.Rect(0, 0, 768, 360).Add(image.Pt(margin, margin))
	canvas := image.NewRGBA(image.Rect(0, 0, plot.Max.X+margin, plot.Max.Y+2*margin))
	fill(canvas, canvas.Bounds(), color.White)
	fill(canvas, image.Rect(plot.Min.X, plot.Max.Y, plot.Max.X, plot.Max.Y+1), color.Black)
	label(canvas, chart.Axis, (plot.Min.X+plot.Max.X)/2, plot.Max.Y+44, color.Black)
	if len(chart.Bars) == 0 {
		return canvas
	}
	left := func(bar float64) int { return plot.Min.X + int(bar*float64(plot.Dx())/float64(len(chart.Bars))) }
	tallest := max(slices.Max(chart.Bars), math.SmallestNonzeroFloat64)
	for i, bar := range chart.Bars {
		from, top := left(float64(i)), plot.Max.Y-int(math.Ceil(bar/tallest*float64(plot.Dy())))
		fill(canvas, image.Rect(from, top, max(left(float64(i+1)), from+1), plot.Max.Y), barColor)
		if i%max(len(chart.Bars)/ticks, 1) == 0 {
			label(canvas, strconv.Itoa(chart.First+i), left(float64(i)+0.5), plot.Max.Y+18, color.Black)
		}
	}
	if chart.Setting != nil {
		x := left(chart.Marker - float64(chart.First) + 0.5)
		fill(canvas, image.Rect(x-1, plot.Min.Y, x+1, plot.Max.Y), pointColor)
		label(canvas, fmt.Sprintf("%s %.4g", chart.Setting.Label, chart.Marker), x, plot.Min.Y-8, pointColor)
	}
	return canvas
}

func fill(canvas *image.RGBA, area image.Rectangle, c color.Color) {
	draw.Draw(canvas, area, image.NewUniform(c), image.Point{}, draw.Src)
}

// label centres text on x, as far as the canvas allows.
func label(canvas *image.RGBA, text string, x, baseline int, c color.Color) {
	pen := font.Drawer{Dst: canvas, Src: image.NewUniform(c), Face: basicfont.Face7x13}
	width := pen.MeasureString(text).Ceil()
	pen.Dot = fixed.P(max(min(x-width/2, canvas.Bounds().Dx()-width), 0), baseline)
	pen.DrawString(text)
}
