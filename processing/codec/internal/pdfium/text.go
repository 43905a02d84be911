package pdfium

import (
	"github.com/klippa-app/go-pdfium/enums"
	"github.com/klippa-app/go-pdfium/requests"
	"github.com/klippa-app/go-pdfium/structs"
)

// Character is one character of a page's text. PDFium adds spaces and line
// ends where the layout implies them, which have only a Code.
type Character struct {
	// Code is a code point, or half of a surrogate pair.
	Code rune
	// Box is as wide as the character's advance and as high as its font.
	Box    Rectangle
	Matrix Matrix

	// Glyph encloses what is painted, and Object is the index of the run in Contents.Objects.
	Glyph  Rectangle
	Object int
}

// LineEndHyphen is the code that stands for a hyphen and the line end after it.
const LineEndHyphen = 2

// IsSet reports whether the character has a place on the page.
func (c Character) IsSet() bool { return c.Code > ' ' || c.Code == LineEndHyphen }

// Characters returns the page's text, visible or not, in the order of reading it once it has had so
// many quarter turns clockwise. They have a Glyph and an Object only if the page's objects are given.
func (p *Page) Characters(objects []Object, turns int) []Character {
	turn := func(to int) {
		call(p, p.in.FPDFPage_SetRotation, requests.FPDFPage_SetRotation{Page: p.page, Rotate: enums.FPDF_PAGE_ROTATION(to)})
	}
	if _, own := p.Geometry(); own != turns {
		turn(turns)
		defer turn(own)
	}
	// The library's handles cannot be compared, so each run carries its index as the phase of its dashes.
	for i, o := range objects {
		if o.IsText {
			call(p, p.in.FPDFPageObj_SetDashPhase, requests.FPDFPageObj_SetDashPhase{PageObject: o.object, DashPhase: float32(i)})
		}
	}
	text := call(p, p.in.FPDFText_LoadPage, requests.FPDFText_LoadPage{Page: p.page}).TextPage
	characters := make([]Character, max(0, call(p, p.in.FPDFText_CountChars, requests.FPDFText_CountChars{TextPage: text}).Count))
	for i := range characters {
		c := &characters[i]
		if c.Code = rune(call(p, p.in.FPDFText_GetUnicode, requests.FPDFText_GetUnicode{TextPage: text, Index: i}).Unicode); !c.IsSet() {
			continue
		}
		c.Box = fromRectangle(call(p, p.in.FPDFText_GetLooseCharBox, requests.FPDFText_GetLooseCharBox{TextPage: text, Index: i}).Rect)
		c.Matrix = fromMatrix(call(p, p.in.FPDFText_GetMatrix, requests.FPDFText_GetMatrix{TextPage: text, Index: i}).Matrix)
		if objects == nil {
			continue
		}
		glyph := call(p, p.in.FPDFText_GetCharBox, requests.FPDFText_GetCharBox{TextPage: text, Index: i})
		c.Glyph = Rectangle{glyph.Left, glyph.Bottom, glyph.Right, glyph.Top}
		if run, ok := try(p.in.FPDFText_GetTextObject, requests.FPDFText_GetTextObject{TextPage: text, Index: i}); ok {
			c.Object = int(call(p, p.in.FPDFPageObj_GetDashPhase, requests.FPDFPageObj_GetDashPhase{PageObject: run.TextObject}).DashPhase)
		} else {
			*c = Character{Code: ' '}
		}
	}
	call(p, p.in.FPDFText_ClosePage, requests.FPDFText_ClosePage{TextPage: text})
	return characters
}

// Blacken has a run of text painted in black, for as long as the page is loaded.
func (p *Page) Blacken(run Object) {
	call(p, p.in.FPDFTextObj_SetTextRenderMode, requests.FPDFTextObj_SetTextRenderMode{PageObject: run.object, TextRenderMode: enums.FPDF_TEXTRENDERMODE_FILL})
	call(p, p.in.FPDFPageObj_SetFillColor, requests.FPDFPageObj_SetFillColor{PageObject: run.object, FillColor: structs.FPDF_COLOR{A: 255}})
}

// HasOutline reports whether a run's font has a shape for a character. Fonts that are
// made for recognised text have none.
func (p *Page) HasOutline(run Object, code rune) bool {
	const triangle = 4 // segments
	font := call(p, p.in.FPDFTextObj_GetFont, requests.FPDFTextObj_GetFont{PageObject: run.object}).Font
	path, _ := try(p.in.FPDFFont_GetGlyphPath, requests.FPDFFont_GetGlyphPath{Font: font, Glyph: uint32(code), FontSize: 1})
	segments, _ := try(p.in.FPDFGlyphPath_CountGlyphSegments, requests.FPDFGlyphPath_CountGlyphSegments{GlyphPath: path.GlyphPath})
	return segments.Count >= triangle
}
