package dewarp

import (
	"cmp"
	"math"
	"slices"
)

// rulings are the straight lines that run down a bent leaf, such as its margins.
// In a photograph they lean, and meet in a vanishing point. The zero value stands
// for upright ones.
type rulings struct {
	centre   point
	lean     float64 // dx/dy of the one through the centre
	keystone float64 // the share by which they spread in a pitch downwards
	seen     int     // how many margins and sides agree on this
}

// mostKeystone bounds how much wider or narrower than at its centre the page is
// taken to be, which keeps far positions on this side of the vanishing point.
const mostKeystone = 0.6

// rectify moves a position on the page to where it is when the rulings are upright.
func (r rulings) rectify(p point) point {
	cos, x, y := 1/math.Sqrt(1+r.lean*r.lean), p.X-r.centre.X, p.Y-r.centre.Y
	x, y = (x-r.lean*y)*cos, (y+r.lean*x)*cos
	spread := max(1+r.keystone*y, 1-mostKeystone)
	return point{X: r.centre.X + x/spread, Y: r.centre.Y + y/spread}
}

// restore is the inverse of rectify.
func (r rulings) restore(p point) point {
	cos, x, y := 1/math.Sqrt(1+r.lean*r.lean), p.X-r.centre.X, p.Y-r.centre.Y
	spread := max(1/max(1-r.keystone*y, 1-mostKeystone), 1-mostKeystone)
	x, y = x*spread, y*spread
	return point{X: r.centre.X + (x+r.lean*y)*cos, Y: r.centre.Y + (y-r.lean*x)*cos}
}

// rowTolerance is how many pitches a point may lie from its ruling.
const rowTolerance = 0.17

// ruling is a straight row of points down the page.
type ruling struct {
	x, lean float64 // at the height of the centre
	count   int
	moment  float64 // the sum of the squared heights of its points about their mean
}

// findRulings fits the rulings to the margins of the writing and, with less
// weight, to the leaf's sides. Without either, they are square to the lines.
func findRulings(lines []line, sides []point, s *sheet, height float64) rulings {
	const (
		sideWeight     = 0.05
		parallelWeight = 30   // of the belief that there is no keystone, as a moment
		usualMiss      = 0.01 // of a lean
	)
	var starts, ends []point
	var xs, ys, rises []float64
	for _, l := range lines {
		starts, ends = append(starts, l.first()), append(ends, l.last())
		for i := columnsPerPitch; i < len(l.points); i += columnsPerPitch {
			a, b := l.points[i-columnsPerPitch], l.points[i]
			xs, ys, rises = append(xs, b.X), append(ys, b.Y), append(rises, (b.Y-a.Y)/(b.X-a.X))
		}
	}
	left, right, top, bottom := quantile(xs, 0.01), quantile(xs, 0.99), quantile(ys, 0.01), quantile(ys, 0.99)
	r := rulings{centre: point{X: (left + right) / 2, Y: (top + bottom) / 2}, lean: -quantile(rises, 0.5)}

	var found []ruling
	for _, points := range [][]point{starts, ends} {
		for _, row := range straightRows(points, r, max(6, len(lines)/8), 3) {
			if row.isMargin(points, r) {
				found = append(found, row)
			}
		}
	}
	for _, side := range straightRows(sides, r, int(max(8, 0.3*height)), 4) {
		side.moment *= sideWeight
		found = append(found, side)
	}

	// Start from the best, since two that disagree would make a false keystone.
	square := r.lean
	spacing, spacingWeight := keystoneBySpacing(lines, s)
	r.keystone = spacing
	if len(found) > 0 {
		best := slices.MaxFunc(found, func(a, b ruling) int { return cmp.Compare(a.moment, b.moment) })
		r.lean = best.lean - r.keystone*(best.x-r.centre.X)
	}
	for _, scale := range []float64{5 * usualMiss, 2 * usualMiss, usualMiss} {
		e := newEquations(2)
		e.add([]term{{0, 1}}, square, 1)
		e.add([]term{{1, right - left}}, 0, parallelWeight)
		e.add([]term{{1, 1}}, spacing, spacingWeight)
		for _, f := range found {
			terms := []term{{0, 1}, {1, f.x - r.centre.X}}
			e.add(terms, f.lean, f.moment*robustWeight(evaluate(terms, []float64{r.lean, r.keystone})-f.lean, scale))
		}
		solution := e.solve()
		r.lean, r.keystone = solution[0], solution[1]
	}
	for _, f := range found {
		if math.Abs(r.lean+r.keystone*(f.x-r.centre.X)-f.lean) < usualMiss {
			r.seen++
		}
	}
	limit := mostKeystone / 2 / max(r.centre.Y, height-r.centre.Y)
	r.keystone = min(max(r.keystone, -limit), limit)
	return r
}

