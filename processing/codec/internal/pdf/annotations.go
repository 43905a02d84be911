package pdf

import (
	"image"
	"math"
	"slices"

	"inklift/processing/codec/internal/pdfium"
	"inklift/processing/raster"
)

const commentsNote = "The PDF page has comments or see-through highlights, which are left out."

// annotations reports whether there are some (12.5) of a kind that comments on the
// page, and others that may be part of what it shows.
func (d *document) annotations(node dict) (comments, others bool) {
	const hidden, notOnScreen = 2, 32
	for _, item := range d.list(node["Annots"]) {
		annotation := d.dict(item)
		if !d.spend(64) || annotation == nil || d.integer(annotation["F"], 0)&(hidden|notOnScreen) != 0 {
			continue
		}
		switch corners := d.numbers(annotation["Rect"]); d.name(annotation["Subtype"]) {
		case "Popup":
		case "Link":
			d.links, comments = true, comments || annotation["AP"] != nil
		case "Text", "Highlight", "Underline", "Squiggly", "StrikeOut", "Caret", "FileAttachment":
			comments = true
		default: // an invisible signature has no extent
			others = others || len(corners) == 4 && corners[0] != corners[2] && corners[1] != corners[3]
		}
	}
	return comments, others
}

// lineWidths returns the widths that a page's annotations give their lines (12.5.4), by index.
func (d *document) lineWidths(node dict) map[int]float64 {
	widths := map[int]float64{}
	for i, item := range d.list(node["Annots"]) {
		if border := d.numbers(d.dict(item)["Border"]); len(border) >= 3 {
			widths[i] = border[2]
		}
		widths[i] = d.number(d.dict(d.dict(item)["BS"])["W"], widths[i])
	}
	return widths
}

// inHiddenLayers returns the indexes of a page's annotations whose layer is off (8.11). PDFium would draw them.
func (d *document) inHiddenLayers(node dict) (indexes []int) {
	settings := d.dict(d.dict(d.dict(d.trailer["Root"])["OCProperties"])["D"])
	isOn := func(layer object) bool {
		ref, _ := layer.(reference)
		listed := func(key name) bool { return slices.Contains(d.list(settings[key]), object(ref)) }
		return !listed("OFF") && (d.name(settings["BaseState"]) != "OFF" || listed("ON"))
	}
	isOff := func(layer object) bool { return !isOn(layer) }
	for i, item := range d.list(node["Annots"]) {
		content := d.dict(item)["OC"]
		members := d.dict(content)["OCGs"]
		layers, several := d.resolve(members).(array)
		if members == nil {
			layers = array{content}
		} else if !several {
			layers = array{members}
		}
		shown := slices.ContainsFunc(layers, isOn)
		switch d.name(d.dict(content)["P"]) {
		case "AllOn":
			shown = !slices.ContainsFunc(layers, isOff)
		case "AnyOff":
			shown = slices.ContainsFunc(layers, isOff)
		case "AllOff":
			shown = !shown
		}
		if content != nil && len(layers) > 0 && !shown {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

// hideSeeThrough keeps the comments that cover nothing from being rendered. It reports whether
// there are such, and whether any annotation is left. A black highlight is a redaction, whatever its kind.
func (v view) hideSeeThrough(contents pdfium.Contents) (hidden, left bool) {
	var all []pdfium.Annotation
	measured := false
	for _, a := range v.Annotations(v.lineWidths) {
		if v.Show(a, false); !slices.Contains(v.hiddenAnnotations, a.Index) {
			v.Show(a, a.IsComment && !a.IsIcon)
			all, measured = append(all, a), measured || a.IsComment && !a.IsIcon
		}
	}
	var covers func(pdfium.Rectangle) bool
	if measured {
		covers = v.coverage(contents)
	}
	for _, a := range all {
		stays := !a.IsComment || !a.IsIcon && covers(a.Area)
		v.Show(a, stays)
		hidden, left = hidden || !stays, left || stays
	}
	return hidden, left
}

// coverage draws the annotations alone, on white and on black. It returns a test of whether an
// area holds a patch, thicker than an underline, through which the two can hardly be told apart.
func (v view) coverage(contents pdfium.Contents) func(pdfium.Rectangle) bool {
	const (
		longSide      = 1200 // pixels
		thinnest      = 3    // points
		leastContrast = 64
	)
	scale := longSide / max(v.shown.width(), v.shown.height())
	f := v.frameAt(scale)
	v.ShowOnly(contents, func(int, pdfium.Object) bool { return false })
	white, black := v.draw(f, pdfium.Style{}).Luma(), v.draw(f, pdfium.Style{OnBlack: true}).Luma()
	v.ShowOnly(contents, func(int, pdfium.Object) bool { return true })
	opaque := raster.NewBitmap(white.W, white.H)
	for i, level := range white.Pix {
		opaque.Set(i%white.W, i/white.W, max(level, black.Pix[i])-min(level, black.Pix[i]) < leastContrast)
	}
	return func(area pdfium.Rectangle) bool {
		r := v.pixelsOf(area, f)
		return holdsSquare(opaque, r, max(1, min(int(math.Ceil(thinnest*scale)), r.Dx()/2, r.Dy()/2)))
	}
}

// holdsSquare reports whether a part of a bitmap has a square of set pixels with the given side.
func holdsSquare(b *raster.Bitmap, within image.Rectangle, side int) bool {
	heights := make([]int, within.Dx()) // of the set pixels that end in this row
	for y := within.Min.Y; y < within.Max.Y; y++ {
		run := 0
		for i := range heights {
			if heights[i]++; !b.At(within.Min.X+i, y) {
				heights[i] = 0
			}
			if run++; heights[i] < side {
				run = 0
			} else if run == side {
				return true
			}
		}
	}
	return false
}
