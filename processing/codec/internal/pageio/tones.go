package pageio

import "fmt"

// toneRange is the span of samples that becomes the levels 0 to 255.
type toneRange struct {
	low, high int
	note      string
}

func (r toneRange) tabulate(levels []uint8, inverted bool) {
	span := r.high - r.low
	for sample := range levels {
		levels[sample] = uint8((min(max(sample-r.low, 0), span)*255 + span/2) / span)
		if inverted {
			levels[sample] = 255 - levels[sample]
		}
	}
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
		return toneRange{low, high, fmt.Sprintf("The 16-bit file uses only the values %d to %d, which were spread from black to white.", low, high)}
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
