package preset

import (
	"encoding/json"
	"os"
	"strings"
	"testing"

	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/processing/metric"
	"inklift/testkit/corpus"
)

// The pages of each kind are model-labelled, by their look. A preset trades
// recall against precision, so it is held to the one that its help promises.
func TestBuiltinKeepTheirPromiseOnTheirKind(t *testing.T) {
	const (
		pagesAKind = 3
		mostLoss   = 3 // points of F-measure
	)
	var kinds map[string][]string
	text, err := os.ReadFile("testdata/pages.json")
	must(t, err)
	must(t, json.Unmarshal(text, &kinds))
	for _, p := range Builtin() {
		t.Run(p.Name, func(t *testing.T) {
			var promised, fm float64
			for _, id := range kinds[p.Name][:pagesAKind] {
				set, name, _ := strings.Cut(id, "/")
				page := corpus.One(t, set, name)
				on := chain.New(page.Image)
				for sign, r := range map[float64]recipe.Recipe{1: p.Recipe, -1: recipe.Default()} {
					result, err := on.Run(t.Context(), r)
					must(t, err)
					of := result.Ink // which makes the share below the precision
					if p.Name == "Faint handwriting" || p.Name == "Print" {
						of = page.Truth
					}
					promised += sign * float64(result.Ink.And(page.Truth).Count()) / float64(of.Count())
					fm += sign * metric.FMeasure(result.Ink, page.Truth) / pagesAKind
				}
			}
			if promised <= 0 || fm < -mostLoss {
				t.Errorf("it changes what it promises by %.4f, and the mean F-measure by %.2f", promised, fm)
			}
		})
	}
}
