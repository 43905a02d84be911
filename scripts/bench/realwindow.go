package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"time"

	"inklift/testkit/corpus"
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
			err = b.onDesktop(folder, "", func(d *desktop) error {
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
	sliders := draggedInWindow[:firstScreen]
	projectPath, err := sliders[0].projectFor(path)
	if err != nil {
		return err
	}
	return b.onDesktop(projectPath, "", func(d *desktop) error {
		record := func(work string) error {
			peak, err := d.peak()
			b.rows = append(b.rows, row{work, megabytes(peak), fmt.Sprintf("%.1f bytes a pixel", peak/(wide*high)), megabytes(target), peak <= target})
			return err
		}
		const work = "Peak memory of the window on 300 megapixels"
		if err := errors.Join(d.awaitIdle(ctx), record(work)); err != nil {
			return err
		}
		for _, s := range sliders {
			if err := errors.Join(d.click(s), awaitSetting(ctx, projectPath, s.key), d.awaitIdle(ctx)); err != nil {
				return err
			}
		}
		return record(work + ", after moves of k, Window, σ and Iterations")
	})
}

// click moves a slider that is in view.
func (d *desktop) click(s slider) error {
	mouse, err := d.mouse()
	if err != nil {
		return err
	}
	_, err = io.WriteString(mouse, s.moveAlong(s.from)+"sleep 0.2\nclick 1\n")
	return errors.Join(err, mouse.Close())
}