// isMargin tells a margin from ragged ends that line up by chance: of the ends
// near it, most are on it.
func (row ruling) isMargin(ends []point, r rulings) bool {
	const near, least = 3, 0.55
	top, bottom, others := math.Inf(1), math.Inf(-1), 0
	for _, p := range ends {
		if math.Abs(row.miss(p, r)) < rowTolerance {
			top, bottom = min(top, p.Y), max(bottom, p.Y)
		}
	}
	for _, p := range ends {
		if math.Abs(row.miss(p, r)) < near && p.Y > top-near && p.Y < bottom+near {
			others++
		}
	}
	return float64(row.count) > least*float64(others)+1.5
}

func (row ruling) miss(p point, r rulings) float64 { return p.X - row.x - row.lean*(p.Y-r.centre.Y) }

// keystoneBySpacing estimates the keystone from the distance between the lines,
// which grows with the square of their length. Its weight is in the units of a
// ruling's moment.
func keystoneBySpacing(lines []line, s *sheet) (keystone, weight float64) {
	const usualMiss = 0.025 // of the logarithm of a distance
	type stretch struct{ from, to, level float64 }
	var stretches []stretch
	for _, l := range lines {
		stretches = append(stretches, stretch{l.first().X, l.last().X, quantile(s.levels(l), 0.5)})
	}
	slices.SortFunc(stretches, func(a, b stretch) int { return cmp.Compare(a.level, b.level) })
	var heights, logs []float64
	for i, a := range stretches {
		for _, b := range stretches[i+1:] {
			if min(a.to, b.to)-max(a.from, b.from) > 2 {
				if gap := b.level - a.level; gap > 0.5 && gap < 2.5 {
					heights, logs = append(heights, (a.level+b.level-s.down.from-s.down.to)/2), append(logs, math.Log(gap))
				}
				break
			}
		}
	}
	if len(logs) < 6 {
		return 0, 0
	}
	fit := []float64{quantile(logs, 0.5), 0}
	var e equations
	for _, scale := range []float64{4, 2, 1, 1} {
		e = newEquations(2)
		for i, y := range heights {
			terms := []term{{0, 1}, {1, 2 * y}}
			e.add(terms, logs[i], robustWeight(evaluate(terms, fit)-logs[i], scale*usualMiss))
		}
		fit = e.solve()
	}
	regular := e.matrix[0] / float64(len(logs))
	return s.rulings.keystone + fit[1], 2 * regular * regular * e.moment()
}

// sidePoints returns points on upright edges, about one for each pitch of their
// length. Unlike writing, an edge has texture in every row.
func sidePoints(texture field) (points []point) {
	const weakest = 1.0
	least := make([]float32, len(texture))
	for top := 0; top+rowsPerPitch <= texture.rows(); top += rowsPerPitch {
		for i := 1; i < len(texture); i++ {
			least[i] = math.MaxFloat32
			for row := top; row < top+rowsPerPitch; row++ {
				least[i] = min(least[i], texture[i-1][row]+texture[i][row])
			}
		}
		for i := 3; i < len(least)-2; i++ {
			if least[i] > least[i-1] && least[i] >= least[i+1] && least[i] > weakest+3*max(least[i-2], least[i+2]) {
				points = append(points, centreOf(float64(i)-0.5+vertex(least[i-1], least[i], least[i+1]), float64(top+rowsPerPitch/2)))
			}
		}
	}
	return points
}

// straightRows finds up to most straight rows of at least least points, by a Hough
// transform around the lean of near.
func straightRows(points []point, near rulings, least, most int) (rows []ruling) {
	const widest, step = 0.2, 0.004 // of the lean
	points = slices.Clone(points)
	xs := make([]float64, 0, len(points))
	for len(rows) < most && len(points) >= least {
		var best ruling
		for n := range int(2*widest/step) + 1 {
			lean := near.lean + float64((n+1)/2*(1-n%2*2))*step
			xs = xs[:0]
			for _, p := range points {
				xs = append(xs, p.X-lean*(p.Y-near.centre.Y))
			}
			slices.Sort(xs)
			from := 0
			for to, x := range xs {
				for x-xs[from] > 2*rowTolerance {
					from++
				}
				if to-from+1 > best.count {
					best = ruling{x: (x + xs[from]) / 2, lean: lean, count: to - from + 1}
				}
			}
		}
		if best.count < least {
			break
		}
		for range 3 {
			e := newEquations(2)
			for _, p := range points {
				if math.Abs(best.miss(p, near)) < 3*rowTolerance {
					e.add([]term{{0, 1}, {1, p.Y - near.centre.Y}}, p.X, robustWeight(best.miss(p, near), rowTolerance))
				}
			}
			solution := e.solve()
			best.x, best.lean, best.moment = solution[0], solution[1], e.moment()
		}
		rows = append(rows, best)
		points = slices.DeleteFunc(points, func(p point) bool { return math.Abs(best.miss(p, near)) < 3*rowTolerance })
	}
	return rows
}
