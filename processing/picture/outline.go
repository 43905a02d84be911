package picture

import (
	"image"
	"math"
	"math/bits"
	"slices"

	"inklift/processing/geometry"
	"inklift/processing/internal/morph"
	"inklift/processing/raster"
)

// outline returns the whole picture of which body is the part that is not paper: an
// oval or a rectangle, which takes in the parts that are as pale as paper.
func (s *survey) outline(body *raster.Bitmap) candidate {
	const leastBorder = 0.6 // of an oval
	rim := cellsOf(morph.Contour(body))
	core := s.bestPart(boxAround(rim, s.slant(rim)), body)
	b := s.extend(core)
	found := s.weigh(b, b.polygon())
	// The mottled ground of bold type, or a shadow, may have drawn it past its border.
	core = s.inToBorders(core)
	if tight := s.weigh(core, core.polygon()); tight.verdict() == isPicture && tight.border >= enclosed &&
		(found.verdict() != isPicture || tight.border >= closed && found.border < closed) {
		return tight
	}
	if found.verdict() == isPicture {
		found = s.widened(found)
	}
	if oval := ovalThrough(convexHull(rim), b); oval != nil && s.sharpShare(oval) > max(found.border, leastBorder) {
		return s.weigh(b, oval)
	}
	return found
}

// extend moves each side of b out to where the picture ends.
func (s *survey) extend(b box) box {
	for range 2 * 4 {
		b = s.extendDown(b).turned()
	}
	return b
}

// box is a rectangle of cells in a grid that is turned about the origin.
type box struct {
	image.Rectangle
	cos, sin float64
}

func (b box) toPage(u, v float64) (x, y float64) { return u*b.cos - v*b.sin, u*b.sin + v*b.cos }

func (b box) fromPage(x, y float64) (u, v float64) { return x*b.cos + y*b.sin, y*b.cos - x*b.sin }

// cell returns the page's cell under one of the box's grid.
func (b box) cell(u, v int) image.Point {
	x, y := b.toPage(float64(u)+0.5, float64(v)+0.5)
	return image.Pt(int(math.Floor(x)), int(math.Floor(y)))
}

func (b box) polygon() geometry.Polygon { return geometry.Corners(b.Rectangle).Map(b.toPage) }

// turned returns the same rectangle in a grid that is a quarter turn further.
func (b box) turned() box {
	return box{image.Rect(b.Min.Y, -b.Max.X, b.Max.Y, -b.Min.X), -b.sin, b.cos}
}

func boxAround(cells []image.Point, angle float64) box {
	var b box
	b.sin, b.cos = math.Sincos(angle)
	for _, c := range cells {
		x, y := b.fromPage(float64(c.X)+0.5, float64(c.Y)+0.5)
		u, v := int(math.Floor(x)), int(math.Floor(y))
		b.Rectangle = b.Union(image.Rect(u, v, u+1, v+1))
	}
	return b
}

// slant returns the angle at which most of a rim's sharp cells line up. An upright
// picture is the likelier, so another angle must do clearly better.
func (s *survey) slant(rim []image.Point) (angle float64) {
	const (
		step    = 0.25 // degrees
		upright = 2    // degrees
		clearly = 1.6
	)
	rim = slices.DeleteFunc(slices.Clone(rim), func(c image.Point) bool { return s.slope[c.Y*s.w+c.X] < edgeStep })
	reach, best := s.w+s.h, 0.0
	across, down := make([]float64, 2*reach+1), make([]float64, 2*reach+1)
	for n := range int(90 / step) {
		degrees := float64((n+1)/2*(n%2*2-1)) * step // 0 first, then outwards
		sin, cos := math.Sincos(degrees * math.Pi / 180)
		clear(across)
		clear(down)
		for _, c := range rim {
			x, y := float64(c.X)+0.5, float64(c.Y)+0.5
			across[int(x*cos+y*sin+float64(reach))]++
			down[int(y*cos-x*sin+float64(reach))]++
		}
		score := 0.0
		for i := 1; i < len(across); i++ {
			a, d := across[i-1]+across[i], down[i-1]+down[i]
			score += a*a + d*d
		}
		if math.Abs(degrees) > upright {
			score /= clearly
		}
		if score > best {
			angle, best = degrees*math.Pi/180, score
		}
	}
	return angle
}

