package marks

import (
	"slices"

	"inklift/internal/parallel"
)

// Squared distances from a prototype within which a piece follows it.
const (
	reachAgainst = 1.75 * 1.75 // where that overrules the network
	reachAlong   = 5 * 5       // where the network agrees
)

const (
	weightAgainst   = 6   // the weight of a step that speaks against the lesson
	oddsLimit       = 3.0 // steps; beyond it, surer means no more
	asideKind       = 0.2 // the weight of all else, for a piece of a prototype's telling colour or line
	neighbourWeight = 0.5 // the most that a neighbour's label counts beside a piece's own
)

// classify says for each piece whether it is to be kept, and whether dropped.
func (s *Segmentation) classify(lessons []lesson) (kept, dropped []bool) {
	kept, dropped = make([]bool, len(s.pieces)), make([]bool, len(s.pieces))
	parallel.Rows(len(s.pieces), func(from, to int) {
		for i := from; i < to; i++ {
			p := &s.pieces[i].point
			var toKeep, toDrop float32 = far, far
			for _, l := range lessons {
				if l.keep && s.pieces[i].shows {
					toKeep = min(toKeep, s.match(l, p))
				} else if !l.keep && !s.firm(p) {
					toDrop = min(toDrop, s.match(l, p))
				}
			}
			kept[i] = toKeep < far && (toKeep <= toDrop || toKeep <= reachAgainst && p[odds] > sure)
			dropped[i] = toDrop < far && !kept[i]
		}
	})
	kept, dropped = s.vote(kept), s.vote(dropped)
	for i := range dropped {
		dropped[i] = dropped[i] && !kept[i] && !s.firm(&s.pieces[i].point)
	}
	return kept, dropped
}

// match returns the squared distance from a piece to the marks that a lesson is
// about, or far if the lesson does not cover it.
func (s *Segmentation) match(l lesson, p *point) float32 {
	best := float32(far)
	for i := range l.like {
		best = min(best, s.difference(p, &l.like[i], l.keep))
	}
	if best > reachAlong || best > reachAgainst && (p[odds] > 0) != l.keep {
		return far
	}
	if _, unlike := nearest(l.unlike, p); unlike <= best {
		return far
	}
	return best
}

// difference is the squared distance from a piece to a prototype, but for two things.
// Odds count only where they speak against the lesson, and then the more. And a stamp is
// known by its colour and a rule by its line, however much they vary otherwise.
func (s *Segmentation) difference(p, prototype *point, keep bool) float32 {
	q := *prototype
	against := min(max(p[odds], -oddsLimit), oddsLimit) - min(max(q[odds], -oddsLimit), oddsLimit)
	var broader float32
	if keep {
		// Among what the network rejects, stains and edges are the less likely and the broader.
		if against = min(q[odds], oddsLimit) - min(p[odds], oddsLimit); p[odds] < 0 {
			broader = max(p[width]-q[width], 0)
		}
	}
	against, q[odds] = max(against, 0), p[odds]
	if q[straight] > ruled && p[straight] > ruled {
		q[straight] = p[straight]
		return asideKind * p.distance(&q)
	}
	if s.vivid(&q) && s.vivid(p) {
		q[straight] = max(q[straight], p[straight]) // a stamp's frame goes with its letters
		return asideKind * p.distance(&q)
	}
	return p.distance(&q) + weightAgainst*(against*against+broader*broader)
}

// vote lets pieces that touch sway each other, the more the more alike they are,
// so that a stroke is kept or dropped in one piece.
func (s *Segmentation) vote(chosen []bool) []bool {
	if !slices.Contains(chosen, true) {
		return chosen
	}
	label := func(i int32) float32 {
		if chosen[i] {
			return float32(max(s.pieces[i].body, 1))
		}
		return -float32(max(s.pieces[i].body, 1))
	}
	sums := make([]float32, len(chosen))
	for _, joint := range s.joints {
		weight := neighbourWeight / (1 + s.pieces[joint[0]].distance(&s.pieces[joint[1]].point)/4)
		sums[joint[0]] += weight * label(joint[1])
		sums[joint[1]] += weight * label(joint[0])
	}
	smoothed := make([]bool, len(chosen))
	for i, sum := range sums {
		smoothed[i] = sum+label(int32(i)) > 0
	}
	return smoothed
}
