package dialogs

import (
	"fmt"
	"strconv"
	"strings"

	"fyne.io/fyne/v2/container"

	"inklift/ui/internal/kit"
	"inklift/ui/internal/modal"
	"inklift/ui/internal/phrase"
	"inklift/ui/internal/session"
)

// Order rearranges pages: those that are selected if there are several, and else all.
type Order struct {
	Host  *modal.Host
	Pages *session.Pages
}

func (d Order) scope() session.Scope {
	if len(d.Pages.In(session.SelectedPages)) > 1 {
		return session.SelectedPages
	}
	return session.AllPages
}

// Subject names the pages that would be rearranged.
func (d Order) Subject() string {
	if d.scope() == session.SelectedPages {
		return "the selected pages"
	}
	return "all pages"
}

// Sort puts the pages in the natural order of their names.
func (d Order) Sort() {
	d.Pages.Sort(d.scope())
	d.Host.Flash("Sorted " + d.Subject() + " by name.")
}

// Reverse puts the pages last to first.
func (d Order) Reverse() {
	d.Pages.Reverse(d.scope())
	d.Host.Flash("Reversed " + d.Subject() + ".")
}

// AskToInterleave asks in which order the versos were scanned, and shows what each answer gives.
func (d Order) AskToInterleave() {
	const shown = 6
	scope, document := d.scope(), d.Pages.Document()
	indexes, outcome := d.Pages.In(scope), kit.Caption("")
	versos := kit.NewPicker([]string{"First to last, like the rectos", "Last to first: the pile was turned over"}, 0, func(choice int) {
		pages := document.Interleaved(indexes, choice == 1).Pages
		var names []string
		for _, i := range indexes[:min(shown, len(indexes))] {
			names = append(names, phrase.Shorten(pages[i].Name(), 24))
		}
		outcome.SetText("The order will begin: " + strings.Join(names, " · "))
	})
	versos.OnChanged("")
	m := d.Host.New("Interleave rectos and versos")
	m.AddClosing("Cancel", nil)
	m.AddClosing("Interleave", func() { d.Pages.Interleave(scope, versos.SelectedIndex() == 1) }).Primary()
	m.Show(container.NewVBox(
		kit.Paragraph("For leaves whose fronts were all scanned before their backs. The first half of "+d.Subject()+" are taken for the rectos."),
		kit.Labelled("Versos", versos), outcome), 480, 0)
}

// AskToMove moves the selected pages so that the first has the number that the user types.
func (d Order) AskToMove() {
	moving := d.Pages.In(session.SelectedPages)
	last := d.Pages.Count() - len(moving) + 1
	question := fmt.Sprintf("Move %s to which place, from 1 to %d?", phrase.Count(len(moving), "page"), last)
	d.Host.Ask("Move pages", question, "", nil, func(text string) error {
		number, err := strconv.Atoi(text)
		if err != nil || number < 1 || number > last {
			return fmt.Errorf("type a number from 1 to %d", last)
		}
		before := number - 1
		for _, i := range moving { // they leave their places
			if i < before {
				before++
			}
		}
		d.Pages.Move(moving, before)
		return nil
	})
}
