package dewarp

import (
	"context"
	"math"
)

// sheet is the shape of the lines. Seen through its rulings, the line that passes
// through (x, y) has the level y + sag(x, y), where sag is a spline surface. For a
// true cylinder sag is linear in y, and the fit leans towards that.
type sheet struct {
	rulings     rulings
	along, down knots
	sag         []float64 // row after row of along.size() coefficients
}

// sheetMargin is how many pitches a sheet reaches past its outermost points.
const sheetMargin = 0.25

// newSheet returns a flat sheet that spans the given places on the page.
func newSheet(r rulings, places []point) *sheet {
	const cellsAlong, cellsDown = 16, 4
	low, high := point{X: math.Inf(1), Y: math.Inf(1)}, point{X: math.Inf(-1), Y: math.Inf(-1)}
	for _, p := range places {
		p = r.rectify(p)
		low, high = point{X: min(low.X, p.X), Y: min(low.Y, p.Y)}, point{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
	}
	s := &sheet{
		rulings: r,
		along:   knots{low.X - sheetMargin, high.X + sheetMargin, min(cellsAlong, int(high.X-low.X)+1)},
		down:    knots{low.Y - sheetMargin, high.Y + sheetMargin, min(cellsDown, int((high.Y-low.Y)/5)+1)},
	}
	s.sag = make([]float64, s.along.size()*s.down.size())
	return s
}

// terms returns the factors of the coefficients in value·sag + dx·∂sag/∂x + dy·∂sag/∂y
// at a rectified position.
func (s *sheet) terms(p point, value, dx, dy float64) (terms [16]term) {
	left, along, alongSlope := s.along.basis(p.X)
	top, down, downSlope := s.down.basis(p.Y)
	for j := range 4 {
		for i := range 4 {
			terms[4*j+i] = term{(top+j)*s.along.size() + left + i, (value*along[i]+dx*alongSlope[i])*down[j] + dy*along[i]*downSlope[j]}
		}
	}
	return terms
}

// flatten returns the ruling and the level of a position on the page.
func (s *sheet) flatten(p point) point {
	p = s.rulings.rectify(p)
	terms := s.terms(p, 1, 0, 0)
	return point{X: p.X, Y: p.Y + evaluate(terms[:], s.sag)}
}

// crowding returns how many levels a unit of height spans at a rectified position.
func (s *sheet) crowding(p point) float64 {
	terms := s.terms(p, 0, 0, 1)
	return 1 + evaluate(terms[:], s.sag)
}

// bend is the inverse of flatten, by Newton's method.
func (s *sheet) bend(flat point) point {
	p := flat
	for range 8 {
		terms := s.terms(p, 1, 0, 0)
		miss := p.Y + evaluate(terms[:], s.sag) - flat.Y
		if math.Abs(miss) < 1e-3 {
			break
		}
		p.Y -= miss / max(s.crowding(p), 0.3)
	}
	return s.rulings.restore(p)
}

// penalties weighs differences of the sag's coefficients, by their orders along
// and down the sheet, against single points of a line.
var penalties = []struct {
	along, down int
	weight      float64
}{
	{3, 0, 0.3}, {2, 0, 0.01}, // lines bend smoothly
	{1, 2, 3}, {2, 2, 10}, // their shape changes evenly down the page
	{1, 1, 0.02}, {2, 1, 0.2}, // and not at all where nothing says so
}

// priors returns the equations that hold whatever is on the page: the sheet is
// smooth, nearly a cylinder, and on average leaves each line at its height.
func (s *sheet) priors(places []point, stiffness float64) equations {
	columns := s.along.size()
	e := newEquations(len(s.sag))
	for _, p := range penalties {
		e.smooth(columns, p.along, p.down, stiffness*p.weight)
	}

	shares := make([]float64, columns)
	for _, p := range places {
		left, along, _ := s.along.basis(s.rulings.rectify(p).X)
		for i, weight := range along {
			shares[left+i] += weight / float64(len(places))
		}
	}
	mean := make([]term, columns)
	for row := range s.down.size() {
		for i, share := range shares {
			mean[i] = term{row*columns + i, share}
		}
		e.add(mean, 0, 1e4)
	}
	return e
}

// fitSlopes returns the sheet whose lines follow most of the slopes.
func fitSlopes(ctx context.Context, slopes []slope) *sheet {
	places := make([]point, len(slopes))
	for i, slope := range slopes {
		places[i] = slope.at
	}
	s := newSheet(rulings{}, places)
	for _, scale := range []float64{1, 0.3, 0.15, 0.1, 0.07, 0.07} {
		if ctx.Err() != nil {
			break
		}
		e := s.priors(places, 0.1)
		for _, slope := range slopes {
			terms := s.terms(slope.at, 0, 1, slope.rise)
			e.add(terms[:], -slope.rise, slope.weight*robustWeight(evaluate(terms[:], s.sag)+slope.rise, scale))
		}
		s.sag = e.solve()
	}
	return s
}

// fitLines returns the sheet on which each of the lines keeps to one level, as
// nearly as can be. It starts from the sheet that they were traced on.
func fitLines(ctx context.Context, lines []line, r rulings, traced *sheet) *sheet {
	var places []point
	for _, l := range lines {
		places = append(places, l.points...)
	}
	s, last := newSheet(r, places), traced
	sums := make([]float64, len(s.sag))
	var mean []term
	for _, scale := range []float64{0.3, 0.12, 0.07} {
		if ctx.Err() != nil {
			break
		}
		e := s.priors(places, 1)
		for _, l := range lines {
			clear(sums)
			var total, height float64
			for i, miss := range last.misses(l) {
				p, weight := r.rectify(l.points[i]), l.weights[i]*robustWeight(miss, scale)
				terms := s.terms(p, 1, 0, 0)
				e.add(terms[:], -p.Y, weight)
				for _, t := range terms {
					sums[t.unknown] += weight * t.factor
				}
				total, height = total+weight, height+weight*p.Y
			}
			// The line's own level is unknown. Taking its mean away eliminates it.
			mean = mean[:0]
			for unknown, sum := range sums {
				if sum != 0 {
					mean = append(mean, term{unknown, sum / total})
				}
			}
			e.add(mean, -height/total, -total)
		}
		s.sag, last = e.solve(), s
	}
	return s
}

// levels returns the level of each point of a line.
func (s *sheet) levels(l line) []float64 {
	levels := make([]float64, len(l.points))
	for i, p := range l.points {
		levels[i] = s.flatten(p).Y
	}
	return levels
}

// misses returns how far each point of a line lies from the line's median level.
func (s *sheet) misses(l line) []float64 {
	misses := s.levels(l)
	median := quantile(misses, 0.5)
	for i := range misses {
		misses[i] -= median
	}
	return misses
}
