package threshold

import (
	"math"
	"testing"

	"inklift/internal/corpus"
	"inklift/processing/method"
	"inklift/processing/metric"
	"inklift/processing/setting"
)

// The page is the one of Table 1 in Rani, Kaur and Josan's comparison.
func TestReferenceFigures(t *testing.T) {
	page := corpus.One(t, "2009", "H04")
	for _, c := range []struct {
		method *method.Method
		values setting.Values
		fm     float64
		level  float64 // of a global method
	}{
		{otsu, nil, 40.56, 152},
		{kittler, nil, 30.00, 179},
		{kapur, nil, 76.32, 91},
		{brink, nil, 47.51, 137},
		{ridler, nil, 41.05, 151},
		{niblack, setting.Values{"window": 15, "k": -0.2}, 31.55, 0},
		{sauvola, setting.Values{"window": 31, "k": 0.5, "r": 128}, 83.73, 0},
		{sauvola, setting.Values{"window": 15, "k": 0.2}, 88.55, 0},
		{nick, setting.Values{"window": 15, "k": -0.2}, 84.25, 0},
	} {
		result := run(t, c.method, page.Gray, c.values)
		fm, level := metric.FMeasure(result.Ink, page.Truth), result.Estimates["threshold"]
		if math.Abs(fm-c.fm) > 0.005 || level != c.level {
			t.Errorf("%s %v: F-measure %.3f at level %v, want %.2f at %v", c.method.Name, c.values, fm, level, c.fm, c.level)
		}
	}
}
