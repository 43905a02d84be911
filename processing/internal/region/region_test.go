package region

import (
	"context"
	"errors"
	"image"
	"runtime"
	"slices"
	"testing"

	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

// flood labels each pixel by flood fill, with -1 for paper.
func flood(ink *raster.Bitmap, diagonal bool) (labels []int, count int) {
	labels = slices.Repeat([]int{-1}, ink.W*ink.H)
	steps := []image.Point{{1, 0}, {-1, 0}, {0, 1}, {0, -1}}
	if diagonal {
		steps = append(steps, image.Pt(1, 1), image.Pt(1, -1), image.Pt(-1, 1), image.Pt(-1, -1))
	}
	var fill func(p image.Point) bool
	fill = func(p image.Point) bool {
		if !p.In(ink.Bounds()) || !ink.At(p.X, p.Y) || labels[p.Y*ink.W+p.X] >= 0 {
			return false
		}
		labels[p.Y*ink.W+p.X] = count
		for _, step := range steps {
			fill(p.Add(step))
		}
		return true
	}
	for i := range labels {
		if fill(image.Pt(i%ink.W, i/ink.W)) {
			count++
		}
	}
	return labels, count
}

func checkSet(t *testing.T, set *Set, ink *raster.Bitmap, diagonal bool) {
	t.Helper()
	labels, count := flood(ink, diagonal)
	if set.Len() != count {
		t.Fatalf("%d components, want %d", set.Len(), count)
	}
	other, even := corpus.Noise(9, ink.W, ink.H).Threshold(150), raster.NewBitmap(ink.W, ink.H)
	boxes, areas, overlap := make([]image.Rectangle, count), make([]int, count), make([]int32, count)
	for i, label := range labels {
		if x, y := i%ink.W, i/ink.W; label >= 0 {
			boxes[label] = boxes[label].Union(image.Rect(x, y, x+1, y+1))
			areas[label]++
			even.Set(x, y, label%2 == 0)
			if other.At(x, y) {
				overlap[label]++
			}
		}
	}
	for i := range count {
		if set.Box(i) != boxes[i] || set.Area(i) != areas[i] {
			t.Fatalf("component %d: %v of %d, want %v of %d", i, set.Box(i), set.Area(i), boxes[i], areas[i])
		}
	}
	if !slices.Equal(set.Overlap(other), overlap) {
		t.Error("Overlap is wrong")
	}
	if !set.Keep(func(i int) bool { return i%2 == 0 }).Equal(even) {
		t.Error("Keep is wrong")
	}
	painted := slices.Repeat([]int{-1}, len(labels))
	for run := range set.Runs() {
		for x := run.From; x < run.To; x++ {
			painted[run.Y*ink.W+x] = run.Component
		}
	}
	if !slices.Equal(painted, labels) {
		t.Error("Runs is wrong")
	}
	visited := raster.NewBitmap(ink.W, ink.H)
	set.EachPixel(other, func(component, x, y int) { visited.Set(x, y, component == labels[y*ink.W+x]) })
	if !visited.Equal(ink.And(other)) {
		t.Error("EachPixel is wrong")
	}
}

func TestLabelsMatchFloodFill(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	for _, size := range []image.Point{{0, 0}, {1, 1}, {1, 200}, {64, 3}, {128, 40}, {197, 270}} {
		for _, density := range []int{-1, 30, 105, 150, 250, 255} {
			ink := corpus.Noise(uint64(density+1), size.X, size.Y).Threshold(density)
			for diagonal, find := range map[bool]func(context.Context, *raster.Bitmap) (*Set, error){true: Label, false: Label4} {
				set, err := find(t.Context(), ink)
				if err != nil {
					t.Fatal(err)
				}
				checkSet(t, set, ink, diagonal)
			}
		}
	}
}

func TestTouching(t *testing.T) {
	want, seeds := raster.NewBitmap(100, 10), raster.NewBitmap(100, 10)
	want.Fill(image.Rect(50, 2, 90, 5), true)
	ink := want.Clone()
	ink.Fill(image.Rect(0, 0, 10, 10), true)
	seeds.Set(89, 4, true)
	seeds.Set(10, 5, true) // beside the other component, not in it
	if got, err := Touching(t.Context(), ink, seeds); err != nil || !got.Equal(want) {
		t.Errorf("wrong components, error %v", err)
	}

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Touching(ctx, ink, seeds); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: got %v", err)
	}
}

func BenchmarkLabelNoise(b *testing.B) {
	ink := corpus.Noise(1, 2480, 3508).Threshold(110)
	b.ReportAllocs()
	for b.Loop() {
		if _, err := Label(b.Context(), ink); err != nil {
			b.Fatal(err)
		}
	}
}