// bestPart returns the part of b that holds most of the body and least writing, so
// that a stain or a shadow beside a picture does not draw text into it. It is
// Kadane's search for the rectangle of greatest sum.
func (s *survey) bestPart(b box, body *raster.Bitmap) box {
	const (
		step        = 3 // cells
		writingCost = 6
		paperCost   = 0.05
	)
	columns, rows := (b.Dx()+step-1)/step, (b.Dy()+step-1)/step
	gains := make([]float32, columns*rows)
	for i := range gains {
		switch c := b.cell(min(b.Min.X+i%columns*step+step/2, b.Max.X-1), min(b.Min.Y+i/columns*step+step/2, b.Max.Y-1)); {
		case holds(body, c):
			gains[i] = 1
		case holds(s.writing, c):
			gains[i] = -writingCost
		default:
			gains[i] = -paperCost
		}
	}
	var best image.Rectangle
	var most float32
	sums := make([]float32, columns)
	for top := range rows {
		clear(sums)
		for bottom := top; bottom < rows; bottom++ {
			left, run := 0, float32(0)
			for x, gain := range gains[bottom*columns:][:columns] {
				sums[x] += gain
				if run <= 0 {
					left, run = x, 0
				}
				if run += sums[x]; run > most {
					best, most = image.Rect(left*step, top*step, (x+1)*step, (bottom+1)*step), run
				}
			}
		}
	}
	if most > 0 {
		b.Rectangle = best.Add(b.Min).Intersect(b.Rectangle)
	}
	return b
}

// extendDown goes on while the rows are not paper, or lie between the picture's own
// sides, and halts at writing. A straight edge onto paper is the end, however faint.
// Off the leaf it goes on until a straight edge, and while the tone changes along the
// rows, as a surround's does not.
func (s *survey) extendDown(b box) box {
	const (
		mostWriting = 0.12
		leastTonal  = 0.3
		leastVaried = 0.12
		leastEdge   = 0.5
	)
	share := func(v int, counts func(u, v int) bool) float64 {
		n := 0
		for u := b.Min.X; u < b.Max.X; u++ {
			if counts(u, v) {
				n++
			}
		}
		return float64(n) / float64(b.Dx())
	}
	in := func(mask *raster.Bitmap) func(u, v int) bool {
		return func(u, v int) bool { return holds(mask, b.cell(u, v)) }
	}
	ends := func(u, v int) bool { return s.bounds(b.cell(u, v-edgeReach-1), b.cell(u, v+edgeReach)) }
	steps := func(across, down int) func(u, v int) bool {
		return func(u, v int) bool { return s.step(b.cell(u-across, v-down), b.cell(u+across, v+down)) >= flatStep }
	}
	flanks := func(v int) (n int) {
		for _, side := range [2]struct{ u, out int }{{b.Min.X, -edgeReach - 1}, {b.Max.X - 1, edgeReach + 1}} {
			if s.bounds(b.cell(side.u-side.out, v), b.cell(side.u+side.out, v)) {
				n++
			}
		}
		return n
	}
	onPage := func(u, v int) bool { return b.cell(u, v).In(s.leaf.Bounds()) }
	end, plain := b.Max.Y, 0 // plain counts the rows since end that show nothing of a picture
	for v := b.Max.Y; share(v, onPage) > 0.5; v++ {
		onLeaf := share(v, in(s.leaf)) > 0.5
		tonal := share(v, in(s.tonal)) >= leastTonal ||
			!onLeaf && (share(v, steps(edgeReach, 0)) >= leastVaried || plain == 0 && share(v, steps(0, edgeReach)) < leastEdge)
		if sides := flanks(v); sides < 2 && share(v, in(s.writing)) >= mostWriting && share(v, in(s.tonal)) < leastTonal {
			break // in a tonal row, strokes may be the dots in a halftone's highlights
		} else if !tonal && sides == 0 {
			plain++
		}
		if tonal && plain <= 1 || 2*plain < v-end && (tonal || share(v+1, ends) >= leastEdge || share(v+1, onPage) <= 0.5) {
			end, plain = v+1, 0
		}
	}
	// An edge is crossed from several rows, of which the last lies beyond it.
	if b.Max.Y = end; share(end-1, ends) >= leastEdge && share(end+1, ends) < leastEdge && share(end-1, in(s.tonal)) < leastTonal {
		b.Max.Y = max(end-edgeReach, b.Min.Y+1)
	}
	return b
}

// bounds reports whether the border of a picture may lie between two cells: the ground
// steps, and is nearer to the paper outside.
func (s *survey) bounds(inside, outside image.Point) bool {
	return holds(s.leaf, outside) && s.step(inside, outside) >= edgeStep &&
		s.tint(outside.X, outside.Y) < min(s.tint(inside.X, inside.Y), 2*tonalStep)
}

