package guide

import (
	"io/fs"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"inklift/docs"
	"inklift/ui/internal/uitest"
)

func TestEveryPageIsBuiltInAndOneClickAway(t *testing.T) {
	u := uitest.New(t)
	g := &Guide{App: fyne.CurrentApp(), Room: u.Canvas.Size}
	g.Show(FirstPage)
	seen := map[string]bool{}
	for _, page := range pages {
		u.Tap(g.window.Content(), page.title)
		if faults := uitest.Texts(g.window.Content()); faults != "" { // text is rich, so a label is a fault
			t.Fatalf("%s: %s", page.file, faults)
		}
		heading := uitest.All[*canvas.Text](g.window.Content())[0].Text
		if seen[heading] {
			t.Errorf("%s shows %q again", page.file, heading)
		}
		seen[heading] = true
	}
	if g.window.Canvas().OnTypedKey()(&fyne.KeyEvent{Name: fyne.KeyEscape}); g.window != nil {
		t.Error("Escape left the guide open")
	}
}

func TestOnlyThePagesForArchivistsCanBeReached(t *testing.T) {
	uitest.New(t)
	if built, err := fs.Glob(docs.Manual, "*.md"); err != nil || len(built) != len(pages) {
		t.Errorf("the program holds %v (%v)", built, err)
	}
	set := setProse("See [books](books.md#spreads) and [speed](speed.md).", columnWidth, nil)
	if links := uitest.All[*widget.Hyperlink](set); len(links) != 1 || links[0].Text != "books" {
		t.Errorf("got %d links", len(links))
	}
}
