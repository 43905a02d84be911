package marks

import (
	"context"
	"slices"

	"inklift/processing/raster"
)

// Follow works out what the examples make of a method's ink, which must have the
// size of the segmented page. Their order does not matter.
func (s *Segmentation) Follow(ctx context.Context, ink *raster.Bitmap, examples []Example) (*Outcome, error) {
	findings, lessons, inked := make([]Finding, len(examples)), make([]lesson, len(examples)), s.count(ink)
	portions := make([][]portion, len(examples))
	seen := shown{ink: ink}
	learn := func(keep bool, from func([]portion, []int32) (lesson, Trouble)) {
		for i, e := range examples {
			if e.Keep != keep {
				continue
			}
			if findings[i].Learned = e.Learned; !e.Box.Empty() {
				portions[i], findings[i].Area = s.covered(e, seen)
				lessons[i], findings[i].Trouble = from(portions[i], inked)
				findings[i].Learned = lessons[i].stored()
			}
			lessons[i] = lessonOf(keep, findings[i].Learned) // as rounded, so that it is the same when carried
		}
	}
	learn(true, s.learnKeep)
	if slices.ContainsFunc(examples, func(e Example) bool { return e.Keep }) && slices.ContainsFunc(examples, func(e Example) bool { return !e.Keep }) {
		seen.kept, _ = s.classify(lessons) // what was just kept can be dropped too
	}
	learn(false, s.learnDrop)
	for _, i := range s.contradicted(examples, portions, findings) {
		lessons[i], findings[i].Learned, findings[i].Trouble = lesson{}, nil, Contradicted
	}

	kept, dropped := s.classify(lessons)
	boxed := map[bool][]portion{} // by whether they are to be kept
	for i, e := range examples {
		boxed[e.Keep] = append(boxed[e.Keep], portions[i]...)
	}
	s.leaveSpots(kept, boxed[true])
	s.extendStrokes(kept, dropped, inked)
	s.spareAttached(dropped, inked, boxed[false])
	for i, e := range examples {
		if !e.Keep && !e.Box.Empty() && findings[i].Trouble == NoTrouble && !dropsSome(portions[i], dropped) {
			findings[i].Trouble = LikeWriting
		}
	}
	toKeep, toDrop := s.parts(kept, dropped, inked)
	return &Outcome{s.paint(toKeep), s.paint(toDrop), findings}, ctx.Err()
}

// parts says how much of each piece is kept, and dropped. One of which the method has
// four fifths keeps its outline, so that an example does not make the writing bolder.
func (s *Segmentation) parts(kept, dropped []bool, inked []int32) (toKeep, toDrop []part) {
	toKeep, toDrop = make([]part, len(kept)), make([]part, len(kept))
	for i := range kept {
		switch {
		case dropped[i]:
			toDrop[i] = allOfIt
		case kept[i] && 5*inked[i] < 4*s.pieces[i].body:
			toKeep[i] = itsBody
		case kept[i]:
			toKeep[i] = itsMiddle
		}
	}
	return toKeep, toDrop
}

// dropsSome reports whether more than a trace of an example's own ink goes.
func dropsSome(portions []portion, dropped []bool) bool {
	all, gone := 0, 0
	for _, in := range portions {
		if all += in.ink; dropped[in.piece] {
			gone += in.ink
		}
	}
	return 20*gone > all
}
