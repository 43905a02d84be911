package ui

import (
	"fyne.io/fyne/v2"

	"inklift/ui/internal/action"
	"inklift/ui/internal/dialogs"
	"inklift/ui/internal/guide"
)

func (w *window) helpMenu() action.Menu {
	manual := func(name string, key fyne.KeyName, page string) *action.Action {
		return action.New(name, action.Plain(key), nil, func() { w.guide.Show(page) })
	}
	return action.Menu{Title: "Help", Actions: []*action.Action{
		manual("Your first page", fyne.KeyF1, guide.FirstPage),
		manual("My page looks like this…", fyne.KeyF2, guide.Troubleshooting),
		manual("The window, mouse and keys", fyne.KeyF3, guide.TheWindow),
		action.Separator,
		action.New("About Inklift", action.Plain(fyne.KeyF12), nil, func() { dialogs.About(w.host, w.app.Icon()) }),
	}}
}
