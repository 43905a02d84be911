package unet

// stream is the output of one layer. It computes a row when that is asked for
// and keeps only the latest few, so a pass down a tile stays in the cache.
type stream struct {
	w, h, channels int
	compute        func(dst []int16, y int)

	slots []slot  // row y is kept in slot y%len(slots)
	blank []int16 // the rows above and below the picture
}

type slot struct {
	y      int
	values []int16
}

func newStream(w, h, channels int, compute func(dst []int16, y int)) *stream {
	s := &stream{w: w, h: h, channels: channels, compute: compute}
	// A blank point on the left, and on the right enough of them for a halving
	// layer's last group.
	s.blank = make([]int16, (1+w+2*wideGroup)*channels)
	s.keep(3)
	return s
}

// keep makes room for that many neighbouring rows.
func (s *stream) keep(rows int) {
	for len(s.slots) < rows {
		s.slots = append(s.slots, slot{y: -1, values: make([]int16, len(s.blank))})
	}
}

// padded returns row y from the blank point on its left.
func (s *stream) padded(y int) []int16 {
	if y < 0 || y >= s.h {
		return s.blank
	}
	kept := &s.slots[y%len(s.slots)]
	if kept.y != y {
		s.compute(kept.values[s.channels:], y)
		clear(kept.values[(1+s.w)*s.channels:])
		kept.y = y
	}
	return kept.values
}

// points returns row y from its first point.
func (s *stream) points(y int) []int16 { return s.padded(y)[s.channels:] }

// through returns the result of a layer.
func (s *stream) through(l *layer) *stream {
	w, reach := s.w/l.step, (l.size-1)/2
	return newStream(w, s.h/l.step, l.outputs, func(dst []int16, y int) {
		var rows [3][]int16
		for i := range l.size {
			rows[i] = s.padded(y*l.step - reach + i)[(1-reach)*s.channels:]
		}
		l.apply(dst, &rows, w)
	})
}

// plus returns the sum with a stream of half the size.
func (s *stream) plus(context *stream) *stream {
	return newStream(s.w, s.h, s.channels, func(dst []int16, y int) {
		coarse := context.points(y / 2) // first, because it moves s onwards
		merge(dst[:s.w*s.channels], s.points(y), coarse, s.channels)
	})
}
