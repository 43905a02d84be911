package batch

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"inklift/app/review"
	"inklift/internal/jsonfile"
	"inklift/internal/version"
	"inklift/processing/geometry"
	"inklift/processing/note"
	"inklift/processing/raster"
)

// Status is what became of a page.
type Status string

// The outcomes of a page.
const (
	Written   Status = "written"
	Skipped   Status = "skipped" // its output was up to date
	Failed    Status = "failed"
	Cancelled Status = "cancelled"
)

// Entry is one page's line in a report.
type Entry struct {
	Source string          `json:"source"`
	Page   int             `json:"page"` // in the source, from 1
	Side   geometry.Side   `json:"side,omitempty"`
	Gutter geometry.Gutter `json:"gutter,omitzero"`
	Output string          `json:"output"`
	Status Status          `json:"status"`
	Error  string          `json:"error,omitempty"`
	Locked bool            `json:"locked,omitempty"` // it failed for want of a password

	Decisions []string `json:"decisions,omitempty"` // what was decided automatically
	Notes     []string `json:"notes,omitempty"`     // what the user should know
	Doubts    []string `json:"doubts,omitempty"`    // why the page needs a look

	Method     string            `json:"method,omitempty"`
	Resolution raster.Resolution `json:"dpi,omitzero"` // of the output
	SHA256     string            `json:"sha256,omitempty"`
	Words      int               `json:"words,omitempty"` // in the output's text
	Flattened  bool              `json:"flattened,omitempty"`
	Pictures   int               `json:"pictures,omitempty"` // how many areas keep their tones

	Digest string `json:"-"` // of the result, for project.Project.NoteExported

	textFailed bool

	// What Doubts is made from, once the page's neighbours are known.
	measures   *review.Measures
	splitDoubt note.Kind
	checked    bool
}

// Name names the page for people: its master, and its number and side where it has them.
func (e Entry) Name() string {
	name := filepath.Base(e.Source)
	if e.Page > 1 {
		name += fmt.Sprintf(" (page %d)", e.Page)
	}
	if e.Side != geometry.Whole {
		name += fmt.Sprintf(" (%s)", e.Side)
	}
	return name
}

// note adds a sentence, unless it is empty or there already.
func (e *Entry) note(text string) {
	if text != "" && !slices.Contains(e.Notes, text) {
		e.Notes = append(e.Notes, text)
	}
}

// Report tells what became of each page of a run.
type Report struct {
	Entries []Entry  // in the order of the pages; a shard has only its own
	Notes   []string // on the run as a whole
	Err     error    // a failure that is no page's: of the manifest. Notes tell of it too

	// Leftovers are exports of this collection, in the output folder, that no longer stand for
	// any of its pages. Notes tell of them too.
	Leftovers []string
}

// report gathers the entries, and compares each page with its neighbours for doubts.
func (r *run) report(leftovers []string) *Report {
	report := &Report{Entries: slices.Concat(r.entries...), Notes: r.notes, Leftovers: leftovers}
	if len(leftovers) > 0 {
		names := make([]string, len(leftovers))
		for i, path := range leftovers {
			names[i] = below(r.Out, path)
		}
		report.Notes = append(report.Notes, fmt.Sprintf("Earlier exports that no longer stand for any of these pages, as after renaming, removing or splitting, were kept: %s.", FirstOf(names, 10)))
	}
	measures := make([]*review.Measures, len(report.Entries))
	withoutText := 0
	for i, entry := range report.Entries {
		if entry.Status == Written || entry.Status == Skipped {
			if measures[i] = entry.measures; entry.textFailed {
				withoutText++
			}
		}
	}
	if withoutText > 0 {
		report.Notes = append(report.Notes, fmt.Sprintf("The text of %s could not be recognised or read; the next export tries again.", countPages(withoutText)))
	}
	for i, doubts := range review.Doubts(measures) {
		entry := &report.Entries[i]
		if entry.splitDoubt != "" {
			doubts = append(doubts, note.Note{Kind: entry.splitDoubt})
		}
		if !entry.checked && measures[i] != nil {
			entry.Doubts = note.Sentences(doubts)
		}
		entry.measures, entry.splitDoubt, entry.checked, entry.textFailed = nil, "", false, false
	}
	return report
}

// Count returns the number of pages with that status.
func (r *Report) Count(status Status) int {
	n := 0
	for _, entry := range r.Entries {
		if entry.Status == status {
			n++
		}
	}
	return n
}

// Remarks gives each decision and note one line, which names so many of the pages that it concerns.
func (r *Report) Remarks(named int) (lines []string) {
	var remarks []string
	pages := map[string][]string{}
	for _, entry := range r.Entries {
		for _, remark := range slices.Concat(entry.Decisions, entry.Notes) {
			if pages[remark] == nil {
				remarks = append(remarks, remark)
			}
			pages[remark] = append(pages[remark], entry.Name())
		}
	}
	for _, remark := range remarks {
		lines = append(lines, FirstOf(pages[remark], named)+": "+remark)
	}
	return lines
}

