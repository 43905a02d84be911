package panes

import (
	"fmt"
	"image"
	"math"
	"slices"

	"fyne.io/fyne/v2/theme"

	"inklift/processing/method"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/view"
)

// chartMargin is the share of the pane left free on each side of the bars.
const chartMargin = 0.04

// drawChart draws a histogram. Heights follow the square root of the counts, or
// the peak of the paper would flatten that of the ink.
func drawChart(pen view.Pen, chart *method.Chart) {
	area := pen.Dst.Rect
	pen.Fill(area, kit.ThemeColor(theme.ColorNameInputBackground))
	if len(chart.Bars) == 0 {
		return
	}
	edge := func(bar float64) int {
		return int(math.Round(float64(area.Dx()) * (chartMargin + (1-2*chartMargin)*bar/float64(len(chart.Bars)))))
	}
	floor, room := int(float64(area.Dy())*(1-chartMargin)), float64(area.Dy())*(1-3*chartMargin)
	tallest := math.Sqrt(max(slices.Max(chart.Bars), math.SmallestNonzeroFloat64))
	gap := 0
	if edge(1)-edge(0) > 4*pen.Width {
		gap = pen.Width
	}
	for i, bar := range chart.Bars {
		left, height := edge(float64(i)), int(math.Ceil(room*math.Sqrt(bar)/tallest))
		colour := kit.ThemeColor(theme.ColorNamePrimary)
		if chart.Setting != nil && float64(chart.First+i) > chart.Marker {
			colour = kit.ThemeColor(theme.ColorNameDisabled)
		}
		pen.Fill(image.Rect(left, floor-height, max(edge(float64(i+1))-gap, left+1), floor), colour)
	}
	pen.Fill(image.Rect(edge(0), floor, edge(float64(len(chart.Bars))), floor+1), kit.ThemeColor(theme.ColorNameForeground))
	if chart.Setting != nil {
		x := edge(chart.Marker - float64(chart.First) + 1)
		pen.Fill(image.Rect(x-pen.Width/2, 0, x+pen.Width/2+1, area.Dy()), kit.MarkColor)
		pen.Fill(image.Rect(x-3*pen.Width, 0, x+3*pen.Width, 8*pen.Width), kit.MarkColor)
	}
}

// chartValue returns the value under screen column x of a chart of that width.
func chartValue(chart *method.Chart, x float64, width int) float64 {
	return math.Round(float64(chart.First) - 1 + (x/float64(width)-chartMargin)/(1-2*chartMargin)*float64(len(chart.Bars)))
}

func chartLegend(chart *method.Chart) string {
	legend := fmt.Sprintf("%s, %d to %d", chart.Axis, chart.First, chart.First+len(chart.Bars)-1)
	if chart.Setting != nil {
		legend += fmt.Sprintf(" · drag the line (%.0f)", chart.Marker)
	}
	return legend
}
