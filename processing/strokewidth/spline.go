package strokewidth

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// support is a place where the threshold is known.
type support struct {
	x, y  float64
	level int
}

// spline is the thin-plate spline of Eq. 4, in coordinates that are centred on
// its points and scaled to about one.
type spline struct {
	centreX, centreY, scale float64

	points  [][2]float64
	axes    [][2]float64 // the directions in which the points spread
	weights []float64    // one for each point, one for the constant, one for each axis
}

// newSpline passes through points, which must be distinct and not be empty.
//
// The system is singular only when the points lie on one line, as on any strip
// of a single line of text. So the rank is revealed on their coordinates alone,
// and the plane gets no slope across such a line. That is the least-squares
// solution of least norm, at a small part of the cost of decomposing the whole.
func newSpline(points []support, extent float64) *spline {
	n := len(points)
	s := &spline{scale: 1 / extent}
	mean := 0.0
	for _, p := range points {
		s.centreX += p.x / float64(n)
		s.centreY += p.y / float64(n)
		mean += float64(p.level) / float64(n)
	}
	coordinates := mat.NewDense(n, 2, nil)
	for i, p := range points {
		s.points = append(s.points, s.place(p.x, p.y))
		coordinates.SetRow(i, s.points[i][:])
	}
	var svd mat.SVD
	if svd.Factorize(coordinates, mat.SVDThinV) {
		var directions mat.Dense
		svd.VTo(&directions)
		for i, spread := range svd.Values(nil) {
			// Rounding a cut to whole pixels does not take points off their line.
			if spread*extent > math.Sqrt(float64(n)) {
				s.axes = append(s.axes, [2]float64{directions.At(0, i), directions.At(1, i)})
			}
		}
	}

	size := n + 1 + len(s.axes)
	system, levels, terms := mat.NewDense(size, size, nil), mat.NewVecDense(size, nil), make([]float64, size)
	for i, p := range points {
		s.terms(terms, p.x, p.y)
		system.SetRow(i, terms)
		system.SetCol(i, terms)
		levels.SetVec(i, float64(p.level))
	}
	s.weights = make([]float64, size)
	if err := mat.NewVecDense(size, s.weights).SolveVec(system, levels); err != nil {
		// Points too close together to tell apart: a level surface is still sound.
		clear(s.weights)
		s.weights[n] = mean
	}
	return s
}

func (s *spline) place(x, y float64) [2]float64 {
	return [2]float64{(x - s.centreX) * s.scale, (y - s.centreY) * s.scale}
}

// terms fills dst with what each weight multiplies at (x, y).
func (s *spline) terms(dst []float64, x, y float64) {
	at := s.place(x, y)
	for i, p := range s.points {
		dx, dy := at[0]-p[0], at[1]-p[1]
		dst[i] = 0
		if squared := dx*dx + dy*dy; squared > 0 {
			dst[i] = squared * math.Log(squared)
		}
	}
	dst[len(s.points)] = 1
	for i, axis := range s.axes {
		dst[len(s.points)+1+i] = at[0]*axis[0] + at[1]*axis[1]
	}
}

// at returns the spline's height. Scratch has the length of the weights.
func (s *spline) at(x, y float64, scratch []float64) float64 {
	s.terms(scratch, x, y)
	height := 0.0
	for i, term := range scratch {
		height += s.weights[i] * term
	}
	return height
}
