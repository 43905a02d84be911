package dialogs

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"inklift/ui/internal/kit"
	"inklift/ui/internal/modal"
	"inklift/ui/internal/phrase"
	"inklift/ui/internal/session"
)

// takeIn runs a task that reads scans, asking for any password that they need. It then
// calls done, which may return a sentence, and tells the user what was found.
func (d Project) takeIn(title string, task session.Task, done func() string) {
	d.Host.RunTask(title, func(ctx context.Context, progress session.Progress) (func(), error) {
		finish, err := task(ctx, progress)
		if locked, ok := errors.AsType[session.NeedsPassword](err); ok {
			var without func()
			if locked.Without != nil {
				without = func() { d.takeIn(title, locked.Without, done) }
			}
			return func() { Password{Host: d.Host}.Ask(locked.Path, func() { d.takeIn(title, task, done) }, without) }, ctx.Err()
		}
		return func() {
			finish()
			d.tell(done(), d.Session.TakeFindings())
		}, err
	})
}

func (d Project) tell(first string, found session.Findings) {
	sentences := []string{first}
	if found.Renamed > 0 {
		sentences = append(sentences, "Recognised "+phrase.Count(found.Renamed, "renamed or moved master")+".")
	}
	if found.Added > 0 {
		sentences = append(sentences, "Added "+phrase.Count(found.Added, "page")+".")
	}
	sentences = append(sentences, strings.ReplaceAll(found.PassedOver, "\n", " "))
	d.Host.Flash(strings.Join(strings.Fields(strings.Join(sentences, " ")), " "))
	if found.Earlier != nil {
		d.offerEarlier(found.Earlier)
	}
}

func (d Project) offerEarlier(work *session.EarlierWork) {
	text := fmt.Sprintf("Inklift recognises %d of the %d scans of a project that was last saved on %s. They were then in:", work.Found, work.Total, when(work.Saved))
	note := "Your work goes on here, with every page's settings and corrections."
	switch {
	case work.Changed:
		text = fmt.Sprintf("You worked on scans with these names, last on %s, but every file is different now:", when(work.Saved))
		note = "Bring it back if these are the same pages, saved again. If they are other pages, start afresh: the earlier work is kept."
	case work.Copied:
		note = "Those scans are still there, and keep their project. These get a copy of it."
	}
	m := d.Host.New("Bring back your earlier work?")
	m.AddClosing("Start afresh", nil)
	m.AddClosing("Bring it back", func() { d.takeIn("Opening", d.Session.Resume(work), d.opened("")) }).Primary()
	m.Show(kit.WithIcon(theme.HistoryIcon(), container.NewVBox(kit.Paragraph(text), pathLabel(work.Folder), kit.Caption(note))), modal.MessageWidth, 0)
}

func when(t time.Time) string { return t.Local().Format("2 January 2006 at 15:04") }
