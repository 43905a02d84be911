package dialogs

import (
	"context"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"inklift/app/batch"
	"inklift/app/project"
	"inklift/processing/codec"
	"inklift/processing/codec/textlayer"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/modal"
	"inklift/ui/internal/phrase"
	"inklift/ui/internal/session"
)

var textTitles = map[textlayer.Format]string{textlayer.Plain: "Plain text", textlayer.HOCR: "hOCR", textlayer.ALTO: "ALTO"}

// qualities are those that qualityTitles names. Zero is the format's own.
var qualities = []int{0, 60, codec.UsualQuality, 95, codec.Lossless}

func qualityTitles(format codec.Format) []string {
	titles := []string{"Usual quality (85)", "Low quality (60)", "Good quality (85)", "High quality (95)", "Without loss"}
	if format == codec.JPEG {
		titles[len(titles)-1] = "Highest quality (100)"
	} else if format != codec.PDF {
		titles[0] = "Usual quality (no loss)"
	}
	return titles
}

// extrasForm is the part of the export dialog on the resolution, the quality, the text, JBIG2 and checksums.
type extrasForm struct {
	resolution, quality *kit.Picker
	jbig2, manifest     *kit.Check
	first, second       *kit.Picker  // languages: option 0 is none, and the others are codes
	files               []*kit.Check // as in textlayer.Formats
	help                *widget.Label

	dpi     float64
	codes   []string
	format  codec.Format
	implied bool // the form ticked Plain text, and the user has not touched these boxes since
}

func newExtrasForm(host *modal.Host, last project.ExportChoices) *extrasForm {
	f := &extrasForm{
		dpi:      last.DPI,
		jbig2:    kit.NewCheck("Make the PDF smaller with JBIG2, without loss", last.JBIG2, nil),
		manifest: kit.NewCheck("List the files' checksums (SHA-256)", last.Manifest, nil),
		help:     kit.Caption("A PDF that you export keeps the text that its pages came with.\nRecognising takes some seconds a page, and replaces that text."),
	}
	f.resolution = kit.NewResolutionPicker(last.DPI, func(dpi float64) { f.dpi = dpi })
	f.quality = kit.NewPicker(qualityTitles(codec.PDF), max(slices.Index(qualities, last.Quality), 0), func(int) {})
	for _, format := range textlayer.Formats() {
		f.files = append(f.files, kit.NewCheck(textTitles[format], slices.Contains(strings.Fields(last.Text), string(format)), func(bool) {
			f.implied = false
			f.update()
		}))
	}
	f.first = kit.NewPicker([]string{"Do not recognise"}, 0, func(int) { f.update() })
	f.second = kit.NewPicker([]string{"No second language"}, 0, func(int) {})
	chosen := strings.FieldsFunc(last.OCR, func(r rune) bool { return r == '+' })
	f.offer(chosen, chosen) // until Tesseract has answered
	host.StartTask(context.Background(), func(ctx context.Context, _ session.Progress) (func(), error) {
		codes, err := batch.Languages(ctx)
		return func() {
			if f.offer(codes, f.languages()); err != nil {
				f.help.SetText(phrase.Sentence(err))
			} else if len(codes) == 0 {
				f.help.SetText("Tesseract has no language. Install one, such as the package tesseract-ocr-eng.")
			}
		}, nil
	}, func(int, int, string) {}, func() {})
	return f
}

// offer lists the installed languages, and selects those of them that were chosen.
func (f *extrasForm) offer(codes, chosen []string) {
	f.codes = codes
	for i, picker := range []*kit.Picker{f.first, f.second} {
		picker.Options = picker.Options[:1]
		for _, code := range codes {
			picker.Options = append(picker.Options, []string{"Recognise ", "and "}[i]+phrase.Language(code))
		}
		if i < len(chosen) {
			picker.Display(slices.Index(codes, chosen[i]) + 1)
		}
	}
	f.update()
}

func (f *extrasForm) languages() (codes []string) {
	for _, picker := range []*kit.Picker{f.first, f.second} {
		if picker.SelectedIndex() < 1 {
			break
		}
		codes = append(codes, f.codes[picker.SelectedIndex()-1])
	}
	return slices.Compact(codes)
}

func (f *extrasForm) setFormat(format codec.Format) {
	chosen := f.quality.SelectedIndex()
	f.format, f.quality.Options = format, qualityTitles(format)
	f.quality.Display(chosen)
	kit.SetEnabled(f.quality, format.HasQuality())
	f.update()
}

func (f *extrasForm) update() {
	recognising := len(f.languages()) > 0
	kit.SetEnabled(f.jbig2, f.format == codec.PDF)
	kit.SetEnabled(f.first, len(f.codes) > 0)
	kit.SetEnabled(f.second, recognising)
	// Outside a PDF, the words need a file of their own.
	needed := recognising && f.format != "" && f.format != codec.PDF
	if f.implied || !slices.ContainsFunc(f.files, func(c *kit.Check) bool { return c.Checked }) {
		f.implied = needed
		f.files[0].Display(needed)
	}
}

func (f *extrasForm) textRows() fyne.CanvasObject {
	files := container.NewHBox(widget.NewLabel("Files beside the pages:"))
	for _, check := range f.files {
		files.Add(check)
	}
	return container.New(kit.Tight{}, container.NewGridWithColumns(2, f.first, f.second), files, f.help)
}

func (f *extrasForm) answer(choices *project.ExportChoices) {
	var formats []string
	for i, format := range textlayer.Formats() {
		if f.files[i].Checked {
			formats = append(formats, string(format))
		}
	}
	choices.DPI, choices.JBIG2, choices.Manifest = f.dpi, f.jbig2.Checked, f.manifest.Checked
	choices.Quality = qualities[f.quality.SelectedIndex()]
	choices.OCR, choices.Text = strings.Join(f.languages(), "+"), strings.Join(formats, " ")
}
