// Package review finds the pages that need a look, without ground truth. Each
// page is measured once, and doubts come from comparing the measures.
package review

import (
	"context"
	"errors"
	"math"

	"inklift/app/chain"
	"inklift/internal/guard"
	"inklift/processing"
	"inklift/processing/cleanup"
	"inklift/processing/method"
	"inklift/processing/metric"
	"inklift/processing/raster"
)

// Measures is what Doubts needs to know of a page. Project files store it.
type Measures struct {
	Ink          float64  `json:"ink"`                 // share of the page that is ink
	Stroke       float64  `json:"stroke"`              // mean width of the strokes, in pixels
	Disagreement float64  `json:"disagreement"`        // with other methods: 0 for the same ink, 1 for none in common
	Doubt        float64  `json:"doubt,omitempty"`     // share of the ink that the method is unsure of
	Decisions    []string `json:"decisions,omitempty"` // the automatic ones that fired, in words
	Hint         string   `json:"hint,omitempty"`      // the method's own advice
	Blank        bool     `json:"blank,omitempty"`
}

// Measure looks at an exact result, not a draft.
func Measure(ctx context.Context, result *chain.Result) (m Measures, err error) {
	defer guard.Catch(&err)
	if result.Draft {
		return m, errors.New("a draft cannot be measured; wait for the exact page")
	}
	for _, decision := range result.Decided {
		m.Decisions = append(m.Decisions, decision.Note)
	}
	ink := result.Ink
	m.Ink, m.Stroke = brief(float64(ink.Count())/float64(ink.W*ink.H)), brief(metric.StrokeWidth(ink))
	if m.Blank = result.Blank; m.Blank {
		return m, ctx.Err()
	}
	m.Doubt, m.Hint = brief(result.Doubt), result.Hint
	apart, err := disagreement(ctx, result)
	m.Disagreement = brief(apart)
	return m, err
}

// witnesses names quick methods that fail on different pages: Su's goes by the
// edges of strokes, and Otsu's by tone. None vouches for a method of its own kind.
func witnesses(m *method.Method) []string {
	switch {
	case m.Name == "su":
		return []string{"isauvola", "otsu"}
	case m.Group == method.Clean:
		return []string{"su"}
	}
	return []string{"su", "otsu"}
}

// disagreement is the distance to the witness that agrees best.
func disagreement(ctx context.Context, result *chain.Result) (float64, error) {
	r, settled := result.Recipe, corrected(result)
	ink, least := result.Ink.AndNot(settled), 1.0
	for _, name := range witnesses(r.Method) {
		witness, err := processing.Find(name)
		if err != nil {
			return 0, err
		}
		found, err := witness.Run(ctx, &method.Input{Gray: result.Filtered})
		if err != nil {
			return 0, err
		}
		opinion := found.Ink
		if !r.Raw {
			if opinion, _, err = cleanup.Finish(ctx, opinion, nil, r.Values); err != nil {
				return 0, err
			}
		}
		least = min(least, 1-metric.FMeasure(ink, opinion.AndNot(settled))/100)
	}
	return least, nil
}

// corrected returns the pixels that the user has settled with zones and brushes.
func corrected(result *chain.Result) *raster.Bitmap {
	settled := raster.NewBitmap(result.Ink.W, result.Ink.H)
	for _, zone := range result.Recipe.Zones {
		settled.Fill(result.Placement.RectToPage(zone.Area), true)
	}
	for _, stroke := range result.Recipe.Strokes {
		stroke.Ink = true
		chain.Paint(settled, stroke, result.Placement.ToPage)
	}
	return settled
}

// brief keeps project files short.
func brief(v float64) float64 { return math.Round(v*1e5) / 1e5 }
