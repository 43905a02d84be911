package main

import (
	"slices"
	"testing"

	"inklift/app/recipe"
	"inklift/app/review"
	"inklift/testkit/corpus"
)

func TestShortfallsAreNotRoundedAway(t *testing.T) {
	var r report
	r.reach("Met", 92, "the aim", 92)
	r.reach("Missed", 91.96, "the aim", 92)
	if want := []string{"Missed: 91.96, which is 0.04 below the aim (92.00)."}; !slices.Equal(r.shortfalls, want) {
		t.Errorf("got %q, want %q", r.shortfalls, want)
	}
}

func TestContest(t *testing.T) {
	got := contest{defaults: []float64{80, 90, 90, 92}, challenger: []float64{90, 88, 90, 92}}.cells()
	if want := []string{"88.0", "90.0", "+2.0", "1", "1", "2.0"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestDoubtsAreCountedByScore(t *testing.T) {
	var r report
	var pages []reviewed
	for i := range 10 {
		pages = append(pages, reviewed{review.Measures{Ink: 0.1, Stroke: 4}, float64(72 + 3*i)})
	}
	for _, i := range []int{1, 2, 6} {
		pages[i].Disagreement = 1
	}
	if got, want := r.flags("x", pages), []string{"x", "2 of 3", "1 of 4", "0 of 3"}; !slices.Equal(got, want) || len(r.shortfalls) != 1 {
		t.Errorf("got %q with shortfalls %q, want %q and one", got, r.shortfalls, want)
	}
}

// On these pages the scripted Drop box holds good writing, which tempts it to take more.
func TestCarelessExamplesSpareGoodPages(t *testing.T) {
	for tempting, name := range map[string][2]string{
		"hairlines": {"2011", "H04"}, "blots in the writing": {"monk-cuper", "H07"}, "underlines": {"monk-cuper", "H22"},
		"washed-out words": {"2012", "H02"}, "a line in paler ink": {"2016", "H07"},
	} {
		score, err := correct(t.Context(), corpus.One(t, name[0], name[1]), recipe.Default())
		if err != nil || score.after < score.before-mostLoss {
			t.Errorf("%s: from %.1f to %.1f; %v", tempting, score.before, score.after, err)
		}
	}
}
