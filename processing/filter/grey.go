package filter

import (
	"inklift/internal/parallel"
	"inklift/processing/raster"
	"inklift/processing/setting"
)

// Grey chooses how a colour scan becomes grey.
var Grey = &setting.Setting{
	Key: "grey", Label: "Grey from",
	Help:    "Choose darkest to keep red or other coloured ink, lightest to drop a stamp or highlighter, or one colour to fade marks of that colour.",
	Kind:    setting.Choice,
	Choices: []string{"luma", "red", "green", "blue", "darkest", "lightest"},
}

// ToGray returns the grey page that Grey asks for. It may be one of img's planes.
func ToGray(img *raster.Image, values setting.Values) *raster.Gray {
	if len(img.Planes) == 1 {
		return img.Planes[0]
	}
	red, green, blue := img.RGB()
	switch Grey.Format(values.Real(Grey)) {
	case "red":
		return red
	case "green":
		return green
	case "blue":
		return blue
	case "darkest":
		return darkestChannel(img, 0)
	case "lightest":
		return darkestChannel(img, 0xff)
	default:
		return img.Luma()
	}
}

// darkestChannel compares levels with the bits of flip inverted, so that 0xff
// finds the lightest.
func darkestChannel(img *raster.Image, flip uint32) *raster.Gray {
	red, green, blue := img.RGB()
	out := raster.NewGray(red.W, red.H)
	parallel.Rows(out.H, func(from, to int) {
		dst := out.Pix[from*out.W : to*out.W]
		r, g, b := red.Pix[from*out.W:][:len(dst)], green.Pix[from*out.W:][:len(dst)], blue.Pix[from*out.W:][:len(dst)]
		for i := range dst {
			dst[i] = uint8(min(uint32(r[i])^flip, uint32(g[i])^flip, uint32(b[i])^flip) ^ flip)
		}
	})
	return out
}
