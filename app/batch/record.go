package batch

import (
	"bytes"
	"encoding/json"
	"math"
	"path/filepath"

	"inklift/app/recipe"
	"inklift/app/review"
	"inklift/internal/jsonfile"
	"inklift/internal/version"
	"inklift/processing/codec"
	"inklift/processing/codec/textlayer"
	"inklift/processing/geometry"
	"inklift/processing/note"
	"inklift/processing/raster"
	"inklift/processing/setting"
)

var settingsHeader = jsonfile.Header{Format: recipe.FileFormat, Version: recipe.FileVersion}

// record says what a page was made from. It is stored in the page's metadata,
// and is a settings file too. It holds no date and no full path, so the same
// work gives the same bytes on any machine.
type record struct {
	jsonfile.Header
	Software    string          `json:"software"`
	Project     string          `json:"project,omitempty"` // the ID of the one that made it
	Source      origin          `json:"source"`
	Bookmark    string          `json:"bookmark,omitempty"` // the name of its document, in a PDF of several
	Description codec.Metadata  `json:"description,omitzero"`
	Output      form            `json:"output"`
	Settings    json.RawMessage `json:"settings"` // left as text, because another version may have written it

	Resolution raster.Resolution `json:"dpi,omitzero"`
	Gutter     geometry.Gutter   `json:"gutter,omitzero"` // where the master was cut
	Curve      *curve            `json:"curve,omitempty"`
	Leaf       outline           `json:"leaf,omitempty"`
	Pictures   []outline         `json:"pictures,omitempty"`
	Frame      outline           `json:"frame,omitempty"` // the corners of the page, unless it has the scan's size
	Estimates  setting.Values    `json:"estimates,omitempty"`
	Decisions  []string          `json:"decisions,omitempty"`
	Notes      []string          `json:"notes,omitempty"`

	// A page that is skipped has these in its report too.
	Digest     string           `json:"digest,omitempty"`
	Measures   *review.Measures `json:"measures,omitempty"`
	SplitDoubt note.Kind        `json:"split_doubt,omitempty"`

	Words      int  `json:"words,omitempty"`
	TextFailed bool `json:"text_failed,omitempty"` // so the next run tries again
	// TextFiles has the SHA-256 of each text file beside the output, from its start to the end of this page.
	TextFiles map[textlayer.Format]string `json:"text_files,omitempty"`

	line []byte // as stored
}

// outline is a polygon on the master, as x, y, x, y, … in whole pixels.
type outline []int

func outlineOf(polygon geometry.Polygon) (o outline) {
	for _, corner := range polygon {
		o = append(o, int(math.Round(corner.X)), int(math.Round(corner.Y)))
	}
	return o
}

// curve is the geometry.Curve that flattened a page, laid out as in the settings.
type curve struct {
	Area    [4]int  `json:"area"` // x, y, width, height
	Columns int     `json:"columns"`
	Points  outline `json:"points"`
}

func curveOf(c *geometry.Curve) *curve {
	if c == nil {
		return nil
	}
	return &curve{[4]int{c.Area.Min.X, c.Area.Min.Y, c.Area.Dx(), c.Area.Dy()}, c.Columns, outlineOf(c.Points)}
}

type origin struct {
	Name   string        `json:"name"`
	Folder string        `json:"folder"` // the name of the one that holds the master
	SHA256 string        `json:"sha256"`
	Page   int           `json:"page"` // from 1
	Side   geometry.Side `json:"side,omitempty"`
}

// form is the options that shape an output.
type form struct {
	Format       codec.Format `json:"format"`
	Grey         bool         `json:"grey,omitempty"`
	Uncompressed bool         `json:"uncompressed,omitempty"`
	DPI          float64      `json:"dpi,omitempty"`
	Artist       string       `json:"artist,omitempty"`
	JBIG2        bool         `json:"jbig2,omitempty"`
	Quality      int          `json:"quality,omitempty"`
	OCR          string       `json:"ocr,omitempty"`
	Name         string       `json:"name,omitempty"`
	PerDocument  bool         `json:"per_document,omitempty"`
}

// asStored returns text as it comes back from JSON, which only holds UTF-8.
func asStored(text string) string { return string([]rune(text)) }

func originOf(path string, index int, side geometry.Side) origin {
	return origin{Name: asStored(filepath.Base(path)), Folder: asStored(filepath.Base(filepath.Dir(path))), Page: index + 1, Side: side}
}

// label names the page for people, with its master's folder.
func (o origin) label() string {
	return filepath.Join(o.Folder, Entry{Source: o.Name, Page: o.Page, Side: o.Side}.Name())
}

// recordOf returns what is known of a page's record before any work on it.
func (r *run) recordOf(j *job) (record, error) {
	if err := j.master.refusal(j.Index); err != nil {
		return record{}, err
	}
	sum, err := j.master.checksum()
	if err == nil {
		err = r.checkIdentity(j.Path, sum)
	}
	if err != nil {
		return record{}, err
	}
	return r.recordFor(j.Page, sum)
}

// recordFor is recordOf for a master that has that checksum.
func (r *run) recordFor(page Page, sum string) (want record, err error) {
	want = record{
		Header: settingsHeader, Software: version.Software, Project: page.Project, Description: page.Description,
		Source: originOf(page.Path, page.Index, page.Recipe.Side),
		Output: form{r.Format, r.Grey, r.Uncompressed, r.DPI, asStored(r.Artist), r.JBIG2, r.Quality, r.OCR, asStored(r.Name), r.PerDocument},
	}
	// A lone scan gives the same bytes in the window as with binarize.
	if want.Source.SHA256 = sum; r.Project != nil && len(r.Project.Document.Pages) > 1 {
		want.Project = r.Project.ID
	}
	if r.oneFile && r.Format == codec.PDF && r.all[0].document.number != r.all[len(r.all)-1].document.number {
		want.Bookmark = page.document.name
	}
	want.Settings, err = json.Marshal(page.Recipe.Complete())
	return want, err
}

// satisfies reports whether doing the work again would give the same page. Another
// release may give other pixels for the same settings, so its pages never do.
func (old record) satisfies(want record) bool {
	want.Source.Folder = old.Source.Folder // a collection may move
	return old.Header == want.Header && old.Software == want.Software && old.Source == want.Source &&
		old.Bookmark == want.Bookmark && old.Description == want.Description && old.Output == want.Output && bytes.Equal(old.Settings, want.Settings)
}

func (e *Entry) describe(r record) {
	e.SHA256, e.Resolution, e.Decisions = r.Source.SHA256, r.Resolution, r.Decisions
	for _, note := range r.Notes {
		e.note(note)
	}
	e.Words, e.textFailed = r.Words, r.TextFailed
	e.Flattened, e.Pictures = r.Curve != nil, len(r.Pictures)
	e.Gutter, e.Digest, e.measures, e.splitDoubt = r.Gutter, r.Digest, r.Measures, r.SplitDoubt
}

// mayKeep reports whether an export will do as it is, if it has the right pages.
func (r *run) mayKeep(old existing) bool {
	return !r.Overwrite && old.intact() && r.hasText(old)
}

// parseRecords returns none unless every line is a record of that format.
func parseRecords(lines [][]byte, format string) []record {
	records := make([]record, len(lines))
	for i, line := range lines {
		if json.Unmarshal(line, &records[i]) != nil || records[i].Format != format {
			return nil
		}
		records[i].line = line
	}
	return records
}

func linesOf(records []record) [][]byte {
	lines := make([][]byte, len(records))
	for i, record := range records {
		lines[i] = record.line
	}
	return lines
}
