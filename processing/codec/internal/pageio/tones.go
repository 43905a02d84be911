package pageio

import (
	"fmt"
	"math"
	"slices"

	"inklift/processing/codec/internal/icc"
)

// toneRange is the span of samples that becomes the levels 0 to 255.
type toneRange struct {
	low, high int
	note      string
	// stretched says that the span is not the one from no light to full light.
	stretched bool
}

// levelTable holds the 8-bit level of each sample.
type levelTable [1 << 16]uint8

// tabulate returns a table for each channel. Curves may be nil.
func (r toneRange) tabulate(l *Layout, curves []icc.Curve) (tables [3]*levelTable) {
	span := r.high - r.low
	if r.stretched {
		curves = nil
	}
	for channel := range tables {
		if channel >= max(1, len(curves)) {
			tables[channel] = tables[0]
			continue
		}
		levels := new(levelTable)
		for sample := range 1 << l.Bits {
			above := min(max(sample-r.low, 0), span)
			switch {
			case curves != nil && l.Inverted:
				levels[sample] = curvedLevel(curves[channel], span-above, span)
			case curves != nil:
				levels[sample] = curvedLevel(curves[channel], above, span)
			case l.Inverted:
				levels[sample] = 255 - uint8((above*255+span/2)/span)
			default:
				levels[sample] = uint8((above*255 + span/2) / span)
			}
		}
		tables[channel] = levels
	}
	return tables
}

func curvedLevel(curve icc.Curve, sample, full int) uint8 {
	return uint8(math.Round(255 * icc.ToSRGB(curve(float64(sample)/float64(full)))))
}

func curvedPalette(palette [][3]uint8, curves []icc.Curve) [][3]uint8 {
	palette = slices.Clone(palette)
	for i, colour := range palette {
		for channel, level := range colour {
			palette[i][channel] = curvedLevel(curves[channel%len(curves)], int(level), 255)
		}
	}
	return palette
}

// curves returns one tone curve for all channels, or one for each, and a note on
// them. It returns none for samples that are sRGB already or are taken to be.
func (l *Layout) curves() (curves []icc.Curve, note string) {
	switch {
	case l.Bits == 1 && l.Model != Indexed, l.Model == CMYK, l.Model == Lab:
		return nil, ""
	case len(l.Profile) > 0:
		// Editors leave the profile of a colour page in its grey copy, and the reverse.
		if curves = icc.Curves(l.Profile, 3); curves == nil {
			curves = icc.Curves(l.Profile, 1)
		} else if l.Planes() == 1 {
			curves = curves[1:2]
		}
		if curves == nil {
			return nil, "The file's colour profile has no tone curve that can be read, and was not applied."
		}
	case l.Gamma > 0:
		curves = []icc.Curve{icc.Gamma(l.Gamma)}
	}
	if !slices.ContainsFunc(curves, func(c icc.Curve) bool { return !c.IsSRGB() }) {
		return nil, ""
	}
	return curves, "The file's own tone curve was applied."
}

// sampleCounts is the histogram of a page's 16-bit samples.
type sampleCounts [1 << 16]uint32

// occupied returns the range that keeps the page's tones in eight bits. An
// ordinary page keeps the whole range, so that it reads as its 8-bit copy does
// and the grain of an empty leaf is not magnified.
func (counts *sampleCounts) occupied() toneRange {
	whole := toneRange{high: 0xffff}
	total, highest, repeated, shifted := 0, 0, true, true
	for sample, count := range counts {
		if count > 0 {
			total, highest = total+int(count), sample
			repeated = repeated && sample>>8 == sample&0xff
			shifted = shifted && sample&0xff == 0
		}
	}
	// Eight bits that were widened have no finer tones to keep.
	if repeated {
		return whole
	}
	if shifted {
		return toneRange{high: 0xff00}
	}
	for bits := 8; bits <= 14; bits += 2 { // the depths that sensors have
		if highest < 1<<bits {
			return toneRange{high: 1<<bits - 1, note: fmt.Sprintf("The 16-bit file holds only %d bits of data, which were spread from black to white.", bits)}
		}
	}
	// A band elsewhere is spread only if eight bits would leave it 16 levels or
	// fewer, and it is lopsided, as ink on paper is and grain is not.
	strays := total / 100_000
	low, middle, high := counts.ranked(strays), counts.ranked(total/2), counts.ranked(total-1-strays)
	below, above := middle-low, high-middle
	if high-low <= 1<<12 && 2*max(below, above) > 3*min(below, above) {
		return toneRange{low, high, fmt.Sprintf("The 16-bit file uses only the values %d to %d, which were spread from black to white.", low, high), true}
	}
	return whole
}

// ranked returns the sample at a place in ascending order.
func (counts *sampleCounts) ranked(place int) int {
	sample := 0
	for place -= int(counts[0]); place >= 0; place -= int(counts[sample]) {
		sample++
	}
	return sample
}
