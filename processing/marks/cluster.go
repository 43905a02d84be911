package marks

import (
	"cmp"
	"slices"
)

// sample is a piece's point, and how much it counts.
type sample struct {
	point
	weight float64
}

func weightOf(samples []sample) (sum float64) {
	for _, s := range samples {
		sum += s.weight
	}
	return sum
}

// quantile returns the value on an axis below which that share of the weight lies.
func quantile(samples []sample, axis int, share float64) float32 {
	sorted := slices.SortedStableFunc(slices.Values(samples), func(a, b sample) int { return cmp.Compare(a.point[axis], b.point[axis]) })
	left := share * weightOf(samples)
	for _, s := range sorted {
		if left -= s.weight; left <= 0 {
			return s.point[axis]
		}
	}
	return 0
}

const (
	mostPrototypes = 8
	clusterRadius  = 1.0  // samples this near a prototype need no other
	leastCluster   = 0.04 // of the weight; a smaller cluster is a stray mark
	clusterRounds  = 4
)

// prototypes sums samples up in a few points, by k-means. Each new centre starts
// at the sample that is worst served so far.
func prototypes(samples []sample) []point {
	var centres []point
	var weights []float64
	for len(centres) < mostPrototypes {
		worst, most := -1, 0.0
		for i := range samples {
			_, distance := nearest(centres, &samples[i].point)
			if need := samples[i].weight * float64(min(distance, 9)); distance > clusterRadius*clusterRadius && need > most {
				worst, most = i, need
			}
		}
		if worst < 0 {
			break
		}
		centres = append(centres, samples[worst].point)
		for range clusterRounds {
			weights = recentre(centres, samples)
		}
	}
	var found []point
	for i, centre := range centres {
		if weights[i] >= leastCluster*weightOf(samples) {
			found = append(found, centre)
		}
	}
	return found
}

// recentre moves each centre to the mean of its samples, and returns their weights.
func recentre(centres []point, samples []sample) []float64 {
	sums, weights := make([][axes]float64, len(centres)), make([]float64, len(centres))
	for _, s := range samples {
		i, _ := nearest(centres, &s.point)
		weights[i] += s.weight
		for axis, v := range s.point {
			sums[i][axis] += s.weight * float64(v)
		}
	}
	for i, sum := range sums {
		for axis := range sum {
			if weights[i] > 0 {
				centres[i][axis] = float32(sum[axis] / weights[i])
			}
		}
	}
	return weights
}

// far is beyond any squared distance between points.
const far = 1e9

// nearest returns which of points is nearest to p, and the square of its distance.
func nearest(points []point, p *point) (index int, distance float32) {
	distance = far
	for i := range points {
		if d := p.distance(&points[i]); d < distance {
			index, distance = i, d
		}
	}
	return index, distance
}
