package guide

import (
	"fmt"
	"net/url"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"inklift/ui/internal/kit"
)

const listIndent = 22

// prose sets Markdown in a column of fixed width. Fyne parses it, but its own
// rich text breaks lines in the wrong places wherever the style changes.
type prose struct {
	width  float32
	follow func(*url.URL)

	objects      []fyne.CanvasObject
	at           fyne.Position
	indent, line float32 // the left margin, and the height of the line being set
}

func setProse(markdown string, width float32, follow func(*url.URL)) fyne.CanvasObject {
	p := &prose{width: width, follow: follow}
	p.set(widget.NewRichTextFromMarkdown(markdown).Segments)
	p.newLine()
	return kit.Sized(width, p.at.Y+2*theme.Padding(), container.NewWithoutLayout(p.objects...))
}

func (p *prose) newLine() { p.at, p.line = fyne.NewPos(p.indent, p.at.Y+p.line), 0 }

func (p *prose) set(segments []widget.RichTextSegment) {
	for _, segment := range segments {
		switch segment := segment.(type) {
		case *widget.TextSegment:
			for i, line := range strings.Split(segment.Text, "\n") {
				if i > 0 {
					p.newLine()
				}
				p.text(line, segment.Style)
			}
			if !segment.Inline() {
				p.newLine()
			}
		case *widget.HyperlinkSegment:
			if !leadsSomewhere(segment.URL) {
				p.text(segment.Text, widget.RichTextStyleInline)
				continue
			}
			link := &widget.Hyperlink{Text: segment.Text, OnTapped: func() { p.follow(segment.URL) }}
			p.makeRoom(fyne.MeasureText(segment.Text, theme.TextSize(), fyne.TextStyle{}).Width)
			p.place(link, theme.InnerPadding())
		case *widget.ParagraphSegment:
			p.set(segment.Texts)
			p.newLine()
		case *widget.ListSegment:
			p.list(segment)
		}
	}
}

func (p *prose) list(list *widget.ListSegment) {
	for i, item := range list.Items {
		marker := "•"
		if list.Ordered {
			marker = fmt.Sprint(i+1, ".")
		}
		p.newLine()
		p.text(marker, widget.RichTextStyleInline)
		p.indent += listIndent
		p.at.X = p.indent
		p.set([]widget.RichTextSegment{item})
		p.indent -= listIndent
		p.at.Y += theme.Padding()
	}
}

func (p *prose) makeRoom(width float32) {
	if p.at.X+width > p.width && p.at.X > p.indent {
		p.newLine()
	}
}

// text sets as many words on each line as fit.
func (p *prose) text(text string, style widget.RichTextStyle) {
	size := theme.TextSize()
	if style.SizeName != "" {
		size = theme.Size(style.SizeName)
	}
	width := func(text string) float32 { return fyne.MeasureText(text, size, style.TextStyle).Width }
	run := ""
	flush := func() {
		if run != "" {
			p.place(&canvas.Text{Text: run, TextSize: size, TextStyle: style.TextStyle, Color: theme.Color(theme.ColorNameForeground)}, 0)
		}
		run = ""
	}
	for word := range strings.SplitAfterSeq(text, " ") {
		if isWord := strings.Trim(word, " .,;:)") != ""; isWord && p.at.X+width(run+word) > p.width {
			flush()
			p.makeRoom(width(word))
		}
		run += word
	}
	flush()
}

func (p *prose) place(object fyne.CanvasObject, padding float32) {
	size := object.MinSize()
	object.Resize(size)
	object.Move(p.at.SubtractXY(padding, padding))
	p.objects = append(p.objects, object)
	p.at.X += size.Width - 2*padding
	p.line = max(p.line, size.Height-2*padding+2)
}
