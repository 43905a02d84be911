// Package note holds what Inklift has to say about a page: its decisions, doubts and
// advice. They are values until String puts them in words.
package note

import (
	"fmt"
	"image"
	"strings"
)

// Kind names a note in files, and never changes. One that is not listed in kinds.go is
// its own wording, which is how files of formats 1 and 2 hold it. The zero value says nothing.
type Kind string

// Note is one thing to say, with its figures.
type Note struct {
	Kind   Kind            `json:"kind"`
	Figure float64         `json:"figure,omitempty"` // a percentage or a resolution
	Place  image.Rectangle `json:"place,omitzero"`   // on the master; empty if it concerns the whole page
	Keep   bool            `json:"keep,omitempty"`   // the example that it is about is a Keep, not a Drop
}

var wordings = map[Kind]string{}

func define(kind Kind, wording string) Kind {
	wordings[kind] = wording
	return kind
}

// String returns the note in words. A decision is a phrase, and the rest are sentences.
func (n Note) String() string {
	wording, known := wordings[n.Kind]
	if !known {
		return string(n.Kind)
	}
	example := "Drop"
	if n.Keep {
		example = "Keep"
	}
	example = fmt.Sprintf("The %s example at %d,%d", example, n.Place.Min.X, n.Place.Min.Y)
	return strings.NewReplacer("{figure}", fmt.Sprintf("%.0f", n.Figure), "{example}", example).Replace(wording)
}

// Sentence is String with a full stop.
func (n Note) Sentence() string { return strings.TrimSuffix(n.String(), ".") + "." }

// Sentences returns the Sentence of each note.
func Sentences(notes []Note) (sentences []string) {
	for _, n := range notes {
		sentences = append(sentences, n.Sentence())
	}
	return sentences
}
