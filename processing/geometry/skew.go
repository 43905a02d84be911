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
	coarseStep = 40
	fineStep   = 2
	// parts is how many pieces of a line must agree. The slant of handwriting lines
	// up within a piece, but not from one to the next.
	parts = 6
	// sureAgreement is how many times sharper the pieces must be together than apart.
	sureAgreement = 1.55
)

// FindSkew returns the degrees clockwise that straighten a page, up to 20 either way,
// or 0 if its lines were not found. They may run across or down, and be dark or light.
//
// It follows Postl: summed along the right slope, the strokes give the profile
// with the sharpest steps.
func FindSkew(ctx context.Context, g *raster.Gray) (degrees float64, found bool, err error) {
	for g.W*g.H > skewPixels {
		g = g.Halve()
	}
	var bestAngle int
	best := sureAgreement
	across := strokes(g)
	down, err := Transform{Size: g.Bounds().Size(), Turns: 1}.Apply(ctx, raster.NewImage(across))
	if err != nil {
		return 0, false, err
	}
	for _, marks := range []*raster.Gray{across, down.Planes[0]} {
		angle, agreement, err := newStrips(marks).search(ctx)
		if err != nil {
			return 0, false, err
		}
		if agreement > best {
			bestAngle, best = angle, agreement
		}
	}
	return float64(bestAngle) / 100, best > sureAgreement, nil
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
	weight := func(marks *raster.Gray) (sum int) {
		for level, count := range marks.Histogram() {
			sum += level * level * count
		}
		return sum
	}
	if weight(light) > weight(dark) {
		return light
	}
	return dark
}

// strips holds, for each upright strip of a page, how the amount of ink changes
// from row to row.
type strips [][]int32

func newStrips(marks *raster.Gray) strips {
	const gap = 7 // rows between the two that are compared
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

// phases is how many positions a strip can take within one row.
const phases = 4

// sharpness measures the profile of the page as if turned clockwise by angle, for
// whole lines and for their pieces.
func (s strips) sharpness(angle int) (together, apart int64) {
	slope := math.Tan(float64(angle) * (math.Pi / 18000))
	rise := int(math.Abs(slope)*float64(len(s)*stripWidth)) + 2
	length := len(s[0]) + rise + phases
	whole, piece := make([]int32, length*phases), make([]int32, length*phases)
	for part := range parts {
		clear(piece)
		for i := part * len(s) / parts; i < (part+1)*len(s)/parts; i++ {
			shift := rise*phases/2 + int(math.Round(slope*float64((2*i+1-len(s))*stripWidth*phases/2)))
			add(piece[shift%phases*length+shift/phases:], s[i])
		}
		add(whole, piece)
		apart += energy(piece)
	}
	return energy(whole), apart
}

func add(sums, values []int32) {
	sums = sums[:len(values)]
	for i, value := range values {
		sums[i] += value
	}
}

// energy sums the squares of a profile that is stored phase after phase. Spreading
// each entry over two rows keeps whole shifts from being favoured.
func energy(profile []int32) (total int64) {
	length := len(profile) / phases
	var box, tent int64
	var rows, boxes [phases]int64
	for row := range length {
		for phase := range phases {
			value := int64(profile[phase*length+row])
			box += value - rows[phase]
			tent += box - boxes[phase]
			rows[phase], boxes[phase] = value, box
			total += tent * tent
		}
	}
	return total
}

// search returns the angle at which the pieces gain most from being joined, and
// how well they agree there.
func (s strips) search(ctx context.Context) (angle int, agreement float64, err error) {
	if len(s) < 2*parts || len(s[0]) < 32 {
		return 0, 0, nil
	}
	for _, sweep := range []struct{ reach, step int }{{widestSkew, coarseStep}, {coarseStep, fineStep}} {
		first, gains := angle-sweep.reach/sweep.step*sweep.step, make([]int64, sweep.reach/sweep.step*2+1)
		err := parallel.Each(ctx, len(gains), func(i int) {
			together, apart := s.sharpness(first + i*sweep.step)
			gains[i] = together - apart
		})
		angle = first + slices.Index(gains, slices.Max(gains))*sweep.step
		if err != nil || max(angle, -angle) >= widestSkew {
			return 0, 0, err
		}
	}
	together, apart := s.sharpness(angle)
	return angle, float64(together) / float64(max(apart, 1)), nil
}
