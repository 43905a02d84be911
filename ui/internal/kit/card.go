package kit

import (
	"fmt"
	"image"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"inklift/ui/internal/phrase"
	"inklift/ui/internal/session"
)

const (
	cardMargin   = 5
	cardLine     = 14 // the height of a line of its text
	cardTextSize = 11
	cardWordGap  = 6
)

// cardStates lists the states in the order in which a card names them.
var cardStates = []struct {
	state  session.State
	colour fyne.ThemeColorName
}{
	{session.Missing, theme.ColorNameError}, {session.Unreadable, theme.ColorNameError},
	{session.Changed, theme.ColorNameWarning}, {session.NeedsLook, theme.ColorNameWarning},
	{session.Tuned, colorTuned}, {session.Checked, theme.ColorNameSuccess}, {session.Exported, theme.ColorNameSuccess},
}

// CardLook is all that a card shows.
type CardLook struct {
	Index             int
	Name              string
	Heading           string // the name of the document that starts here, if there are several
	States            session.States
	Thumbnail         image.Image // or nil
	Current, Selected bool
}

// LookOf returns how page i stands.
func LookOf(pages *session.Pages, review *session.Review, i int, thumbnail image.Image) CardLook {
	d, heading := pages.Document(), ""
	if d.StartsDocument(i) {
		heading = pages.DocumentName(i)
	}
	return CardLook{i, d.Pages[i].Name(), heading, review.States(i), thumbnail, i == pages.Current(), pages.IsSelected(i)}
}

// Card is one page in a list or a grid: its thumbnail, its name, and every state
// that applies. Embed it in a widget that takes the mouse.
type Card struct {
	widget.BaseWidget
	Least fyne.Size
	look  CardLook
}

// Look returns what the card shows.
func (c *Card) Look() CardLook { return c.look }

// Display changes what the card shows.
func (c *Card) Display(look CardLook) {
	if look != c.look {
		c.look = look
		c.Refresh()
	}
}

// CreateRenderer implements fyne.Widget.
func (c *Card) CreateRenderer() fyne.WidgetRenderer {
	r := &cardRenderer{
		card: c, highlight: &canvas.Rectangle{CornerRadius: 4}, leaf: &canvas.Rectangle{StrokeWidth: 1},
		thumbnail: &canvas.Image{}, name: &canvas.Text{TextSize: cardTextSize, Alignment: fyne.TextAlignCenter},
		band: &canvas.Rectangle{CornerRadius: 4}, heading: &canvas.Text{TextSize: cardTextSize, TextStyle: fyne.TextStyle{Bold: true}},
	}
	r.objects = []fyne.CanvasObject{r.band, r.highlight, r.leaf, r.thumbnail, r.name, r.heading}
	for _, each := range cardStates {
		word := &canvas.Text{Text: each.state.String(), TextSize: cardTextSize}
		r.words, r.objects = append(r.words, word), append(r.objects, word)
	}
	r.Refresh()
	return r
}

type cardRenderer struct {
	card            *Card
	objects         []fyne.CanvasObject
	highlight, leaf *canvas.Rectangle
	band            *canvas.Rectangle // behind the heading
	thumbnail       *canvas.Image
	name, heading   *canvas.Text
	words           []*canvas.Text // as in cardStates
}

func (r *cardRenderer) Destroy()                     {}
func (r *cardRenderer) MinSize() fyne.Size           { return r.card.Least }
func (r *cardRenderer) Objects() []fyne.CanvasObject { return r.objects }

