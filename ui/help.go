package ui

import (
	"bytes"
	"image"
	_ "image/jpeg" // the manual's pictures
	_ "image/png"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"inklift/docs"
	"inklift/internal/version"
)

const (
	firstGuidePage = "first-page.md"
	guideWidth     = 680
)

// guidePages are the pages of the manual that an archivist needs, in reading order.
var guidePages = []struct{ title, file string }{
	{"Your first page", firstGuidePage},
	{"My page looks like this", "troubleshooting.md"},
	{"The window", "window.md"},
	{"Collections", "collections.md"},
	{"Methods and settings", "methods.md"},
	{"File formats", "formats.md"},
}

var (
	pictureLine = regexp.MustCompile(`^!\[.*\]\((.+)\)$`)
	tableRule   = regexp.MustCompile(`^\|[-:| ]+\|$`)
)

// showGuide opens the manual in a window of its own, to read beside the work.
func (w *window) showGuide(file string) {
	if w.guide == nil {
		w.guide = w.app.NewWindow("Guide")
		w.guide.SetOnClosed(func() { w.guide = nil })
		w.guide.Resize(fyne.NewSize(guideWidth+230, 640).Min(w.Canvas().Size()))
		w.guide.CenterOnScreen()
	}
	guide := w.guide
	contents := container.NewVBox()
	for _, page := range guidePages {
		link := newButton(page.title, nil, func() { w.showGuide(page.file) })
		link.Alignment = widget.ButtonAlignLeading
		link.setActive(page.file == file)
		contents.Add(link)
	}
	scroll := container.NewVScroll(container.New(layout.NewCustomPaddedLayout(6, 12, 10, 16), w.guidePage(file)))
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

// guidePage renders Markdown. Fyne's own renderer knows neither embedded
// pictures nor tables, so pictures are set between paragraphs and tables become lists.
func (w *window) guidePage(file string) fyne.CanvasObject {
	source, err := docs.Manual.ReadFile(file)
	if err != nil {
		return paragraph(sentence(err))
	}
	page := container.NewVBox()
	var text []string
	flush := func() {
		if len(text) > 0 {
			page.Add(setProse(strings.Join(text, "\n"), guideWidth, w.followLink))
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
			page.Add(guidePicture(picture[1]))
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

// followLink opens another page of the manual without a browser.
func (w *window) followLink(link *url.URL) {
	if link.Scheme != "" {
		_ = w.app.OpenURL(link) // without a browser there is nothing more to try
	} else if link.Path != "" {
		w.showGuide(path.Base(link.Path))
	}
}

func guidePicture(file string) fyne.CanvasObject {
	data, err := docs.Manual.ReadFile(file)
	var picture image.Image
	if err == nil {
		picture, _, err = image.Decode(bytes.NewReader(data))
	}
	if err != nil {
		return caption(sentence(err))
	}
	shown, size := canvas.NewImageFromImage(picture), picture.Bounds().Size()
	shown.FillMode = canvas.ImageFillContain
	shown.SetMinSize(fyne.NewSize(200, float32(size.Y*min(size.X, guideWidth)/size.X)))
	return shown
}

func (w *window) showAbout() {
	w.tell(version.Software, w.app.Icon(),
		"Inklift turns degraded scans into clean black-and-white pages.\n\n"+
			"It is free software under the MIT licence. The notices of the libraries that it uses are installed with it, in THIRD_PARTY_NOTICES.txt.")
}
