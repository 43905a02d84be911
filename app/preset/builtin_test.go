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

// The pages of each kind are model-labelled, by their look.
func TestBuiltinBeatTheDefaultsOnTheirKind(t *testing.T) {
	var kinds map[string][]string
	text, err := os.ReadFile("testdata/pages.json")
	must(t, err)
	must(t, json.Unmarshal(text, &kinds))
	for _, p := range Builtin() {
		t.Run(p.Name, func(t *testing.T) {
			gain := 0.0
			for _, id := range kinds[p.Name] {
				set, name, _ := strings.Cut(id, "/")
				page := corpus.One(t, set, name)
				on := chain.New(page.Image)
				score := func(r recipe.Recipe) float64 {
					result, err := on.Run(t.Context(), r)
					must(t, err)
					return metric.FMeasure(result.Ink, page.Truth)
				}
				gain += (score(p.Recipe) - score(recipe.Default())) / float64(len(kinds[p.Name]))
			}
			if gain <= 0 {
				t.Errorf("it changes the mean F-measure of %d pages by %.2f", len(kinds[p.Name]), gain)
			}
		})
	}
}
