package batch

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/app/review"
	"inklift/internal/guard"
	"inklift/processing/codec"
	"inklift/processing/geometry"
	"inklift/processing/note"
)

// writePages exports a page, or both pages of a spread, each to a file of its own.
func (r *run) writePages(ctx context.Context, j *job) {
	pages, err := r.divide(ctx, j, r.recordsAround(j))
	if err == nil && r.oneFile && len(pages) > 1 {
		err = j.named(fmt.Errorf("it is a spread, and %s can hold one page; choose a .tif or .pdf file, or a folder", filepath.Base(r.Out)))
	}
	if err == nil && pages[0].outputName() == "" {
		err = j.named(errors.New("it could not be read when the pages were numbered; export again"))
	}
	for _, page := range pages {
		status, pageErr := Failed, err
		if err == nil {
			status, pageErr = r.writePage(ctx, page)
		}
		page.settle(ctx, status, pageErr)
	}
	if last := pages[len(pages)-1]; !r.oneFile && r.Name == "" && (last.entry.Status == Written || last.entry.Status == Skipped) {
		r.removeSuperseded(ctx, last)
	}
}

func (r *run) writePage(ctx context.Context, j *job) (status Status, err error) {
	defer guard.Catch(&err)
	path := j.entry.Output
	if err := j.master.refusal(j.Index); err != nil {
		return Failed, err
	}
	if err := r.guardian.check(path); err != nil {
		return Failed, err
	}
	if occupied(path) { // else the master's checksum is not needed before the work is done
		want, err := r.recordOf(j)
		if err != nil {
			return Failed, err
		}
		old := readExport(path, recipe.FileFormat)
		if r.mayKeep(old) && len(old.records) == 1 && old.records[0].satisfies(want) {
			return Skipped, r.keepPage(ctx, j, old)
		}
		if err := r.mayReplace(ctx, old, r.anewWith(ctx, j.Page, want.Source)); err != nil {
			return Failed, err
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
	defer file.abort()
	made, err := r.finish(ctx, j, page)
	if err == nil {
		err = file.add(made)
	}
	if err != nil {
		return Failed, err
	}
	return Written, r.commit(ctx, file, j.entry, r.anewWith(ctx, j.Page, made.record.Source))
}

// keepPage supplies what was asked for beside an output that is up to date.
func (r *run) keepPage(ctx context.Context, j *job, old existing) error {
	j.entry.describe(old.records[0])
	if err := r.stagesOnly(ctx, j); err != nil {
		return err
	}
	return r.keep(ctx, old, j.entry, r.anewWith(ctx, j.Page, old.records[0].Source))
}

func (r *run) stagesOnly(ctx context.Context, j *job) error {
	if r.Stages == "" {
		return nil
	}
	page, err := r.decode(j)
	if err == nil {
		_, _, err = r.render(ctx, j, page)
	}
	return err
}

func (r *run) decode(j *job) (*codec.Page, error) {
	if j.master.err != nil || j.decoded != nil {
		return j.decoded, j.master.err
	}
	page, err := j.master.read(j.Index)
	if err == nil && r.Format == codec.PDF && !page.Resolution.Known() && !j.Recipe.Resolution.Known() {
		return nil, j.named(errors.New("its resolution is unknown, and a PDF needs it for the page's size; set the resolution (--dpi) or choose TIFF"))
	}
	return page, err
}

// rendered is a page that is ready to be written, once its record is in the sheet.
type rendered struct {
	codec.Sheet
	record record
}

// finish renders a page, gives it its words, and describes it in the report.
func (r *run) finish(ctx context.Context, j *job, page *codec.Page) (rendered, error) {
	sheet, carry, err := r.render(ctx, j, page)
	if err == nil {
		err = r.addText(ctx, j, &sheet, carry)
	}
	if err == nil {
		err = r.inherit(ctx, j, &sheet)
	}
	if err == nil {
		j.entry.describe(sheet.record)
	}
	return sheet, err
}

// render runs the chain, and saves the stages if they are wanted.
func (r *run) render(ctx context.Context, j *job, page *codec.Page) (sheet rendered, carry carrier, err error) {
	master, notes, settings := page.Resolution, slices.Clone(page.Notes), j.recipe()
	var result *chain.Result
	if r.Stages == "" {
		result, err = chain.Once(ctx, page.Image, settings)
	} else {
		result, err = chain.New(page.Image).Run(ctx, settings)
	}
	if err != nil {
		return sheet, nil, j.named(err)
	}
	var measures *review.Measures
	if result.Likelihood != nil || !r.SkipDoubts {
		measures = new(review.Measures)
		if *measures, err = review.Measure(ctx, result); err != nil {
			return sheet, nil, j.named(err)
		}
	}
	out, err := result.Output(ctx, chain.OutputOptions{Master: master, DPI: r.DPI, Grey: r.Grey, Bitonal: r.Format == codec.PBM && !r.Grey, Layered: true})
	if err != nil {
		return sheet, nil, j.named(err)
	}
	made, err := r.recordOf(j)
	if err != nil {
		return sheet, nil, err
	}
	if j.Recipe.Resolution.Known() {
		notes = slices.DeleteFunc(notes, func(note string) bool { return strings.Contains(note, "its resolution") })
	}
	made.Resolution, made.Notes, made.Measures, made.SplitDoubt = out.Resolution, append(notes, note.Sentences(out.Notes)...), measures, j.found.Doubt
	made.take(result, out)

	sheet = rendered{codec.Sheet{Picture: out.Picture, Resolution: made.Resolution, DocumentName: filepath.Base(j.Path), Heading: made.Bookmark, Metadata: made.Description}, made}
	for _, area := range out.Areas {
		sheet.Areas = append(sheet.Areas, codec.Area(area))
	}
	if j.master.file.HasText(j.Index) {
		carry = newCarrier(result, out)
	}
	if r.Stages != "" {
		err = r.saveStages(ctx, j, made, result, result.Resolution(master))
	}
	return sheet, carry, err
}

// take copies what the chain found into the record.
func (made *record) take(result *chain.Result, out chain.Output) {
	made.Gutter, made.Digest = result.Placement.Gutter, result.Digest()
	made.Curve, made.Leaf = curveOf(result.Placement.Curve), outlineOf(result.Leaf)
	for _, zone := range chain.AdoptPictures(result.Recipe, result.FoundPictures).Zones {
		if zone.Is() == recipe.PictureZone {
			made.Pictures = append(made.Pictures, outlineOf(result.Placement.PolygonToMaster(result.Placement.ZoneToPage(zone))))
		}
	}
	if result.Recipe.Values.Int(geometry.Frame) != geometry.FrameScan || out.Picture.Bounds() != result.Region {
		made.Frame = outlineOf(geometry.Corners(out.Picture.Bounds()).Map(out.Mapping.ToMaster))
	}
	for _, decision := range result.Decided {
		made.Decisions = append(made.Decisions, decision.Note.String())
	}
	if !result.Blank { // its method runs only for the stages, which must not change the output
		made.Estimates = maps.Clone(result.Estimates)
		maps.DeleteFunc(made.Estimates, func(_ string, v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
		made.Notes = append(made.Notes, note.Sentences(result.Notes())...)
	}
}
