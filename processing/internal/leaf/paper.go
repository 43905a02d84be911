package leaf

import (
	"image"
	"slices"
)

// findPaper takes the colour of the leaf from the ground under the writing in the
// middle of the scan, or from the middle itself where little is written. If that
// is dark and bare, the paper is the lightest ground of the scan.
func (f *search) findPaper(reversed bool) {
	const (
		fewestMarks = 20
		lighter     = 60 // percentile: pictures and stains pull the median down
		lightest    = 97 // percentile: a narrow margin is still in it
	)
	middle := image.Rect(f.w/4, f.h/4, 3*f.w/4, 3*f.h/4)
	var grounds []colour
	bold := 0
	for i := range f.marks {
		if m := &f.marks[i]; m.isWriting() && m.middle().In(middle) {
			if grounds = append(grounds, m.ground); m.mass >= boldMark {
				bold++
			}
		}
	}
	if len(grounds) < fewestMarks {
		grounds = f.sampleTones(middle)
	}
	f.paper = percentile(grounds, lighter)
	if f.darkMiddle = reversed || f.paper.grey() < darkestPaper && bold < fewestMarks; f.darkMiddle {
		f.paper = percentile(f.sampleTones(f.bounds()), lightest)
	}
}

func (f *search) sampleTones(r image.Rectangle) (tones []colour) {
	const step = 2 * stationStep // pixels
	for y := r.Min.Y; y < r.Max.Y; y += step {
		for x := r.Min.X; x < r.Max.X; x += step {
			tones = append(tones, f.sides[left].toneAt(y/stationStep, x))
		}
	}
	return tones
}

// percentile sorts colours by their grey, and returns one.
func percentile(colours []colour, percent int) colour {
	slices.SortFunc(colours, func(a, b colour) int { return a.grey() - b.grey() })
	return colours[len(colours)*percent/100]
}
