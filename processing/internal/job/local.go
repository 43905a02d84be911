package job

import (
	"inklift/internal/parallel"
	"inklift/processing/internal/rowwise"
	"inklift/processing/method"
	"inklift/processing/raster"
	"inklift/processing/setting"
)

// Window is the side of the square that a local method looks at.
var Window = &setting.Setting{
	Key: "window", Label: "Window", Help: "Larger keeps thick strokes solid; smaller follows stains more closely.",
	Kind: setting.Odd, Min: 3, Max: 1001, Default: 31, Scaling: setting.Length, Auto: true, Log: true,
	Grid:   []float64{9, 15, 25, 45, 75, 151},
	Useful: setting.Span{Min: 9, Max: 301},
}

// The two ways in which k can act.
const (
	HigherKeeps = "Higher keeps fainter ink; lower gives cleaner paper."
	LowerKeeps  = "Lower keeps fainter ink; higher gives cleaner paper."
)

// ThresholdStage shows the threshold of each pixel.
var ThresholdStage = method.Stage{
	Name: "threshold", Title: "Threshold", Help: "Where the page is darker than this picture, it becomes ink.",
}

// ClampLevel returns the nearest grey level.
func ClampLevel(level int) uint8 { return uint8(min(max(level, 0), 255)) }

// Brighten scales a picture so that its lightest level is white.
func Brighten(g *raster.Gray) *raster.Gray {
	lightest := max(1, g.Histogram().Quantile(1))
	var table [256]uint8
	for level := range table {
		table[level] = ClampLevel(level * 255 / lightest)
	}
	return g.Map(&table)
}

// Below marks the pixels of g that are darker than their limit, and shows the
// limits as the threshold stage. Unlike a threshold, a limit can say "no ink
// here" in a byte.
func (j Job) Below(g, limits *raster.Gray) *raster.Bitmap {
	j.Show(ThresholdStage, limits)
	ink := raster.NewBitmap(g.W, g.H)
	parallel.Rows(g.H, func(from, to int) {
		for y := from; y < to; y++ {
			rowwise.Below(ink.Row(y), g.Row(y), limits.Row(y))
		}
	})
	return ink
}
