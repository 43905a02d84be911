package tune

import (
	"image"
	"testing"

	"inklift/processing/marks"
	"inklift/processing/metric"
)

func TestAPartFollowsWhatTheExamplesOfThePageTaught(t *testing.T) {
	scan, truth := written(480, 320)
	e := example(scan, truth, image.Rect(300, 160, 460, 300))
	e.Base = e.Base.WithMethod(methods(t, "otsu")[0]).WithExample(marks.Example{Keep: true, Box: image.Rect(0, 0, 100, 70)})
	p, err := newPage(t.Context(), e)
	if err != nil {
		t.Fatal(err)
	}
	part := p.around(e.Area)
	adapted := part.adapt(e.Base)
	if len(adapted.Examples) != 1 || adapted.IsTrained() || len(p.start(e.Base.Method).Examples) > 0 {
		t.Fatalf("the part gets %s", adapted.Text())
	}
	if score := metric.FMeasure(inkOf(t, Example{Master: part.picture}, adapted), inkOf(t, e, e.Base).Crop(e.Area)); score < 97 {
		t.Errorf("the part agrees with the page to %.1f", score)
	}
}
