package pdf

import (
	"slices"

	"inklift/processing/codec/internal/pageio"
)

// spaceParts returns a colour space's family and what follows it (8.6.3).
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
func (d *document) directSpace(space object, resources dict) (l pageio.Layout) {
	known := true
	switch family, parts := d.spaceParts(space, resources); {
	case family == "DeviceGray" || family == "CalGray":
		l.Model = pageio.Gray
	case family == "DeviceRGB" || family == "CalRGB":
		l.Model = pageio.RGB
	case family == "DeviceCMYK":
		l.Model = pageio.CMYK
	case family == "ICCBased" && len(parts) > 0: // 8.6.5.5
		profile := d.stream(parts[0])
		alternate, _ := d.spaceParts(profile.dict["Alternate"], nil)
		l.Model, known = pageio.ModelOf(d.integer(profile.dict["N"], 0))
		if known = known && alternate != "Lab"; known && l.Model != pageio.CMYK {
			if d.profiles[profile] == nil { // every page may refer to the same one
				d.profiles[profile] = d.content(profile)
			}
			l.Profile = d.profiles[profile]
		}
	case (family == "Separation" || family == "DeviceN") && len(parts) > 0: // 8.6.6.4; PDFium would make its black a dark brown
		inks := d.list(parts[0])
		l.Inverted, known = true, len(inks) == 1 && (d.name(inks[0]) == "Black" || d.name(inks[0]) == "All")
	default:
		known = false
	}
	if !known {
		d.fail(leftToViewer("this colour space"))
	}
	return l
}

// imageSpace returns the model of a picture's space, with any palette (8.6.6.3).
func (d *document) imageSpace(space object, resources dict) pageio.Layout {
	family, parts := d.spaceParts(space, resources)
	if family != "Indexed" || len(parts) != 3 {
		return d.directSpace(space, resources)
	}
	var table []byte
	if inline, ok := d.resolve(parts[2]).(text); ok && d.spend(int64(len(inline))) {
		table = inline.bytes()
	} else {
		table = d.content(d.stream(parts[2]))
	}
	l := d.directSpace(parts[0], resources)
	size := l.Model.Channels()
	for i := range min(d.integer(parts[1], 0)+1, len(table)/size, 256) {
		entry := table[i*size:][:size]
		colour := [3]uint8{entry[0], entry[1%size], entry[2%size]}
		if l.Model == pageio.CMYK {
			colour = pageio.FromCMYK(entry[0], entry[1], entry[2], entry[3])
		} else if l.Inverted {
			colour = [3]uint8{255 - entry[0], 255 - entry[0], 255 - entry[0]}
		}
		l.Palette = append(l.Palette, colour)
	}
	l.Model, l.Inverted = pageio.Indexed, false
	return l
}

// remap applies a Decode array (8.9.5.2) that does nothing, or makes a negative.
func remap(l *pageio.Layout, ranges []float64) error {
	indexed, highest := l.Model == pageio.Indexed, 1.0
	if indexed {
		highest = float64(int(1)<<l.Bits - 1)
	}
	negative := slices.Equal(ranges, slices.Repeat([]float64{highest, 0}, l.Model.Channels()))
	switch {
	case ranges == nil || slices.Equal(ranges, slices.Repeat([]float64{0, highest}, l.Model.Channels())):
	case negative && !indexed:
		l.Inverted = !l.Inverted
	case negative && l.Bits == 1 && len(l.Palette) == 2:
		l.Palette = [][3]uint8{l.Palette[1], l.Palette[0]}
	default:
		return leftToViewer("a picture whose colours are remapped")
	}
	return nil
}
