package dialogs

import (
	"crypto/rand"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"inklift/app/project"
	"inklift/processing/codec"
	"inklift/processing/raster"
	"inklift/testkit/need"
	"inklift/ui/internal/prefs"
	"inklift/ui/internal/session"
	"inklift/ui/internal/uitest"
)

// lockedProject saves a project whose two pages are in a PDF that has since been given a password.
func lockedProject(t *testing.T, password string) string {
	t.Helper()
	need.Tool(t, "qpdf")
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	folder := t.TempDir()
	path, master := filepath.Join(folder, "book"+project.Extension), filepath.Join(folder, "book.pdf")
	file, err := codec.Create(master, codec.PDF, codec.Options{})
	must(err)
	for range 2 {
		must(file.Add(codec.Sheet{Picture: raster.NewBitmap(60, 40), Resolution: raster.Resolution{X: 300, Y: 300}}))
	}
	must(file.Commit())
	sources, err := project.Inspect(t.Context(), []string{master}, func(int, int) {})
	must(err)
	p := project.New()
	p.Document = p.Add(sources)
	store, _, err := project.Claim(path)
	must(err)
	must(store.Save(p))
	store.Release()
	must(exec.Command("qpdf", "--encrypt", password, "owner", "256", "--", master, "--replace-input").Run())
	return path
}

func TestASavedProjectAsksUntilItHasThePassword(t *testing.T) {
	password := " " + rand.Text() // the codec remembers those of an earlier run of the test
	path := lockedProject(t, password)
	u := uitest.New(t)
	s := session.New(session.Host{Post: u.Host.Post, Changed: func(session.Change) {}, Failed: Password{u.Host}.AskOrShow}, &prefs.Prefs{})
	t.Cleanup(s.Close)
	finish, err := s.Open([]string{path})(t.Context(), func(int, int, string) {})
	if err != nil {
		t.Fatal(err)
	}
	finish()
	typeAnswer(u, "Password", "a guess")
	if said := uitest.Texts(u.Dialog("Password")); !strings.Contains(said, "book.pdf") || !strings.Contains(said, "does not open") {
		t.Errorf("it said %q", said)
	}
	typeAnswer(u, "Password", password)
	for i := range 2 {
		s.Pages.GoTo(i)
		u.Until("the page", func() bool { return s.Viewer.IsSettled() && s.Viewer.Result() != nil && u.Host.IsFree() })
	}
}
