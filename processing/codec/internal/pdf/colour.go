package pdf

import (
	"math"
	"slices"

	"inklift/processing/codec/internal/pageio"
)

// spaceParts returns a colour space's family and what follows it.
func (d *document) spaceParts(space object, resources dict) (name, array) {
	if named := d.dict(resources["ColorSpace"])[d.name(space)]; named != nil {
		space = named
	}
	parts := d.list(space)
	if len(parts) == 0 {
		return "", nil
	}
	return d.name(parts[0]), parts[1:]
}

// directSpace returns the model of a space that has no palette.
func (d *document) directSpace(space object, resources dict) (l pageio.Layout, known bool) {
	switch family, parts := d.spaceParts(space, resources); {
	case family == "DeviceGray" || family == "CalGray":
		l.Model, known = pageio.Gray, true
	case family == "DeviceRGB" || family == "CalRGB":
		l.Model, known = pageio.RGB, true
	case family == "DeviceCMYK":
		l.Model, known = pageio.CMYK, true
	case family == "ICCBased" && len(parts) > 0:
		profile := d.dict(parts[0])
		alternate, _ := d.spaceParts(profile["Alternate"], nil)
		l.Model, known = pageio.ModelOf(d.integer(profile["N"], 0))
		known = known && alternate != "Lab"
	case (family == "Separation" || family == "DeviceN") && len(parts) > 0:
		inks := d.list(parts[0])
		l.Inverted, known = true, len(inks) == 1 && (d.name(inks[0]) == "Black" || d.name(inks[0]) == "All")
	}
	return l, known
}

func colourIn(space pageio.Layout, levels []uint8) [3]uint8 {
	switch {
	case space.Model == pageio.RGB:
		return [3]uint8(levels)
	case space.Model == pageio.CMYK:
		return pageio.FromCMYK(levels[0], levels[1], levels[2], levels[3])
	case space.Inverted:
		return [3]uint8{255 - levels[0], 255 - levels[0], 255 - levels[0]}
	}
	return [3]uint8{levels[0], levels[0], levels[0]}
}

// imageSpace returns the model of a picture's space, with any palette.
func (d *document) imageSpace(space object, resources dict) pageio.Layout {
	family, parts := d.spaceParts(space, resources)
	indexed := family == "Indexed" && len(parts) == 3
	if indexed {
		space = parts[0]
	}
	direct, known := d.directSpace(space, resources)
	if !known {
		family, _ = d.spaceParts(space, resources)
		d.fail(unsupported("a picture in the colour space %q", family))
	}
	if !indexed {
		return direct
	}
	var table []byte
	if inline, ok := d.resolve(parts[2]).(text); ok && d.spend(int64(len(inline))) {
		table = inline.bytes()
	} else {
		table = d.content(d.stream(parts[2]))
	}
	l, size := pageio.Layout{Model: pageio.Indexed}, direct.Model.Channels()
	for i := range min(d.integer(parts[1], 0)+1, len(table)/size, 256) {
		l.Palette = append(l.Palette, colourIn(direct, table[i*size:][:size]))
	}
	return l
}

// remap applies a Decode array, which gives each channel the values that its
// lowest and highest samples stand for.
func remap(l *pageio.Layout, ranges []float64) error {
	channels, full := l.Model.Channels(), 1<<l.Bits-1
	usual := 1.0
	if l.Model == pageio.Indexed {
		usual = float64(full)
	}
	switch {
	case ranges == nil || slices.Equal(ranges, slices.Repeat([]float64{0, usual}, channels)):
		return nil
	case l.Model != pageio.Indexed && slices.Equal(ranges, slices.Repeat([]float64{1, 0}, channels)):
		l.Inverted = !l.Inverted
		return nil
	case channels > 1 || len(ranges) != 2 || l.Bits > 8 || l.Model == pageio.Indexed && len(l.Palette) == 0:
		return unsupported("a picture whose colours are remapped")
	}
	palette := make([][3]uint8, full+1)
	for sample := range palette {
		value := ranges[0] + (ranges[1]-ranges[0])*float64(sample)/float64(full)
		if l.Model == pageio.Indexed {
			palette[sample] = l.Palette[min(max(int(math.Round(value)), 0), len(l.Palette)-1)]
		} else {
			palette[sample] = colourIn(*l, []uint8{level(value)})
		}
	}
	l.Model, l.Palette, l.Inverted = pageio.Indexed, palette, false
	return nil
}
