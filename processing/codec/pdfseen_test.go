package codec_test

import (
	"bytes"
	"fmt"
	"image"
	"os"
	"slices"
	"strings"
	"testing"

	"inklift/processing/codec"
	"inklift/processing/codec/textlayer"
	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

// The pages here are 200 × 60 points, and have a public word and a secret one.
const (
	wide       = "/MediaBox [0 0 200 60] "
	helvetica  = "/Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >> "
	publicWord = "BT /F 14 Tf 10 24 Td (Public,) Tj ET "
	secretWord = "BT /F 14 Tf 110 24 Td (Secret) Tj ET "
	overSecret = "108 22 46 14 "
	secretRect = "/Rect [108 22 154 36] "
	drawScan   = "q 200 0 0 60 0 0 cm /A Do Q "
	layers     = "/OCProperties << /OCGs [7 0 R] /D << /OFF [7 0 R] >> >>"
)

// secretPixels is where the secret word is on a scan, which has 144 dpi.
var secretPixels = image.Rect(216, 48, 308, 76)

func pictureOf(page *raster.Gray) string {
	return pdfStream(fmt.Sprintf("/Subtype /Image /Width %d /Height %d %s", page.W, page.H, grey8), page.Pix)
}

// scanOf returns what Poppler draws of some content, on grainy paper.
func scanOf(t *testing.T, content string) *raster.Gray {
	t.Helper()
	path := saved(t, pdfPage{entries: wide, resources: helvetica, content: content}.bytes())
	tool(t, "pdftoppm", "-r", "144", "-png", "-singlefile", path, path)
	scan := must(corpus.ReadPNG(path + ".png")).Luma()
	for i, grain := range corpus.Noise(1, scan.W, scan.H).Pix {
		scan.Pix[i] = 30 + scan.Pix[i]/4*3 + grain/16
	}
	return scan
}

func form(entries, content string) string {
	return pdfStream("/Subtype /Form /BBox [0 0 200 60] /Resources << "+helvetica+"/ExtGState << /Multiply << /BM /Multiply >> >> >> "+entries, []byte(content))
}

func annotation(entries string) string { return "/Annots [<< " + secretRect + entries + " >>]" }

// bothWays runs a check on a file as it is and encrypted, which leaves all to PDFium.
func bothWays(t *testing.T, name string, page pdfPage, check func(t *testing.T, path string)) {
	page.entries, page.resources = wide+page.entries, helvetica+page.resources
	t.Run(name, func(t *testing.T) { check(t, saved(t, page.bytes())) })
	t.Run(name+", encrypted", func(t *testing.T) { check(t, encrypted(t, page.bytes(), "", "256")) })
}

func TestOnlyWordsThatCanBeSeenAreRead(t *testing.T) {
	const both, recognised = publicWord + secretWord, "3 Tr " + publicWord + secretWord + "0 Tr "
	const patch, marked = "q 46 0 0 14 108 22 cm /B Do Q ", "/Properties << /Off 7 0 R >>"
	scan, layer := pictureOf(scanOf(t, both)), "<< /Type /OCG /Name (notes) >>"
	on := func(content string, more ...string) pdfPage {
		return pdfPage{content: content, objects: append([]string{scan}, more...)}
	}
	burnt := func(content string) pdfPage {
		return pdfPage{content: drawScan + recognised, objects: []string{pictureOf(scanOf(t, content))}}
	}
	annotated := func(content, entries string) pdfPage {
		page := on(content, form("", "0 0 200 60 re f"))
		page.entries = annotation(entries)
		return page
	}
	layered := func(content, inForm string) pdfPage {
		page := on(content, form("/OC 7 0 R", inForm), layer)
		page.catalog, page.resources = layers, marked
		return page
	}
	cropped, noise := on(drawScan+recognised), pictureOf(corpus.Noise(2, 46, 14))
	cropped.entries = "/CropBox [0 0 100 60]"
	for name, page := range map[string]pdfPage{
		"scan, black box":            on(drawScan + recognised + overSecret + "re f"),
		"scan, box before the words": on(drawScan + overSecret + "re f " + recognised),
		"scan, white box":            on(drawScan + recognised + "1 g " + overSecret + "re f"),
		"scan, half a word boxed":    on(drawScan + recognised + "130 22 24 14 re f"),
		"scan, box with a pattern":   on(drawScan + recognised + overSecret + "re f 1 G [2] 0 d 6 w 108 29 m 154 29 l S"),
		"scan, pasted picture":       on(drawScan+patch+recognised, noise),
		"scan, replaced":             on(drawScan+recognised+"200 0 0 60 0 0 cm /B Do", pictureOf(scanOf(t, publicWord+"BT /F 14 Tf 110 24 Td (Withheld) Tj ET"))),
		"scan, words beneath, box":   on(both + drawScan + overSecret + "re f"),
		"scan, black highlight":      annotated(drawScan+recognised, "/Subtype /Highlight /C [0 0 0] /QuadPoints [108 36 154 36 108 22 154 22]"),
		"scan, stamp":                annotated(drawScan+recognised, "/Subtype /Stamp /AP << /N 6 0 R >>"),
		"scan, redaction mark":       annotated(drawScan+recognised, "/Subtype /Redact"),
		"scan, hidden layer":         layered(drawScan+"3 Tr "+publicWord+"/OC /Off BDC "+secretWord+"EMC", " "),
		"scan, hidden form":          layered(drawScan+"3 Tr "+publicWord+"/B Do", "3 Tr "+secretWord),
		"scan, off the page":         cropped,
		"scan with a bar":            burnt(both + overSecret + "re f"),
		"scan with a tight bar":      burnt(both + "108 24 46 9 re f"),
		"scan with a gap":            burnt(publicWord),
		"print, black box":           on(both + overSecret + "re f"),
		"print, box behind":          on(overSecret + "re f " + both),
		"print, white box":           on(both + "1 g " + overSecret + "re f"),
		"print, white letters":       on(publicWord + "1 g " + secretWord),
		"print, invisible":           on(publicWord + "3 Tr " + secretWord),
		"print, clipped":             on("0 0 100 60 re W n " + both),
		"print, pasted picture":      on(both+patch, noise),
		"print, black square":        annotated(both, "/Subtype /Square /IC [0 0 0]"),
		"print, hidden layer":        layered(publicWord+"/OC /Off BDC "+secretWord+"EMC", " "),
		"print, hidden form":         layered(publicWord+"/B Do", secretWord),
	} {
		bothWays(t, name, page, func(t *testing.T, path string) {
			file := must(codec.Open(path))
			defer file.Close()
			if got := must(file.Text(t.Context(), 0)); got.Layer.String() != "Public,\n" || !got.Unseen {
				t.Errorf("read %q, with others unseen: %v", got.Layer, got.Unseen)
			}
		})
	}
	yellow := "/Subtype /Highlight /C [1 1 0] /QuadPoints [108 36 154 36 108 22 154 22]"
	for name, c := range map[string]struct {
		page pdfPage
		want string
	}{
		"scan":                  {on(drawScan + recognised), "Secret"},
		"scan, words beneath":   {on(both + drawScan + "0 0 2 2 re f"), "Secret"},
		"scan, yellow marker":   {annotated(drawScan+recognised, yellow), "Secret"},
		"scan, tinted":          {on(drawScan + recognised + "/Half gs 1 0 0 rg " + overSecret + "re f"), "Secret"},
		"scan, underlined":      {on(drawScan + recognised + "108 21 46 1 re f"), "Secret"},
		"print, white on black": {on(publicWord + overSecret + "re f 1 g " + secretWord), "Secret"},
		"print, bold by twice":  {on(both + secretWord), "Secret"},
		"print, typed over":     {on(both + "1 g " + overSecret + "re f 0 g BT /F 14 Tf 111 24 Td (Withheld) Tj ET"), "Withheld"},
		"scan, labelled box":    {on(drawScan + recognised + overSecret + "re f 1 g BT /F 12 Tf 110 24 Td (Withheld) Tj ET"), "Withheld"},
	} {
		bothWays(t, name, c.page, func(t *testing.T, path string) {
			if got := textOf(path).String(); !slices.Equal(strings.Fields(got), []string{"Public,", c.want}) {
				t.Errorf("read %q", got)
			}
		})
	}
}

func TestWhateverCoversThePageIsDrawn(t *testing.T) {
	scan := scanOf(t, publicWord+secretWord)
	const quad, own = "/QuadPoints [108 36 154 36 108 22 154 22] ", "/AP << /N 6 0 R >> "
	for entries, c := range map[string]struct {
		look  string
		level int // of the cover; negative for a comment that is left out
	}{
		"/Subtype /Highlight /C [0 0 0] " + quad:                                {"", 0},
		"/Subtype /Highlight " + own:                                            {"/Multiply gs 0 0 200 60 re f", 0},
		"/Subtype /Highlight /C [1 1 1] " + own:                                 {"1 g 0 0 200 60 re f", 255},
		"/Subtype /StrikeOut " + own:                                            {"70 w 0 30 m 200 30 l S", 0},
		"/Subtype /Text " + own:                                                 {"0 0 200 60 re f", 0},
		"/Subtype /Link " + own:                                                 {"0 0 200 60 re f", 0},
		"/Subtype /Square /IC [0 0 0]":                                          {"", 0},
		"/Subtype /Redact " + quad:                                              {"", 0},
		"/Subtype /Redact /IC [1 1 1]":                                          {"", 255},
		"/Subtype /Polygon /IC [0 0 0] /Vertices [108 22 154 22 154 36 108 36]": {"", 0},
		"/Subtype /Line /C [0 0 0] /L [108 29 154 29] /Border [0 0 14]":         {"", 0},
		"/Subtype /Line /C [0 0 0] /L [108 29 154 29] /BS << /W 14 >>":          {"", 0},
		"/Subtype /Ink /C [0 0 0] /InkList [[108 29 154 29]] /BS << /W 14 >>":   {"", 0},
		"/Subtype /Highlight /C [1 1 0] " + quad:                                {"", -1},
		"/Subtype /Highlight /C [0 0 0] /CA 0.3 " + quad:                        {"", -1},
		"/Subtype /Highlight /C [0 1 0] " + own:                                 {"/Multiply gs 0 1 0 rg 0 0 200 60 re f", -1},
		"/Subtype /Underline /C [0 0 0] " + quad:                                {"", -1},
		"/Subtype /StrikeOut /C [1 0 0] " + quad:                                {"", -1},
		"/Subtype /Text /Contents (a note that a viewer shows as its own icon)": {"", -1},
	} {
		page := pdfPage{entries: annotation(entries), content: drawScan, objects: []string{pictureOf(scan), form("", c.look+" ")}}
		bothWays(t, entries, page, func(t *testing.T, path string) {
			file := must(codec.Open(path))
			defer file.Close()
			for range 2 { // PDFium keeps what the first reading did to the annotations
				got := must(file.Read(t.Context(), 0))
				levels := got.Image.Luma().Crop(secretPixels.Inset(6)).Histogram()
				if c.level < 0 && (meanError(got.Image, raster.NewImage(scan)) != 0 || !strings.Contains(fmt.Sprint(got.Notes), "left out")) {
					t.Errorf("the comment was not left out, with a note: %q", got.Notes)
				} else if c.level >= 0 && (levels.Quantile(0) != c.level || levels.Quantile(1) != c.level) {
					t.Errorf("the covered part has levels from %d to %d", levels.Quantile(0), levels.Quantile(1))
				}
			}
		})
	}
}

// inkIn counts the dark pixels in a part of a page.
func inkIn(page *raster.Image, r image.Rectangle) int {
	return page.Luma().Crop(r).Threshold(100).Count()
}

func TestFilledFieldsAreDrawn(t *testing.T) {
	const field = "/Subtype /Widget /T (name) /DA (/F 11 Tf 0 g) "
	for entries, filled := range map[string]bool{
		field + "/FT /Tx /V (Anna)":                                       true,
		field + "/FT /Tx /V (Anna) /AP << /N 6 0 R >>":                    true,
		field + "/FT /Ch /Ff 131072 /Opt [(Anna)] /V (Anna)":              true,
		field + "/FT /Btn /V /Yes /AS /Yes /AP << /N << /Yes 6 0 R >> >>": true,
		field + "/FT /Sig /AP << /N 6 0 R >>":                             true,
		field + "/FT /Btn /V /Off /AS /Off /AP << /N << /Yes 6 0 R >> >>": false,
		field + "/FT /Tx /V (Anna) /F 2":                                  false,
		field + "/FT /Tx":                                                 false,
	} {
		for _, catalog := range []string{"", "/AcroForm << /Fields [7 0 R] /DR << " + helvetica + ">> >>", "/AcroForm << /Fields [7 0 R] /NeedAppearances true >>"} {
			page := pdfPage{entries: "/Annots [7 0 R]", catalog: catalog, content: drawScan, objects: []string{
				pictureOf(scanOf(t, publicWord)), form("", "BT /F 50 Tf 9 9 Td (Anna) Tj ET"), "<< " + secretRect + entries + " >>",
			}}
			bothWays(t, entries+catalog, page, func(t *testing.T, path string) {
				if ink := inkIn(must(codec.Read(t.Context(), path, 0)).Image, secretPixels); ink > 20 != filled {
					t.Errorf("the field has %d dark pixels", ink)
				}
			})
		}
	}
}

func TestAStampThatHasOnlyANameIsDrawn(t *testing.T) {
	page := pdfPage{entries: annotation("/Subtype /Stamp /Name /Final"), content: drawScan, objects: []string{pictureOf(scanOf(t, publicWord))}}
	bothWays(t, "stamp", page, func(t *testing.T, path string) {
		if ink := inkIn(must(codec.Read(t.Context(), path, 0)).Image, secretPixels.Inset(4)); ink < 40 {
			t.Errorf("its letters have %d dark pixels", ink)
		}
	})
}

func TestAnAnnotationInAHiddenLayerIsNotDrawn(t *testing.T) {
	bothWays(t, "stamp", pdfPage{entries: annotation("/Subtype /Stamp /OC 7 0 R /AP << /N 6 0 R >>"), catalog: layers, content: drawScan, objects: []string{
		pictureOf(scanOf(t, publicWord)), form("", "0 0 200 60 re f"), "<< /Type /OCG /Name (notes) >>",
	}}, func(t *testing.T, path string) {
		if ink := inkIn(must(codec.Read(t.Context(), path, 0)).Image, secretPixels); ink > 0 {
			t.Errorf("it has %d dark pixels", ink)
		}
	})
}

func TestUserUnitCountsInEncryptedFiles(t *testing.T) {
	path := saved(t, pdfPage{entries: "/UserUnit 2"}.bytes())
	for _, streams := range []string{"disable", "generate"} {
		tool(t, "qpdf", "--object-streams="+streams, "--encrypt", "", "owner", "256", "--", path, path+".pdf")
		if got := dpi(expectPage(t, path+".pdf", reference("grey"), 0).Resolution); got != "36x36" {
			t.Errorf("with object streams %sd: %s dpi", streams, got)
		}
	}
}

func TestCorpusPDFsHideWhatAViewerHides(t *testing.T) {
	read := func(name string) (string, *codec.Page) {
		path := corpus.Path(t, "faults", name+".pdf")
		return path, must(codec.Read(t.Context(), path, 0))
	}
	path, page := read("form-fields")
	shown := drawnByPoppler(t, path, 0, page)
	for _, r := range []image.Rectangle{image.Rect(20, 304, 230, 347), image.Rect(270, 304, 480, 347), image.Rect(20, 10, 230, 55)} {
		if got, want := inkIn(page.Image, r), inkIn(shown, r); 2*got < want || got > 2*want || want == 0 {
			t.Errorf("%d dark pixels in %v, where Poppler has %d", got, r, want)
		}
	}
	bar := image.Rect(96, 549, 648, 595)
	if _, page := read("redaction-black-highlight"); inkIn(page.Image, bar) != bar.Dx()*bar.Dy() {
		t.Error("the black highlight is not whole")
	}
	for _, name := range []string{"redaction-box-over-text-layer", "hidden-layer"} {
		if path, _ := read(name); textOf(path) != nil {
			t.Errorf("%s gives %q", name, textOf(path))
		}
	}
	if _, page := read("encrypted-user-unit"); dpi(page.Resolution) != "37.5x37.5" {
		t.Errorf("%v dpi", page.Resolution)
	}
}

func TestCorpusPrintKeepsEveryLetter(t *testing.T) {
	for _, name := range []string{"cover-page", "footer-line", "with-text", "layers"} {
		file := must(codec.Open(corpus.Path(t, "files", name+".pdf")))
		defer file.Close()
		if words := must(file.Text(t.Context(), 0)); words.Unseen {
			t.Errorf("%s has only\n%s", name, words.Layer)
		}
	}
}

func TestColumnsInAVerticalFontAreReadFromTheRight(t *testing.T) {
	// Both words start at the top of a column, once the font is made to run down.
	var starts textlayer.Layer
	for i, text := range []string{"図書館", "古文書"} {
		starts = append(starts, textlayer.Line{Words: []textlayer.Word{{Text: text, Box: textlayer.QuadOf(image.Rect(700-200*i, 50, 850-200*i, 100))}}})
	}
	data := bytes.Replace(must(os.ReadFile(written(t, codec.PDF, codec.Options{}, textSheet(starts)))), []byte("/Identity-H"), []byte("/Identity-V"), 1)
	if got := textOf(saved(t, data)); got.String() != "図書館\n古文書\n" || got[0].Words[0].Box[1].Y < got[0].Words[0].Box[0].Y+100 {
		t.Errorf("read %#v", got)
	}
}
