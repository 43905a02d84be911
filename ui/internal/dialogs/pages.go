package dialogs

import (
	"fmt"
	"strconv"

	"fyne.io/fyne/v2/theme"

	"inklift/ui/internal/modal"
	"inklift/ui/internal/phrase"
	"inklift/ui/internal/session"
)

// Pages goes to pages and removes them.
type Pages struct {
	Host   *modal.Host
	Pages  *session.Pages
	Editor *session.Editor
	Review *session.Review
}

// NextFlagged shows the next page that needs a look, or says that none does.
func (d Pages) NextFlagged() { d.goToFlagged(1) }

// PreviousFlagged is NextFlagged backwards.
func (d Pages) PreviousFlagged() { d.goToFlagged(-1) }

func (d Pages) goToFlagged(direction int) {
	if d.Review.GoToFlagged(direction) {
		return
	}
	text := "No page needs a look."
	if _, waiting := d.Review.Flagged(); waiting > 0 {
		text = fmt.Sprintf("No page needs a look so far. Inklift looks over the other %d whenever you pause.", waiting)
	}
	d.Host.Tell("Needs a look", theme.InfoIcon(), text)
}

// AskForNumber goes to the page whose number the user types.
func (d Pages) AskForNumber() {
	count := d.Pages.Count()
	d.Host.Ask("Go to page", fmt.Sprintf("Which page, from 1 to %d?", count), "", nil, func(text string) error {
		number, err := strconv.Atoi(text)
		if err != nil || number < 1 || number > count {
			return fmt.Errorf("type a number from 1 to %d", count)
		}
		d.Pages.GoTo(number - 1)
		return nil
	})
}

// Remove takes the selected pages out of the project.
func (d Pages) Remove() {
	count := len(d.Pages.In(session.SelectedPages))
	if err := d.Editor.RemoveSelected(); err != nil {
		d.Host.ShowError(err)
		return
	}
	d.Host.Flash("Removed " + phrase.Count(count, "page") + " from the project. No file was deleted.")
}
