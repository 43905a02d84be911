package unet

// stream is the output of one layer. It computes a row when that is asked for
// and keeps only the latest few, so a pass over a tile stays in the cache.
// Outside the wanted patches it is zero, as it is outside the picture.
type stream struct {
	layout
	channels int
	together int // rows that are computed at once: 1 or 2
	compute  computation

	slots []slot  // row y is kept in slot y%len(slots)
	blank []int16 // the rows above and below the picture
}

// layout says which points of a tile are wanted at one size.
type layout struct {
	rows    [][]span // of patches
	columns int      // of patches
	side    int      // points to a patch
	upward  bool     // the rows are asked for from the bottom
}

// inTurn returns which of some neighbouring rows comes ith.
func (l layout) inTurn(i, rows int) int {
	if l.upward {
		return rows - 1 - i
	}
	return i
}

// span is a run of patches in one row.
type span struct{ from, to int }

// computation writes points of row y, and of the next if they go together, from point x on.
type computation func(dst [2][]int16, x, y, points int)

type slot struct {
	y      int
	values []int16
}

func newStream(l layout, channels, together int, compute computation) *stream {
	s := &stream{layout: l, channels: channels, together: together, compute: compute}
	// A blank point on the left, and on the right enough of them for a halving
	// layer's last group.
	s.blank = make([]int16, (1+l.columns*l.side+2*wideGroup)*channels)
	s.keep(2 + 2*together) // the four rows under a tile, and those that come with the outer two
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
	if y < 0 || y >= len(s.rows)*s.side || len(s.rows[y/s.side]) == 0 {
		return s.blank
	}
	kept := &s.slots[y%len(s.slots)]
	if kept.y != y {
		s.fill(y - y%s.together)
	}
	return kept.values
}

// fill computes the rows that go together with first.
func (s *stream) fill(first int) {
	var rows [2][]int16
	for i := range s.together {
		kept := &s.slots[(first+i)%len(s.slots)]
		kept.y, rows[i] = first+i, kept.values[s.channels:]
	}
	done := 0
	for _, run := range s.rows[first/s.side] {
		x, end := run.from*s.side, run.to*s.side
		var dst [2][]int16
		for i, row := range rows[:s.together] {
			clear(row[done*s.channels : x*s.channels])
			dst[i] = row[x*s.channels:]
		}
		s.compute(dst, x, first, end-x)
		done = end
	}
	for _, row := range rows[:s.together] {
		clear(row[done*s.channels:])
	}
}

// from returns row y from point x.
func (s *stream) from(x, y int) []int16 { return s.padded(y)[(1+x)*s.channels:] }

// gather fills rows with those from y downwards, from point x.
func (s *stream) gather(rows [][]int16, x, y int) {
	for i := range rows {
		down := s.inTurn(i, len(rows))
		rows[down] = s.from(x, y+down)
	}
}

// through returns the result of a layer.
func (s *stream) through(l *layer) *stream {
	if l.tiled != nil && chosen != portable {
		room := newTileRoom(l)
		return newStream(s.layout, l.outputs, 2, func(dst [2][]int16, x, y, points int) {
			var rows [4][]int16
			s.gather(rows[:], x-1, y-1)
			l.applyTiled(dst[0], dst[1], rows, points, room)
		})
	}
	reach := (l.size - 1) / 2
	return newStream(layout{s.rows, s.columns, s.side / l.step, s.upward}, l.outputs, 1, func(dst [2][]int16, x, y, points int) {
		var rows [3][]int16
		s.gather(rows[:l.size], x*l.step-reach, y*l.step-reach)
		l.apply(dst[0], &rows, points)
	})
}

// plus returns the sum with a stream of half the size.
func (s *stream) plus(context *stream) *stream {
	return newStream(s.layout, s.channels, 1, func(dst [2][]int16, x, y, points int) {
		coarse := context.from(x/2, y/2) // first, because it moves s onwards
		merge(dst[0][:points*s.channels], s.from(x, y), coarse, s.channels)
	})
}
