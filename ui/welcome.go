package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"inklift/assets"
)

// recentOffered is how many recent projects fit under the invitation.
const recentOffered = 4

// welcome fills the window while nothing is open.
type welcome struct{ object fyne.CanvasObject }

func newWelcome(w *window) *welcome {
	icon := canvas.NewImageFromResource(fyne.NewStaticResource("icon.png", assets.Icon))
	icon.FillMode = canvas.ImageFillContain
	icon.SetMinSize(fyne.NewSquareSize(112))
	centred := func(label *widget.Label) *widget.Label {
		label.Alignment = fyne.TextAlignCenter
		return label
	}
	title := centred(heading("Drop scans or a folder here"))
	title.SizeName = theme.SizeNameHeadingText
	open := func(text string, icon fyne.Resource, action string) *button {
		return newButton(text, icon, func() { w.menu.trigger(action) })
	}
	column := container.NewVBox(icon, title,
		centred(widget.NewLabel("Inklift turns degraded scans into clean black-and-white pages. It never changes your masters.")),
		centred(caption("TIFF, JPEG 2000, JPEG, PNG, BMP, WebP, PNM and scanned PDF")),
		container.NewCenter(sized(520, 38, container.NewGridWithColumns(3,
			open("Open a file…", theme.FileImageIcon(), openAction).primary(),
			open("Open a folder…", theme.FolderOpenIcon(), openFolderAction),
			open("Try the sample", theme.MediaPlayIcon(), sampleAction)))))
	for i, recent := range w.prefs.Recent[:min(len(w.prefs.Recent), recentOffered)] {
		if i == 0 {
			column.Add(sized(0, 16, widget.NewLabel("")))
			column.Add(centred(caption("Go on with")))
		}
		column.Add(container.NewCenter(newButton(shorten(recent.Name, 60), theme.HistoryIcon(), func() { w.open(recent.Path) }).quiet()))
	}
	return &welcome{container.NewCenter(column)}
}
