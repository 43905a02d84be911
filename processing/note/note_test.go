package note

import (
	"image"
	"testing"
)

func TestNotesBecomeSentences(t *testing.T) {
	for want, n := range map[string]Note{
		"Turned a negative.": {Kind: Negative},
		"12% of the ink looks like stains, grain or show-through.":  {Kind: UnlikelyInk, Figure: 12.4},
		"The Keep example at 3,4 holds no marks, so it is ignored.": {Kind: NothingToKeep, Keep: true, Place: image.Rect(3, 4, 9, 9)},
		"As an old file has it.":                                    {Kind: "As an old file has it."},
	} {
		if got := n.Sentence(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
