package threshold

import (
	"context"

	"inklift/processing/method"
	"inklift/processing/raster"
	"inklift/processing/setting"
)

var globalLevel = &setting.Setting{
	Key: "threshold", Label: "Threshold", Help: "Higher keeps fainter ink, and more stains.",
	Kind: setting.Whole, Min: 0, Max: 255, Default: 128, Auto: true,
	Grid:   []float64{64, 80, 96, 112, 128, 144, 160, 176, 192, 208},
	Useful: setting.Span{Min: 60, Max: 220},
}

var histogramStage = method.Stage{
	Name: "histogram", Title: "Histogram",
	Help: "How many pixels have each shade of grey; drag the line to choose where ink ends and paper begins.",
}

// global completes a method that uses one threshold for the whole page. For a
// flat histogram, choose returns -1.
func global(m method.Method, choose func(*raster.Histogram) int) *method.Method {
	m.Settings, m.Stages = []*setting.Setting{globalLevel}, []method.Stage{histogramStage}
	return define(m, func(_ context.Context, j job) (*raster.Bitmap, error) {
		h := j.histogram()
		estimate := choose(h)
		level := int(j.auto(globalLevel, float64(estimate)))
		j.result.Facts = []method.Fact{{Name: "threshold", Value: float64(level)}}
		j.result.Views[histogramStage.Name] = func(context.Context) (method.View, error) {
			chart := &method.Chart{Bars: make([]float64, len(h)), Axis: "Grey level", Marker: float64(level), Setting: globalLevel}
			for i, count := range h {
				chart.Bars[i] = float64(count)
			}
			return method.View{Chart: chart}, nil
		}
		if estimate < 0 && !j.Values.Has(globalLevel) {
			return j.Gray.Threshold(-1), nil // even a black page is paper when it is flat
		}
		return j.Gray.Threshold(level), nil
	})
}
