package main

import (
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"os"
	"path/filepath"
	"strings"
	"time"

	"inklift/app/project"
	"inklift/testkit/corpus"
	"inklift/testkit/xvfb"
)

// opening compares a folder of many pages with a folder of one.
func (b *bench) opening(ctx context.Context) error {
	const many, runs = 5000, 3
	// A TIFF is the dearest to list, since it may be an export.
	scan := filepath.Join(b.folder, "scan.tif")
	if _, err := command(ctx, "convert", b.pagePath, "-compress", "none", scan); err != nil {
		return err
	}
	took := map[int]time.Duration{}
	for _, count := range []int{1, many} {
		folder, err := b.folderOf(scan, count)
		took[count] = math.MaxInt64
		for run := 0; run < runs && err == nil; run++ {
			err = b.onDesktop(folder, func(d *desktop) error {
				wait, err := d.firstPage(ctx, 5*b.p)
				took[count] = min(took[count], wait)
				return err
			})
		}
		if err != nil {
			return err
		}
	}
	work := fmt.Sprintf("Start to the first finished page: a folder of %d pages, against one of 1", many)
	b.against(work, duration(took[many])+" against "+duration(took[1]), float64(took[many])/float64(took[1]), 2)
	return nil
}

// folderOf returns a new folder with so many links to one scan.
func (b *bench) folderOf(scan string, count int) (string, error) {
	folder, err := os.MkdirTemp(b.folder, "scans")
	for i := 0; i < count && err == nil; i++ {
		err = os.Link(scan, filepath.Join(folder, fmt.Sprintf("f%d%s", i+1, filepath.Ext(scan))))
	}
	return folder, err
}

// largeMap measures the window's memory on a huge scan, until it is idle and then while it is tuned.
func (b *bench) largeMap(ctx context.Context) error {
	const wide, high, target = 14_580, 20_620, 2.5e9
	path := filepath.Join(b.folder, "map.pgm")
	if err := writePGM(path, corpus.Tile(b.page, wide, high)); err != nil {
		return err
	}
	defer os.Remove(path)
	projectPath := path + project.Extension
	text := fmt.Appendf(nil, `{"format": "inklift-project", "version": 3, "settings": {}, "pages": [{"path": %q}]}`, filepath.Base(path))
	if err := os.WriteFile(projectPath, text, 0o600); err != nil {
		return err
	}
	return b.onDesktop(projectPath, func(d *desktop) error {
		record := func(work string) error {
			peak, err := d.peak()
			b.rows = append(b.rows, row{work, megabytes(peak), fmt.Sprintf("%.1f bytes a pixel", peak/(wide*high)), megabytes(target), peak <= target})
			return err
		}
		const work = "Peak memory of the window on 300 megapixels"
		if err := errors.Join(d.awaitIdle(ctx), record(work)); err != nil {
			return err
		}
		for _, s := range firstSliders {
			click := d.Command("xdotool", "mousemove", fmt.Sprint(windowCorner.X+s.x), fmt.Sprint(windowCorner.Y+s.y), "sleep", "0.2", "click", "1")
			if err := errors.Join(click.Run(), awaitSetting(ctx, projectPath, s.key), d.awaitIdle(ctx)); err != nil {
				return err
			}
		}
		return record(work + ", after moves of k, Window, σ and Iterations")
	})
}

// windowCorner is where the window's inside begins on the screen.
var windowCorner = image.Pt(13, 39)

// firstSliders are those in view at the first start, each with a place in the window that moves it.
var firstSliders = []struct {
	key  string
	x, y int
}{{"k", 1162, xvfb.KSliderY}, {"window", 1142, xvfb.WindowSliderY}, {"filter.sigma", 1102, xvfb.SigmaSliderY}, {"filter.iterations", 1102, xvfb.IterationsSliderY}}

// awaitSetting waits until the project is saved with a value for key, which shows that the right slider was moved.
func awaitSetting(ctx context.Context, path, key string) error {
	for start := time.Now(); time.Since(start) < 10*time.Second && ctx.Err() == nil; time.Sleep(100 * time.Millisecond) {
		if text, err := os.ReadFile(path); err != nil || strings.Contains(string(text), fmt.Sprintf("%q:", key)) {
			return err
		}
	}
	return fmt.Errorf("the click did not set %s; correct its place in firstSliders", key)
}
