package dewarp

import (
	"math"
	"slices"

	"inklift/processing/raster"
)

// widths holds, for equal parts of a sheet from left to right, how much each must be widened.
type widths struct {
	parts  knots
	factor []float64
}

// findWidths measures how foreshortened the letters are. Over many lines, stems
// follow each other at the same distance everywhere on a flat leaf, so where they
// crowd together, the leaf turns away. That can only grow towards its sides.
func findWidths(page *raster.Gray, pitch float64, lines []line, s *sheet) widths {
	const (
		parts       = 32
		chance      = 0.05 // how far the logarithm of the distance strays on a flat leaf
		mostWidened = 3.0
		widestGap   = 0.8 // between the stems of one word
		gapSpread   = 0.5 // of the logarithm of single distances

		stiffness, tension = 800, 15 // in distances measured
	)
	w := widths{knots{s.along.from, s.along.to, parts}, make([]float64, parts)}
	type gap struct {
		part int
		log  float64
	}
	var gaps [][]gap
	for _, l := range lines {
		var own []gap
		stems := findStems(page, pitch, l)
		for i := 1; i < len(stems); i++ {
			a, b := s.rulings.rectify(stems[i-1]).X, s.rulings.rectify(stems[i]).X
			if b > a && b-a < widestGap {
				own = append(own, gap{min(max(int(((a+b)/2-s.along.from)/w.parts.cell()), 0), parts-1), math.Log(b - a)})
			}
		}
		if len(own) > 1 {
			gaps = append(gaps, own)
		}
	}
	crowding := make([]float64, parts)
	for range 3 {
		e := newEquations(parts)
		e.smooth(parts, 2, 0, stiffness)
		e.smooth(parts, 1, 0, tension)
		for _, own := range gaps {
			usual := 0.0
			for _, g := range own {
				usual += (g.log + crowding[g.part]) / float64(len(own))
			}
			shares := make([]term, parts)
			var total, logs float64
			for _, g := range own {
				weight := robustWeight(usual-g.log-crowding[g.part], gapSpread)
				e.add([]term{{g.part, 1}}, -g.log, weight)
				shares[g.part].factor += weight
				total, logs = total+weight, logs+weight*g.log
			}
			// Each line may have its own size of type. Taking its mean away eliminates that.
			for part := range shares {
				shares[part] = term{part, shares[part].factor / total}
			}
			e.add(shares, -logs/total, -total)
		}
		crowding = e.solve()
	}

	middle := crowding[parts/4 : parts-parts/4]
	flattest, base := parts/4+slices.Index(middle, slices.Min(middle)), quantile(middle, 0.35)
	for _, step := range []int{-1, 1} {
		var outwards []float64
		for i := flattest; i >= 0 && i < parts; i += step {
			outwards = append(outwards, crowding[i]-base)
		}
		for n, excess := range rising(outwards) {
			excess = max(excess, 0)
			excess *= excess * excess / (excess*excess + 2*chance*chance)
			w.factor[flattest+n*step] = min(math.Exp(excess), mostWidened)
		}
	}
	return w
}

// rising returns the values that never fall and are nearest to the given ones, by
// pooling adjacent violators.
func rising(values []float64) []float64 {
	values = slices.Clone(values)
	for i := range values {
		from, sum := i, values[i]
		for from > 0 && values[from-1] > sum/float64(i-from+1) {
			from--
			sum += values[from]
		}
		for n := from; n <= i; n++ {
			values[n] = sum / float64(i-from+1)
		}
	}
	return values
}

// total returns the width of the sheet when it is flat.
func (w widths) total() (sum float64) {
	for _, factor := range w.factor {
		sum += factor * w.parts.cell()
	}
	return sum
}

// ruling returns the ruling that lies so far from the left of the flat sheet.
func (w widths) ruling(distance float64) float64 {
	part, cell := 0, w.parts.cell()
	for ; part < len(w.factor)-1 && distance > w.factor[part]*cell; part++ {
		distance -= w.factor[part] * cell
	}
	return w.parts.from + float64(part)*cell + distance/w.factor[part]
}

// isWriting tells a line of writing from a slanting rule or edge, which has no stems.
func isWriting(page *raster.Gray, pitch float64, l line) bool {
	return float64(len(findStems(page, pitch, l))) > l.length()
}

// findStems returns where the middle of a line crosses strokes: at the darkest
// points between two clearly lighter ones.
func findStems(page *raster.Gray, pitch float64, l line) (stems []point) {
	const clearly = 0.3 // of the contrast nearby
	var path []point
	var tones []int
	reach, step := int(0.05*pitch+0.5), max(1, int(pitch/64))
	for i, b := range l.points[1:] {
		a := l.points[i]
		for x := (int(a.X*pitch)/step + 1) * step; float64(x) <= b.X*pitch; x += step {
			p := point{X: float64(x) / pitch}
			p.Y = a.Y + (b.Y-a.Y)*(p.X-a.X)/(b.X-a.X)
			if y := int(p.Y * pitch); x >= 0 && x < page.W && y >= reach && y < page.H-reach {
				path, tones = append(path, p), append(tones, int(page.At(x, y-reach))+int(page.At(x, y))+int(page.At(x, y+reach)))
			}
		}
	}
	span := max(int(pitch)/step, 1)
	extreme, falling, least := 0, true, 0
	for i, tone := range tones {
		if i%span == 0 {
			near := tones[max(i-span, 0):min(i+2*span, len(tones))]
			least = max(int(clearly*float64(slices.Max(near)-slices.Min(near))), 12)
		}
		back := tone - tones[extreme]
		if !falling {
			back = -back
		}
		switch {
		case back < 0:
			extreme = i
		case back > least:
			if falling {
				stems = append(stems, path[extreme])
			}
			extreme, falling = i, !falling
		}
	}
	return stems
}