func (r *cardRenderer) Refresh() {
	look := r.card.look
	r.highlight.FillColor, r.highlight.StrokeWidth = color.Transparent, 0
	if look.Selected {
		r.highlight.FillColor = color.NRGBA{R: PatchColor.R, G: PatchColor.G, B: PatchColor.B, A: 45}
	}
	if look.Current {
		r.highlight.StrokeColor, r.highlight.StrokeWidth = PatchColor, 2
	}
	r.leaf.FillColor, r.leaf.StrokeColor = theme.Color(theme.ColorNameInputBackground), theme.Color(theme.ColorNameInputBorder)
	r.name.Color, r.heading.Color = theme.Color(theme.ColorNameForeground), theme.Color(theme.ColorNameForeground)
	r.band.FillColor = theme.Color(theme.ColorNameInputBorder)
	r.band.Hidden, r.heading.Hidden = look.Heading == "", look.Heading == ""
	for i, word := range r.words {
		word.Color, word.Hidden = theme.Color(cardStates[i].colour), !look.States.Has(cardStates[i].state)
	}
	changed := r.thumbnail.Image != look.Thumbnail
	r.thumbnail.Image, r.thumbnail.Hidden = look.Thumbnail, look.Thumbnail == nil
	r.Layout(r.card.Size())
	for _, object := range r.objects {
		if object.Visible() && (changed || object != r.thumbnail) { // scaling it again is the slow part
			object.Refresh()
		}
	}
}

func (r *cardRenderer) Layout(size fyne.Size) {
	look, width := r.card.look, size.Width-2*cardMargin
	r.highlight.Resize(size)
	lines := r.lines(width)
	y := size.Height - cardMargin - cardLine*float32(1+max(len(lines), 1))
	const letterWidth = 0.55 * cardTextSize
	var top float32
	if look.Heading != "" {
		top, r.heading.Text = cardLine+cardMargin, phrase.Shorten(look.Heading, max(int(width/letterWidth)-2, 4))
		r.band.Resize(fyne.NewSize(size.Width, top))
		r.heading.Move(fyne.NewPos(cardMargin, 0))
		r.heading.Resize(fyne.NewSize(width, top))
	}
	r.placeThumbnail(top, fyne.NewSize(width, y-top-cardMargin-2))

	number := fmt.Sprintf("%d · ", look.Index+1)
	r.name.Text = number + phrase.Shorten(look.Name, max(int(width/letterWidth)-len(number)+2, 4))
	r.name.Move(fyne.NewPos(cardMargin, y))
	r.name.Resize(fyne.NewSize(width, cardLine))
	for _, line := range lines {
		x := (size.Width - lineWidth(line)) / 2
		y += cardLine
		for _, word := range line {
			word.Move(fyne.NewPos(x, y))
			word.Resize(fyne.NewSize(word.MinSize().Width, cardLine))
			x += word.Size().Width + cardWordGap
		}
	}
}

// lines breaks the words in view into lines of that width.
func (r *cardRenderer) lines(width float32) (lines [][]*canvas.Text) {
	for _, word := range r.words {
		if word.Hidden {
			continue
		}
		if len(lines) == 0 || lineWidth(lines[len(lines)-1])+cardWordGap+word.MinSize().Width > width {
			lines = append(lines, nil)
		}
		lines[len(lines)-1] = append(lines[len(lines)-1], word)
	}
	return lines
}

func lineWidth(words []*canvas.Text) float32 {
	width := float32(-cardWordGap)
	for _, word := range words {
		width += word.MinSize().Width + cardWordGap
	}
	return width
}

// placeThumbnail fits the picture, or a blank leaf until there is one, into the room above the text.
func (r *cardRenderer) placeThumbnail(top float32, room fyne.Size) {
	shape := image.Pt(210, 297)
	if picture := r.card.look.Thumbnail; picture != nil {
		shape = picture.Bounds().Size()
	}
	zoom := max(min(room.Width/float32(shape.X), room.Height/float32(shape.Y)), 0)
	size := fyne.NewSize(float32(int(zoom*float32(shape.X))), float32(int(zoom*float32(shape.Y))))
	corner := fyne.NewPos(cardMargin+(room.Width-size.Width)/2, top+cardMargin+(room.Height-size.Height)/2)
	r.thumbnail.Move(corner)
	r.thumbnail.Resize(size)
	r.leaf.Move(corner.SubtractXY(1, 1))
	r.leaf.Resize(size.AddWidthHeight(2, 2))
}