// sharpShare returns the share of an outline along which the ground steps sharply.
// Where the outline runs off the leaf it counts little.
func (s *survey) sharpShare(outline geometry.Polygon) float64 {
	const (
		sharp   = 0.55 // of the change over three times edgeReach that falls within edgeReach
		offLeaf = 0.3
	)
	steps, all := 0.0, 0.0
	for i, a := range outline {
		b := outline[(i+1)%len(outline)]
		length := math.Hypot(b.X-a.X, b.Y-a.Y)
		dx, dy := (b.X-a.X)/length, (b.Y-a.Y)/length
		for along := 0.5; along < length; along++ {
			at := func(out float64) image.Point {
				return image.Pt(int(math.Floor(a.X+along*dx+out*dy)), int(math.Floor(a.Y+along*dy-out*dx)))
			}
			step := func(reach float64) float32 { return s.step(at(-reach), at(reach)) }
			if !holds(s.leaf, at(2*edgeReach)) {
				all += offLeaf
				continue
			}
			all++
			if near := edgeReach + 0.5; s.bounds(at(-near), at(near)) && step(near) >= sharp*step(3*near) {
				steps++
			}
		}
	}
	return steps / max(all, 1)
}

func (s *survey) fill(outline geometry.Polygon) *raster.Bitmap {
	mask := raster.NewBitmap(s.w, s.h)
	outline.Fill(mask, true)
	return mask
}

// shareOf returns the share of whole that is also set in part.
func shareOf(part, whole *raster.Bitmap) float64 {
	return float64(part.And(whole).Count()) / float64(max(whole.Count(), 1))
}

// cellsOf lists the set cells in reading order.
func cellsOf(mask *raster.Bitmap) (cells []image.Point) {
	for y := range mask.H {
		for i, word := range mask.Row(y) {
			for ; word != 0; word &= word - 1 {
				cells = append(cells, image.Pt(i*64+bits.TrailingZeros64(word), y))
			}
		}
	}
	return cells
}

// convexHull returns the hull of the centres of cells in reading order, by Andrew's
// monotone chain.
func convexHull(cells []image.Point) (hull geometry.Polygon) {
	cells = slices.Clone(cells)
	for range 2 {
		var chain []image.Point
		for _, c := range cells {
			for n := len(chain); n >= 2; n-- {
				if a, b := chain[n-1].Sub(chain[n-2]), c.Sub(chain[n-2]); a.X*b.Y > a.Y*b.X {
					break
				}
				chain = chain[:n-1]
			}
			chain = append(chain, c)
		}
		for _, c := range chain[:len(chain)-1] {
			hull = append(hull, geometry.Point{X: float64(c.X) + 0.5, Y: float64(c.Y) + 0.5})
		}
		slices.Reverse(cells)
	}
	return hull
}

// ovalThrough returns the ellipse, with the axes of b, that fits the corners by least
// squares, or nil if none of about their size does.
func ovalThrough(corners geometry.Polygon, b box) (oval geometry.Polygon) {
	const sides = 48
	bounds := corners.Bounds()
	x0, y0 := float64(bounds.Min.X+bounds.Max.X)/2, float64(bounds.Min.Y+bounds.Max.Y)/2
	// The normal equations of k₀u² + k₁v² + k₂u + k₃v = 1, solved by elimination.
	var m [4][5]float64
	for _, c := range corners {
		u, v := b.fromPage(c.X-x0, c.Y-y0)
		terms := [5]float64{u * u, v * v, u, v, 1}
		for i := range m {
			for j, term := range terms {
				m[i][j] += terms[i] * term
			}
		}
	}
	for i := range m {
		for other := range m {
			for j, factor := 0, m[other][i]/m[i][i]; other != i && j < len(m[i]); j++ {
				m[other][j] -= factor * m[i][j]
			}
		}
	}
	k := func(i int) float64 { return m[i][4] / m[i][i] }
	u0, v0 := -k(2)/k(0)/2, -k(3)/k(1)/2
	level := 1 + k(0)*u0*u0 + k(1)*v0*v0
	across, down := math.Sqrt(level/k(0))+1, math.Sqrt(level/k(1))+1
	if longest := float64(max(bounds.Dx(), bounds.Dy())); !(across < longest && down < longest) { // false for NaN too
		return nil
	}
	for i := range sides {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / sides)
		x, y := b.toPage(u0+across*cos, v0+down*sin)
		oval = append(oval, geometry.Point{X: x0 + x, Y: y0 + y})
	}
	return oval
}
