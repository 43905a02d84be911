package chain

import (
	"strings"
	"testing"

	"inklift/app/recipe"
	"inklift/testkit/sample"
)

func TestEachSampleGetsOnlyTheDecisionThatItNeeds(t *testing.T) {
	if testing.Short() {
		t.Skip("draws ten whole pages")
	}
	needed := map[sample.Variant]string{sample.Negative: "negative", sample.BlackBed: "bed", sample.Shadow: "shadow"}
	for _, variant := range sample.Variants {
		var taken []string
		for _, decision := range once(t, sample.Draw(variant, 1).Image, recipe.Default()).Decided {
			taken = append(taken, decision.Setting.Key)
		}
		if got := strings.Join(taken, " "); got != needed[variant] {
			t.Errorf("%s: decided %q, want %q", variant, got, needed[variant])
		}
	}
}
