package dialogs

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"inklift/app/project"
	"inklift/testkit/fixture"
	"inklift/ui/internal/uitest"
)

func TestOpeningAddingAndSavingGoThroughTheFileDialog(t *testing.T) {
	u, opened := uitest.New(t), 0
	d := Project{Host: u.Host, Session: u.Session, OnOpened: func() { opened++ }}
	saved := filepath.Join(t.TempDir(), "box")
	for _, step := range []struct {
		ask    func()
		answer string
	}{{d.AskToOpenFolder, fixture.Scans(t, 2)}, {d.AskToAddFile, filepath.Join(fixture.Scans(t, 3), "p3.png")}, {d.AskToSaveAs, saved}} {
		u.Answer(step.answer)
		step.ask()
		u.Until("the step", u.Host.IsFree)
	}
	if stored, err := project.Load(saved + project.Extension); err != nil || len(stored.Document.Pages) != 3 || opened != 1 {
		t.Errorf("opened %d times, and saved %+v, %v", opened, stored, err)
	}
}

func TestWorkThatCannotBeSavedIsNotLeftUnasked(t *testing.T) {
	u, left := uitest.Open(t, 1), false
	u.Set("despeckle", "7")
	if err := errors.Join(os.RemoveAll(u.Saver.Path()), os.MkdirAll(filepath.Join(u.Saver.Path(), "in the way"), 0o777)); err != nil {
		t.Fatal(err)
	}
	d := Project{Host: u.Host, Session: u.Session}
	d.AfterSaving(func() { left = true })
	if u.Tap(u.Dialog("Your work is not saved"), "Cancel"); left {
		t.Fatal("Cancel left the project")
	}
	elsewhere := filepath.Join(t.TempDir(), "box.inklift")
	u.Answer(elsewhere)
	d.AfterSaving(func() { left = true })
	u.Tap(u.Dialog("Your work is not saved"), "Save elsewhere…")
	u.Until("the saving", func() bool { return left })
	if stored, err := project.Load(elsewhere); err != nil || stored.Document.Recipe(0).Values["despeckle"] != 7 {
		t.Errorf("got %+v, %v", stored, err)
	}
}