// FirstOf lists so many names, and counts the rest.
func FirstOf(names []string, most int) string {
	if len(names) <= most {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
}

// Summary tells the outcome in a line, followed by the run's notes.
func (r *Report) Summary() string {
	var counts []string
	for _, status := range []Status{Written, Skipped, Failed, Cancelled} {
		words := string(status)
		if status == Skipped {
			words = "skipped as up to date"
		}
		if n := r.Count(status); n > 0 {
			counts = append(counts, fmt.Sprint(n, " ", words))
		}
	}
	if len(counts) == 0 {
		return "No pages."
	}
	line := fmt.Sprintf("%s: %s.", countPages(len(r.Entries)), strings.Join(counts, ", "))
	return strings.Join(append([]string{line}, r.Notes...), " ")
}

func countPages(n int) string {
	if n == 1 {
		return "1 page"
	}
	return fmt.Sprint(n, " pages")
}

var reportHeader = jsonfile.Header{Format: "inklift-report", Version: 1}

// JSON returns the report for programs.
func (r *Report) JSON() ([]byte, error) {
	return sealedJSON(struct {
		jsonfile.Header
		Software  string   `json:"software"`
		Written   int      `json:"written"`
		Skipped   int      `json:"skipped"`
		Failed    int      `json:"failed"`
		Cancelled int      `json:"cancelled"`
		Notes     []string `json:"notes,omitempty"`
		Leftovers []string `json:"leftovers,omitempty"`
		Pages     []Entry  `json:"pages"`
	}{
		reportHeader, version.Software, r.Count(Written), r.Count(Skipped), r.Count(Failed), r.Count(Cancelled),
		r.Notes, r.Leftovers, append([]Entry{}, r.Entries...),
	})
}

var reportColumns = []string{"source", "page", "output", "status", "error", "decisions", "notes", "method", "dpi_x", "dpi_y", "sha256", "side", "doubts", "flattened", "pictures", "seal"}

// byteOrderMark tells Excel that a CSV file is UTF-8.
const byteOrderMark = "\ufeff"

// CSV returns the report for spreadsheets. The last row holds the seal.
func (r *Report) CSV() ([]byte, error) {
	rows := [][]string{reportColumns}
	for _, e := range r.Entries {
		var dpiX, dpiY string
		if e.Resolution.Known() {
			dpiX, dpiY = fmt.Sprintf("%.6g", e.Resolution.X), fmt.Sprintf("%.6g", e.Resolution.Y)
		}
		row := []string{
			e.Source, strconv.Itoa(e.Page), e.Output, string(e.Status), e.Error,
			strings.Join(e.Decisions, "; "), strings.Join(e.Notes, "; "), e.Method, dpiX, dpiY, e.SHA256,
			string(e.Side), strings.Join(e.Doubts, "; "), strconv.FormatBool(e.Flattened), strconv.Itoa(e.Pictures), "",
		}
		for i, cell := range row {
			row[i] = TextCell(cell)
		}
		rows = append(rows, row)
	}
	text := bytes.NewBufferString(byteOrderMark)
	err := csv.NewWriter(text).WriteAll(rows)
	if len(r.Entries) == 0 {
		return text.Bytes(), err
	}
	return sealText(bytes.TrimSuffix(text.Bytes(), []byte(csvEnding)), csvEnding), err
}

// TextCell returns text as a CSV cell that no spreadsheet takes for a formula.
func TextCell(text string) string {
	// Where the semicolon or the tab separates cells, a formula can start after one.
	var cell strings.Builder
	atStart := true
	for _, r := range text {
		if atStart && strings.ContainsRune("=+-@", r) {
			cell.WriteByte('\'')
		}
		atStart = strings.ContainsRune(";\t\r\n", r) || atStart && (r == ' ' || r == '"')
		cell.WriteRune(r)
	}
	return cell.String()
}

// CheckReport refuses a path that holds any file but a report that is as Inklift wrote it.
func CheckReport(path string) error {
	text, doubt := readSmall(path), notOurs
	empty, _ := new(Report).CSV() // it cannot fail in memory
	switch {
	case !occupied(path) || bytes.Equal(text, empty):
		return nil
	case bytes.HasPrefix(text, []byte(byteOrderMark+strings.Join(reportColumns[:5], ","))):
		doubt = doubtOf(text, csvEnding)
	case jsonfile.Decode(text, reportHeader, new(jsonfile.Header)) == nil:
		doubt = doubtOf(text, jsonEnding)
	}
	if doubt != "" {
		return Conflict{Path: path, Why: doubt}
	}
	return nil
}
