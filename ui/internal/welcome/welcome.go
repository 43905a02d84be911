// Package welcome fills the window while nothing is open.
package welcome

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"inklift/assets"
	"inklift/ui/internal/action"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/phrase"
	"inklift/ui/internal/prefs"
)

// recentOffered is how many recent projects fit under the invitation.
const recentOffered = 4

// New returns the screen. It calls openRecent with the path of a recent project.
func New(recents []prefs.Recent, trigger func(action string), openRecent func(path string)) fyne.CanvasObject {
	icon := canvas.NewImageFromResource(fyne.NewStaticResource("icon.png", assets.Icon))
	icon.FillMode = canvas.ImageFillContain
	icon.SetMinSize(fyne.NewSquareSize(112))
	centred := func(label *widget.Label) *widget.Label {
		label.Alignment = fyne.TextAlignCenter
		return label
	}
	title := centred(kit.Heading("Drop scans or a folder here"))
	title.SizeName = theme.SizeNameHeadingText
	open := func(text string, icon fyne.Resource, name string) *kit.Button {
		return kit.NewButton(text, icon, func() { trigger(name) })
	}
	column := container.NewVBox(icon, title,
		centred(widget.NewLabel("Inklift turns degraded scans into clean black-and-white pages. It never changes your masters.")),
		centred(kit.Caption("TIFF, JPEG 2000, JPEG, PNG, BMP, WebP, PNM and scanned PDF")),
		container.NewCenter(kit.Sized(520, 38, container.NewGridWithColumns(3,
			open("Open a file…", theme.FileImageIcon(), action.Open).Primary(),
			open("Open a folder…", theme.FolderOpenIcon(), action.OpenFolder),
			open("Try the sample", theme.MediaPlayIcon(), action.Sample)))))
	for i, recent := range recents[:min(len(recents), recentOffered)] {
		if i == 0 {
			column.Add(kit.Sized(0, 16, widget.NewLabel("")))
			column.Add(centred(kit.Caption("Go on with")))
		}
		column.Add(container.NewCenter(kit.NewButton(phrase.Shorten(recent.Name, 60), theme.HistoryIcon(), func() { openRecent(recent.Path) }).Quiet()))
	}
	return container.NewCenter(column)
}
