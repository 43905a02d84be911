// Package guide shows the manual in a window of its own, to read beside the work.
package guide

import (
	"bytes"
	"image"
	_ "image/jpeg" // the manual's pictures
	_ "image/png"
	"io/fs"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"inklift/docs"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/phrase"
)

// The pages of the manual that the Help menu opens.
const (
	FirstPage       = "first-page.md"
	Troubleshooting = "troubleshooting.md"
	TheWindow       = "window.md"
)

const columnWidth = 680

// pages are the pages of the manual that an archivist needs, in reading order.
var pages = []struct{ title, file string }{
	{"Your first page", FirstPage},
	{"My page looks like this", Troubleshooting},
	{"Correcting a page", "correcting.md"},
	{"The window", TheWindow},
	{"Collections", "collections.md"},
	{"Books", "books.md"},
	{"Methods and settings", "methods.md"},
	{"File formats", "formats.md"},
}

var (
	pictureLine = regexp.MustCompile(`^!\[.*\]\((.+)\)$`)
	tableRule   = regexp.MustCompile(`^\|[-:| ]+\|$`)
)

// Guide is the manual's window.
type Guide struct {
	App  fyne.App
	Room func() fyne.Size // the most that the window may take

	window fyne.Window // nil while it is closed
}

// Show opens a page of the manual.
func (g *Guide) Show(file string) {
	if g.window == nil {
		g.window = g.App.NewWindow("Guide")
		g.window.SetOnClosed(func() { g.window = nil })
		g.window.Resize(fyne.NewSize(columnWidth+230, 640).Min(g.Room()))
		g.window.CenterOnScreen()
	}
	guide := g.window
	contents := container.NewVBox()
	for _, page := range pages {
		link := kit.NewButton(page.title, nil, func() { g.Show(page.file) })
		link.Alignment = widget.ButtonAlignLeading
		link.SetActive(page.file == file)
		contents.Add(link)
	}
	scroll := container.NewVScroll(container.New(layout.NewCustomPaddedLayout(6, 12, 10, 16), g.render(file)))
	guide.SetContent(container.NewBorder(nil, nil, container.NewHBox(contents, widget.NewSeparator()), nil, scroll))
	guide.Canvas().SetOnTypedKey(func(key *fyne.KeyEvent) {
		steps := map[fyne.KeyName]float32{fyne.KeyUp: -40, fyne.KeyDown: 40, fyne.KeyPageUp: -500, fyne.KeyPageDown: 500}
		if key.Name == fyne.KeyEscape {
			guide.Close()
		} else {
			scroll.Scrolled(&fyne.ScrollEvent{Scrolled: fyne.NewDelta(0, -steps[key.Name])})
		}
	})
	guide.Show()
	guide.RequestFocus()
}

// render sets Markdown. Fyne's own renderer knows neither embedded
// pictures nor tables, so pictures are set between paragraphs and tables become lists.
func (g *Guide) render(file string) fyne.CanvasObject {
	source, err := docs.Manual.ReadFile(file)
	if err != nil {
		return kit.Paragraph(phrase.Sentence(err))
	}
	page := container.NewVBox()
	var text []string
	flush := func() {
		if len(text) > 0 {
			page.Add(setProse(strings.Join(text, "\n"), columnWidth, g.followLink))
		}
		text = nil
	}
	inCode := false
	for line := range strings.SplitSeq(string(source), "\n") {
		inCode = inCode != strings.HasPrefix(line, "```")
		switch picture := pictureLine.FindStringSubmatch(line); {
		case inCode:
			text = append(text, line)
		case line == "":
			flush()
		case picture != nil:
			flush()
			page.Add(loadPicture(picture[1]))
		case tableRule.MatchString(line):
			text[len(text)-1] = "" // the table's head
		case strings.HasPrefix(line, "|"):
			cells := slices.DeleteFunc(strings.Split(line, "|"), func(cell string) bool { return strings.TrimSpace(cell) == "" })
			text = append(text, "-"+strings.Join(cells, "·"))
		case !strings.HasPrefix(line, "<!--"):
			text = append(text, line)
		}
	}
	flush()
	return page
}

// leadsSomewhere is false for a link to a page that is not for archivists.
func leadsSomewhere(link *url.URL) bool {
	_, err := fs.Stat(docs.Manual, link.Path)
	return link.Scheme != "" || err == nil
}

// followLink opens another page of the manual without a browser.
func (g *Guide) followLink(link *url.URL) {
	if link.Scheme != "" {
		_ = g.App.OpenURL(link) // without a browser there is nothing more to try
	} else {
		g.Show(link.Path)
	}
}

func loadPicture(file string) fyne.CanvasObject {
	data, err := docs.Manual.ReadFile(file)
	var picture image.Image
	if err == nil {
		picture, _, err = image.Decode(bytes.NewReader(data))
	}
	if err != nil {
		return kit.Caption(phrase.Sentence(err))
	}
	shown, size := canvas.NewImageFromImage(picture), picture.Bounds().Size()
	shown.FillMode = canvas.ImageFillContain
	shown.SetMinSize(fyne.NewSize(200, float32(size.Y*min(size.X, columnWidth)/size.X)))
	return shown
}
