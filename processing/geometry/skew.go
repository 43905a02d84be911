package geometry

import (
	"context"
	"math"
	"slices"

	"inklift/internal/parallel"
	"inklift/processing/raster"
)

const (
	skewPixels = 1_200_000 // a page is halved until it has no more than this
	stripWidth = 8         // columns that a shear moves as one
	// Angles are counted in hundredths of a degree.
	widestSkew = 2000
	coarseStep = 25
	fineStep   = 2
	// sureRatio is how many times sharper than at the median angle the lines must be.
	sureRatio = 2.0
)

// Skew returns the degrees clockwise that straighten a page, up to 20 either way,
// or 0 when it is unsure. The lines may run across or down, and be dark or light.
//
// It follows Postl: summed along the right slope, the strokes give the profile
// with the sharpest steps.
func Skew(ctx context.Context, g *raster.Gray) (float64, error) {
	for g.W*g.H > skewPixels {
		g = g.Halve()
	}
	var bestAngle int
	bestRatio := sureRatio
	across := strokes(g)
	down, err := Transform{Size: g.Bounds().Size(), Turns: 1}.Apply(ctx, raster.NewImage(across))
	if err != nil {
		return 0, err
	}
	for _, marks := range []*raster.Gray{across, down.Planes[0]} {
		angle, ratio, err := newStrips(marks).search(ctx)
		if err != nil {
			return 0, err
		}
		if ratio > bestRatio {
			bestAngle, bestRatio = angle, ratio
		}
	}
	return float64(bestAngle) / 100, nil
}

// strokes returns how far each pixel stands out from its neighbours on both
// sides. A step, such as the edge of the scanner bed, does not stand out.
func strokes(g *raster.Gray) *raster.Gray {
	const reach, grain, strongest = 5, 3, 80
	dark, light := raster.NewGray(g.W, g.H), raster.NewGray(g.W, g.H)
	parallel.Rows(g.H, func(from, to int) {
		for y := max(from, reach); y < min(to, g.H-reach); y++ {
			above, row, below := g.Row(y-reach), g.Row(y), g.Row(y+reach)
			darkRow, lightRow := dark.Row(y), light.Row(y)
			for x := reach; x < g.W-reach; x++ {
				tone, up, down, left, right := int(row[x]), int(above[x]), int(below[x]), int(row[x-reach]), int(row[x+reach])
				darkRow[x] = uint8(min(max(max(min(up, down), min(left, right))-tone-grain, 0), strongest))
				lightRow[x] = uint8(min(max(tone-min(max(up, down), max(left, right))-grain, 0), strongest))
			}
		}
	})
	energy := func(marks *raster.Gray) (sum int) {
		for level, count := range marks.Histogram() {
			sum += level * level * count
		}
		return sum
	}
	if energy(light) > energy(dark) {
		return light
	}
	return dark
}

// strips holds, for each upright strip of a page, how the amount of ink changes
// from row to row.
type strips [][]int32

func newStrips(marks *raster.Gray) strips {
	const gap = 2 // rows between the two that are compared
	all := make(strips, marks.W/stripWidth)
	sums := make([]int32, marks.H)
	for i := range all {
		for y := range sums {
			sums[y] = 0
			for _, mark := range marks.Row(y)[i*stripWidth:][:stripWidth] {
				sums[y] += int32(mark)
			}
		}
		// The rim is left out: where marks begin is a level line on any page.
		for y := 8; y+gap < marks.H-8; y++ {
			all[i] = append(all[i], sums[y+gap]-sums[y])
		}
	}
	return all
}

// sharpness measures the profile of the page as if turned clockwise by angle.
func (s strips) sharpness(angle int) int64 {
	const phases = 4 // a strip moves by quarters of a row
	slope := math.Tan(float64(angle) * (math.Pi / 18000))
	rise := int(math.Abs(slope)*float64(len(s)*stripWidth)) + 2
	profile := make([]int32, (len(s[0])+rise+phases)*phases)
	length := len(profile) / phases
	for i, strip := range s {
		shift := rise*phases/2 + int(math.Round(slope*float64((2*i+1-len(s))*stripWidth*phases/2)))
		sums := profile[shift%phases*length+shift/phases:][:len(strip)]
		for y, change := range strip {
			sums[y] += change
		}
	}
	// Spreading each quarter over two rows keeps whole shifts from being favoured.
	var total, box, tent int64
	var rows, boxes [phases]int64
	for i := range profile {
		phase := i % phases
		value := int64(profile[phase*length+i/phases])
		box += value - rows[phase]
		tent += box - boxes[phase]
		rows[phase], boxes[phase] = value, box
		total += tent * tent
	}
	return total
}

// search returns the sharpest angle and how far it stands above the others.
func (s strips) search(ctx context.Context) (angle int, ratio float64, err error) {
	if len(s) < 8 || len(s[0]) < 8 {
		return 0, 0, nil
	}
	sweep := func(middle, reach, step int) (best int, scores []int64, err error) {
		scores = make([]int64, 2*(reach/step)+1)
		at := func(i int) int { return middle + (i-reach/step)*step }
		err = parallel.Each(ctx, len(scores), func(i int) { scores[i] = s.sharpness(at(i)) })
		return at(slices.Index(scores, slices.Max(scores))), scores, err
	}
	angle, coarse, err := sweep(0, widestSkew, coarseStep)
	if err != nil || max(angle, -angle) == widestSkew {
		return 0, 0, err
	}
	angle, fine, err := sweep(angle, coarseStep, fineStep)
	slices.Sort(coarse)
	return angle, float64(slices.Max(fine)) / float64(max(coarse[len(coarse)/2], 1)), err
}
