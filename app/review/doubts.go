package review

import "inklift/processing/note"

// The limits of the Measures, above which a page needs a look.
const (
	mostMissing      = 6
	mostUndecided    = 25
	mostDropped      = 130
	mostOnBlank      = 10 // of Dropped
	mostDoubt        = 0.11
	mostDisagreement = 0.10
)

// usualPages is how many pages must share a decision, and be most of their
// collection, for it to be no surprise: a whole film is negative.
const usualPages = 3

// Doubts returns for each page the reasons why it needs a look, or none. The pages
// are one collection; nil stands for one not yet measured.
func Doubts(pages []*Measures) [][]note.Note {
	measured, decided := 0, map[note.Kind]int{}
	for _, m := range pages {
		if m != nil {
			measured++
			for _, decision := range m.Decisions {
				decided[decision]++
			}
		}
	}
	doubts := make([][]note.Note, len(pages))
	for i, m := range pages {
		if m == nil {
			continue
		}
		doubts[i] = m.doubts()
		for _, decision := range m.Decisions {
			if count := decided[decision]; count < usualPages || 2*count <= measured {
				doubts[i] = append(doubts[i], note.Note{Kind: decision})
			}
		}
	}
	return doubts
}

// doubts returns the reasons that need no other page, the gravest first.
func (m *Measures) doubts() (doubts []note.Note) {
	add := func(holds bool, n note.Note) {
		if holds {
			doubts = append(doubts, n)
		}
	}
	switch {
	case m.Blank && m.Dropped <= mostOnBlank:
		return nil
	case m.Blank:
		add(true, note.Note{Kind: note.MarksOnBlank, Place: m.DroppedAt})
	case m.Ink == 0 && !m.Pictures:
		add(true, note.Note{Kind: note.White, Place: m.DroppedAt})
	case m.Missing > mostMissing:
		add(true, note.Note{Kind: note.Missing, Place: m.MissingAt})
	default:
		add(m.Dropped > mostDropped, note.Note{Kind: note.Dropped, Place: m.DroppedAt})
	}
	add(m.Undecided > mostUndecided && !m.Blank, note.Note{Kind: note.Undecided, Place: m.UndecidedAt})
	add(m.Doubt > mostDoubt && !m.Blank, note.Note{Kind: note.UnsureInk, Figure: 100 * min(m.Doubt, 1), Place: m.DoubtAt})
	add(m.Disagreement > mostDisagreement, note.Note{Kind: note.UnlikelyInk, Figure: 100 * m.Disagreement, Place: m.DisagreementAt})
	add(!m.SurroundAt.Empty(), note.Note{Kind: note.UnsureSurround, Place: m.SurroundAt})
	add(m.UnsureCurve, note.Note{Kind: note.UnsureCurve})
	add(m.LeafMissed, note.Note{Kind: note.LeafMissed})
	add(!m.PictureAt.Empty(), note.Note{Kind: note.UnsurePicture, Place: m.PictureAt})
	add(m.Hint != "", note.Note{Kind: m.Hint})
	return append(doubts, m.Examples...)
}
