package batch

import (
	"context"
	"encoding/json"
	"errors"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"inklift/app/chain"
	"inklift/internal/guard"
	"inklift/processing/codec"
)

// writePage exports a page to a file of its own.
func (r *run) writePage(ctx context.Context, j *job) (status Status, err error) {
	defer guard.Catch(&err)
	path := j.entry.Output
	if err := j.master.refusal(j.Index); err != nil {
		return Failed, err
	}
	old, err := r.inspect(path)
	if err != nil {
		return Failed, err
	}
	if len(old.records) > 0 {
		want, err := r.recordOf(j)
		switch {
		case err != nil:
			return Failed, err
		case !old.cameFrom(j.Path, want.Source):
			return Failed, old.ofAnotherMaster(path)
		case len(old.records) == 1 && old.records[0].satisfies(want):
			return Skipped, r.keepPage(ctx, j, old.records[0])
		}
	}

	page, err := r.decode(j)
	if err != nil {
		return Failed, err
	}
	file, err := r.create(path, j.master) // before the work, which a read-only folder would waste
	if err != nil {
		return Failed, err
	}
	defer file.Abort()
	sheet, err := r.render(ctx, j, page)
	if err == nil {
		err = file.Add(sheet)
	}
	if err != nil {
		return Failed, err
	}
	return Written, r.commit(file, path, [][]byte{sheet.Record})
}

// keepPage supplies what was asked for beside an output that is up to date.
func (r *run) keepPage(ctx context.Context, j *job, old record) error {
	j.entry.describe(old)
	if err := r.stagesOnly(ctx, j); err != nil {
		return err
	}
	return r.keepSidecar(j.entry.Output, [][]byte{old.line})
}

func (r *run) stagesOnly(ctx context.Context, j *job) error {
	if r.Stages == "" {
		return nil
	}
	page, err := r.decode(j)
	if err == nil {
		_, err = r.render(ctx, j, page)
	}
	return err
}

func (r *run) decode(j *job) (*codec.Page, error) {
	if j.master.err != nil {
		return nil, j.master.err
	}
	page, err := j.master.file.Read(j.Index)
	if err == nil && r.Format == codec.PDF && !page.Resolution.Known() && !j.Recipe.Resolution.Known() {
		return nil, j.blame(errors.New("its resolution is unknown, and a PDF needs it for the page's size; set the resolution (--dpi) or choose TIFF"))
	}
	return page, err
}

func (r *run) create(path string, m *master) (*codec.Writer, error) {
	if err := MakeFolderOf(path); err != nil {
		return nil, err
	}
	options := r.writing
	if r.Format == codec.PNG && options.Time.IsZero() && m.info != nil {
		// PNG dates the original image, not the file, so its bytes can repeat.
		options.Time = m.info.ModTime().UTC()
	}
	return codec.Create(path, r.Format, options)
}

// render runs the chain, saves the stages if they are wanted, and returns the
// page with its record.
func (r *run) render(ctx context.Context, j *job, page *codec.Page) (sheet codec.Sheet, err error) {
	masterResolution, notes := page.Resolution, page.Notes
	var result *chain.Result
	if r.Stages == "" {
		result, err = chain.Once(ctx, page.Image, j.Recipe)
	} else {
		result, err = chain.New(page.Image).Run(ctx, j.Recipe)
	}
	if err != nil {
		return sheet, j.blame(err)
	}
	made, err := r.recordOf(j)
	if err != nil {
		return sheet, err
	}
	made.Resolution = result.Resolution(masterResolution)
	if made.Notes = notes; j.Recipe.Resolution.Known() {
		made.Notes = slices.DeleteFunc(notes, func(note string) bool { return strings.Contains(note, "its resolution") })
	}
	for _, decision := range result.Decided {
		made.Decisions = append(made.Decisions, decision.Note)
	}
	if !result.Blank { // its method runs only for the stages, which must not change the output
		made.Estimates = maps.Clone(result.Estimates)
		maps.DeleteFunc(made.Estimates, func(_ string, v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
		if result.Hint != "" {
			made.Notes = append(made.Notes, result.Hint)
		}
	}
	j.entry.describe(made)

	sheet = codec.Sheet{Picture: result.Ink, Resolution: made.Resolution, DocumentName: filepath.Base(j.Path)}
	if r.Grey {
		sheet.Picture = result.Tones()
	}
	if sheet.Record, err = json.Marshal(made); err != nil {
		return sheet, j.blame(err)
	}
	if r.Stages != "" {
		err = r.saveStages(ctx, j, result, made.Resolution)
	}
	return sheet, err
}
