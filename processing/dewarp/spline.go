package dewarp

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// knots cuts a range into equal cells for a cubic B-spline, which goes on straight outside it.
type knots struct {
	from, to float64
	cells    int
}

// size is the number of the spline's coefficients.
func (k knots) size() int { return k.cells + 3 }

func (k knots) cell() float64 { return (k.to - k.from) / float64(k.cells) }

// basis returns the weights of four coefficients from first on, for the spline's
// value at x and for its slope.
func (k knots) basis(x float64) (first int, value, slope [4]float64) {
	cell := k.cell()
	position := (x - k.from) / cell
	inside := min(max(position, 0), float64(k.cells))
	first = min(int(inside), k.cells-1)
	t := inside - float64(first)
	s := 1 - t
	value = [4]float64{s * s * s / 6, 2.0/3 - t*t*(1-t/2), 2.0/3 - s*s*(1-s/2), t * t * t / 6}
	slope = [4]float64{-s * s / 2, t * (1.5*t - 2), s * (2 - 1.5*s), t * t / 2}
	for i := range value {
		value[i] += (position - inside) * slope[i]
		slope[i] /= cell
	}
	return first, value, slope
}

// term is one unknown of an equation, with its factor.
type term struct {
	unknown int
	factor  float64
}

func evaluate(terms []term, values []float64) (sum float64) {
	for _, t := range terms {
		sum += t.factor * values[t.unknown]
	}
	return sum
}

// equations gathers a linear least-squares problem as its normal equations.
type equations struct{ matrix, right []float64 }

func newEquations(unknowns int) equations {
	return equations{make([]float64, unknowns*unknowns), make([]float64, unknowns)}
}

// add asks that the terms, in rising order of their unknowns, sum to target.
func (e equations) add(terms []term, target, weight float64) {
	n := len(e.right)
	for i, a := range terms {
		row, factor := e.matrix[a.unknown*n:][:n], weight*a.factor
		e.right[a.unknown] += factor * target
		for _, b := range terms[i:] {
			row[b.unknown] += factor * b.factor
		}
	}
}

// solve returns the unknowns, or zeros if the equations do not settle them.
func (e equations) solve() []float64 {
	n := len(e.right)
	for i := range n {
		e.matrix[i*n+i] += 1e-7
	}
	var factors mat.Cholesky
	solution := mat.NewVecDense(n, nil)
	if !factors.Factorize(mat.NewSymDense(n, e.matrix)) || factors.SolveVecTo(solution, mat.NewVecDense(n, e.right)) != nil || math.IsNaN(mat.Sum(solution)) {
		return make([]float64, n)
	}
	return solution.RawVector().Data
}

// moment returns how firmly the equations of a straight line, whose unknowns are
// its offset and its slope, settle the slope.
func (e equations) moment() float64 { return e.matrix[3] - e.matrix[1]*e.matrix[1]/e.matrix[0] }

// differences holds the factors of finite differences, by their order.
var differences = [][]float64{{1}, {-1, 1}, {1, -2, 1}, {-1, 3, -3, 1}}

// smooth asks that the differences of the given orders vanish, in a table of
// unknowns that has the given number of columns.
func (e equations) smooth(columns, along, down int, weight float64) {
	var terms []term
	for top := range len(e.right)/columns - down {
		for left := range columns - along {
			terms = terms[:0]
			for j, vertical := range differences[down] {
				for i, horizontal := range differences[along] {
					terms = append(terms, term{(top+j)*columns + left + i, vertical * horizontal})
				}
			}
			e.add(terms, 0, weight)
		}
	}
}

// robustWeight is the weight of an observation that misses by so much, where good ones
// miss by about scale. It is that of Geman and McClure.
func robustWeight(miss, scale float64) float64 {
	spread := 1 + miss*miss/(4*scale*scale)
	return 1 / (spread * spread)
}
