package session

import (
	"testing"

	"inklift/app/project"
	"inklift/app/recipe"
	"inklift/processing/cleanup"
	"inklift/processing/geometry"
)

func TestRememberedFingerprintsFollowPagesSidesAndTheDocument(t *testing.T) {
	d := project.Document{Settings: recipe.Default(), Pages: []*project.Page{
		{ID: 1}, {ID: 2, Side: geometry.Left}, {ID: 3, Side: geometry.Right}, {ID: 4},
	}}
	tuned := recipe.Default().Set(cleanup.Despeckle, 7)
	var known fingerprints
	for step, d := range []project.Document{d, d.Override(3, tuned), d.ApplyToAll(tuned, recipe.Look), d} {
		known.follow(d)
		for i := range d.Pages {
			if known.of(d, i) != d.Recipe(i).Fingerprint() {
				t.Errorf("step %d: page %d has another's fingerprint", step, i)
			}
		}
	}
}
