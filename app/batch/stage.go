package batch

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"inklift/app/chain"
	"inklift/internal/guard"
	"inklift/processing/codec"
	"inklift/processing/method"
	"inklift/processing/raster"
)

// stageRecord marks a stage's file as ours: it may be replaced, and is no master.
var stageRecord = []byte(`{"format":"inklift-stage","version":1}`)

// SaveStage writes one stage as an image, in the format of path's extension.
// It replaces what is there, so call Guard first.
func SaveStage(ctx context.Context, result *chain.Result, stage, path string, resolution raster.Resolution) error {
	view, err := result.View(ctx, stage)
	if err != nil {
		return err
	}
	return saveView(view, path, resolution)
}

func saveView(view method.View, path string, resolution raster.Resolution) (err error) {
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
	if err := file.Add(codec.Sheet{Picture: drawView(view), Resolution: resolution, Record: stageRecord}); err != nil {
		return err
	}
	return file.Commit()
}

// saveStages writes NAME.STAGE.png for each stage of a page.
func (r *run) saveStages(ctx context.Context, j *job, result *chain.Result, resolution raster.Resolution) error {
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
		if err := r.makeRoomForStage(path); err != nil {
			return err
		}
		if err := saveView(view, path, resolution); err != nil {
			return err
		}
	}
	return nil
}

func (r *run) makeRoomForStage(path string) error {
	if err := r.guardian.check(path); err != nil {
		return err
	}
	if occupied(path) && !r.Overwrite {
		if lines, _ := codec.ReadRecords(path); len(lines) != 1 || !bytes.Equal(lines[0], stageRecord) {
			return inTheWay(path, "it is not a stage that Inklift wrote")
		}
	}
	return MakeFolderOf(path)
}
