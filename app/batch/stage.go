package batch

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"

	"inklift/app/chain"
	"inklift/internal/atomicfile"
	"inklift/internal/guard"
	"inklift/internal/jsonfile"
	"inklift/processing/codec"
	"inklift/processing/method"
	"inklift/processing/raster"
)

// stageHeader marks a stage's file as ours, and as no master.
var stageHeader = jsonfile.Header{Format: "inklift-stage", Version: 1}

// SaveStage writes one stage as an image, in the format of path's extension.
// It replaces what is there, so call Guard first.
func SaveStage(ctx context.Context, result *chain.Result, stage, path string, resolution raster.Resolution) error {
	view, err := result.View(ctx, stage)
	if err != nil {
		return err
	}
	return saveView(view, path, resolution, record{}, (*atomicfile.File).Commit)
}

// saveView writes a stage of that page, and leaves it to commit to give the file its name.
func saveView(view method.View, path string, resolution raster.Resolution, page record, commit func(*atomicfile.File) error) (err error) {
	defer guard.Catch(&err)
	format, writable := codec.FormatOf(path)
	if !writable {
		return fmt.Errorf("cannot write %s: end the name in .png, .tif, .pnm or .pdf", path)
	}
	options, err := writingOptions("", false)
	if err != nil {
		return err
	}
	if view.Chart != nil {
		resolution = raster.Resolution{X: chartDPI, Y: chartDPI}
	}
	file, err := codec.Create(path, format, options)
	if err != nil {
		return err
	}
	defer file.Abort()
	line, err := json.Marshal(struct {
		jsonfile.Header
		Project string `json:"project,omitempty"`
		Source  origin `json:"source,omitzero"`
	}{stageHeader, page.Project, page.Source})
	if err != nil {
		return err
	}
	if err := file.Add(codec.Sheet{Picture: drawView(view), Resolution: resolution, Record: line}); err != nil {
		return err
	}
	finished, err := file.Finish()
	if err != nil {
		return err
	}
	return commit(finished)
}

// saveStages writes NAME.STAGE.png for each stage of a page.
func (r *run) saveStages(ctx context.Context, j *job, page record, result *chain.Result, resolution raster.Resolution) error {
	for _, stage := range chain.Stages(j.Recipe.Method) {
		view, err := result.View(ctx, stage.Name)
		if err != nil && (ctx.Err() != nil || errors.As(err, new(*guard.Fault))) {
			return j.named(err)
		}
		if view.Picture == nil && view.Chart == nil {
			j.entry.Notes = append(j.entry.Notes, fmt.Sprintf("This page has no stage %q.", stage.Name))
			continue
		}
		path := filepath.Join(r.Stages, j.outputName()+"."+stage.Name+".png")
		if err := cmp.Or(r.guardian.check(path), MakeFolderOf(path)); err != nil {
			return err
		}
		err = saveView(view, path, resolution, page, func(file *atomicfile.File) error {
			return swap(func() (atomicfile.Swap, error) {
				old := readExport(path, stageHeader.Format)
				return atomicfile.Swap{Seen: []atomicfile.Snapshot{old.Snapshot}, Files: []*atomicfile.File{file}}, r.mayReplace(ctx, old, r.anewWith(ctx, j.Page, page.Source))
			})
		})
		if err != nil {
			return err
		}
	}
	return nil
}
