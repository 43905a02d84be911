package region

import (
	"context"
	"runtime"

	"inklift/internal/parallel"
)

// totals is where one band of rows adds up a value for each component. The components
// that begin in the band are its own; those that enter from above are kept apart.
type totals[T any] struct {
	all      []T
	firstOwn int32
	entering map[int32]*T
}

func (t *totals[T]) of(component int32) *T {
	if component >= t.firstOwn {
		return &t.all[component]
	}
	return t.ofEntering(component)
}

func (t *totals[T]) ofEntering(component int32) *T {
	total := t.entering[component]
	if total == nil {
		total = new(T)
		t.entering[component] = total
	}
	return total
}

// gather returns a total for each component, from bands of rows that are added up side
// by side. join adds the total of a band to that of the bands above it.
func gather[T any](s *Set, add func(from, to int, into *totals[T]), join func(total *T, part T)) []T {
	const leastRows = 64
	all, height := make([]T, s.count), s.ink.H
	bands := make([]totals[T], min((height+leastRows-1)/leastRows, runtime.GOMAXPROCS(0)))
	_ = parallel.Each(context.Background(), len(bands), func(i int) { // a background context never ends
		from, to := i*height/len(bands), (i+1)*height/len(bands)
		bands[i] = totals[T]{all, s.begun[from], map[int32]*T{}}
		add(from, to, &bands[i])
	})
	for _, band := range bands {
		for component, part := range band.entering {
			join(&all[component], *part)
		}
	}
	return all
}
