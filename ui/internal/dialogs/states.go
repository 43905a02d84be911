package dialogs

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"inklift/app/project"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/session"
)

// ShowStates lists the project's earlier states, and goes back to the one that the user picks.
func (d Project) ShowStates() {
	const title = "Go back to an earlier state"
	policy := fmt.Sprintf("Inklift keeps a state before your first change after opening, and every %.0f minutes of work: at most %d, in %d MB. Older ones are thinned out.",
		session.StateEvery.Minutes(), project.StatesKept, project.StatesRoom/1_000_000)
	states := d.Session.Saver.States()
	if len(states) == 0 {
		d.Host.Tell(title, theme.HistoryIcon(), "There is no earlier state yet. "+policy)
		return
	}
	list := widget.NewList(
		func() int { return len(states) },
		func() fyne.CanvasObject { return kit.Line("") },
		func(i int, row fyne.CanvasObject) {
			row.(*widget.Label).SetText(states[i].Saved.Local().Format("Monday 2 January 2006, 15:04:05"))
		},
	)
	chosen := states[0]
	list.OnSelected = func(i int) { chosen = states[i] }
	list.Select(0)
	m := d.Host.New(title)
	m.AddClosing("Cancel", nil)
	m.AddClosing("Go back", func() {
		d.Host.RunTask("Going back", d.Session.GoBack(chosen, func() {
			d.Host.Flash("The project is as it was on " + when(chosen.Saved) + ". Undo takes that back.")
		}))
	}).Primary()
	m.Show(container.NewBorder(
		kit.Paragraph("Settings, corrections and order go back. Scans added since stay, and the present state is kept too."),
		kit.Caption(policy), nil, nil, list), 480, 400)
}
