package modal_test

import (
	"context"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"inklift/ui/internal/kit"
	"inklift/ui/internal/modal"
	"inklift/ui/internal/session"
	"inklift/ui/internal/uitest"
)

func TestEscapeAndEnterGoToTheTopDialog(t *testing.T) {
	u := uitest.New(t)
	var pressed []string
	for _, title := range []string{"lower", "upper"} {
		m := u.Host.New(title)
		m.AddClosing("Cancel", func() { pressed = append(pressed, title+" cancelled") })
		m.AddClosing("OK", func() { pressed = append(pressed, title+" confirmed") }).Primary()
		m.Show(kit.Paragraph(""), 300, 0)
	}
	u.Press(fyne.KeyEscape)
	u.Press(fyne.KeyReturn)
	if !slices.Equal(pressed, []string{"upper cancelled", "lower confirmed"}) || !u.Host.IsFree() {
		t.Errorf("got %q", pressed)
	}
}

func TestATaskShowsItsProgressAndCancelsQuietly(t *testing.T) {
	u := uitest.New(t)
	u.Host.RunTask("Exporting", func(ctx context.Context, progress session.Progress) (func(), error) {
		progress(2, 5, "p3.png")
		<-ctx.Done()
		return nil, ctx.Err()
	})
	shown := u.Dialog("Exporting")
	u.Until("the progress", func() bool { return strings.Contains(uitest.Texts(shown), "2 of 5 · p3.png") })
	u.Tap(shown, "Cancel")
	u.Until("the end", func() bool { return u.Host.Top() == nil || u.Host.Top().Title != "Exporting" })
	if !u.Host.IsFree() {
		t.Errorf("cancelling said %q", uitest.Texts(u.Host.Top().Content()))
	}
}

func TestAPanicInATaskBecomesAMessage(t *testing.T) {
	u := uitest.New(t)
	u.Host.RunTask("Opening", func(context.Context, session.Progress) (func(), error) { panic("out of ink") })
	if said := uitest.Texts(u.Dialog("That did not work")); !strings.Contains(said, "out of ink") {
		t.Errorf("it said %q", said)
	}
}

func TestACancelledFileDialogDoesNothing(t *testing.T) {
	u := uitest.New(t)
	var chosen []string
	for _, answer := range []string{"", "page.tif"} {
		u.Answer(answer)
		u.Host.ChooseFile(modal.FileRequest{Title: "Open"}, func(path string) { chosen = append(chosen, path) })
		u.Until("the answer", u.Host.IsFree)
	}
	if !slices.Equal(chosen, []string{"page.tif"}) {
		t.Errorf("got %q", chosen)
	}
}
