package main

import (
	"context"
	"fmt"
	"image"
	"io"
	"log"
	"math"
	"os"
	"path/filepath"
	"slices"
	"time"

	"inklift/testkit/corpus"
	"inklift/testkit/xvfb"
)

// firstSliders are those of the first screen, each with the place on the screen where its drag begins.
var firstSliders = []struct {
	name string
	at   image.Point
}{
	{"k", image.Pt(xvfb.SliderLeft+100, xvfb.KSliderY)},
	{"Window", image.Pt(xvfb.SliderLeft+80, xvfb.WindowSliderY)},
	{"σ", image.Pt(xvfb.SliderLeft+40, xvfb.SigmaSliderY)},
	{"Iterations", image.Pt(xvfb.SliderLeft+40, xvfb.IterationsSliderY)},
}

func median(waits []time.Duration) time.Duration {
	return slices.Sorted(slices.Values(waits))[len(waits)/2]
}

// painting times each slider from a move of the mouse to other pixels on the screen.
func (b *bench) painting(ctx context.Context) error {
	var medians []time.Duration
	for _, slider := range firstSliders {
		err := b.onDesktop(b.pagePath, func(d *desktop) error {
			waits, err := d.drag(ctx, slider.at, 5*b.p)
			if err == nil {
				log.Printf("  %s: %v", slider.name, waits)
				medians = append(medians, median(waits))
			}
			return err
		})
		if err != nil {
			return fmt.Errorf("%s: %w", slider.name, err)
		}
	}
	b.againstP("Slider to the painted frame, in the real window: median slider", median(medians), 10)
	return nil
}

// drag moves a slider in steps. Before each, the pane must have been still for a while,
// so that the answer to one move is not taken for that to the next.
func (d *desktop) drag(ctx context.Context, from image.Point, still time.Duration) (waits []time.Duration, err error) {
	const moves, step = 9, 14
	if err := d.awaitIdle(ctx); err != nil {
		return nil, err
	}
	mouse, err := d.mouse()
	if err != nil {
		return nil, err
	}
	defer mouse.Close()
	window, err := d.Command("xdotool", "getactivewindow").Output()
	if err != nil {
		return nil, err
	}
	moveTo := func(x int) string {
		return fmt.Sprintf("mousemove --window %s %d %d\n", window[:len(window)-1], x, from.Y)
	}
	if _, err := io.WriteString(mouse, moveTo(from.X-step)+"sleep 0.2\nmousedown 1\nsleep 0.2\n"+moveTo(from.X)); err != nil {
		return nil, err
	}
	for move := 1; move <= moves; move++ {
		wait, err := d.answerTo(ctx, mouse, moveTo(from.X+move*step), still)
		if err != nil {
			return nil, err
		}
		waits = append(waits, wait)
	}
	return waits, nil
}

func (d *desktop) answerTo(ctx context.Context, mouse io.Writer, move string, still time.Duration) (time.Duration, error) {
	if _, err := d.lastChange(ctx, still); err != nil {
		return 0, err
	}
	before, err := d.Pixels(finalPane)
	if err != nil {
		return 0, err
	}
	start := time.Now()
	if _, err := io.WriteString(mouse, move); err != nil {
		return 0, err
	}
	changed, err := d.nextChange(ctx, before, 10*still, time.Millisecond)
	if err == nil && changed.IsZero() {
		err = fmt.Errorf("the Final pane did not answer to %q", move)
	}
	return changed.Sub(start), err
}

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

// largeMap measures the window's memory until it has nothing left to do on a huge scan.
func (b *bench) largeMap(ctx context.Context) error {
	const wide, high, target = 14_580, 20_620, 2.5e9
	path := filepath.Join(b.folder, "map.pgm")
	if err := writePGM(path, corpus.Tile(b.page, wide, high)); err != nil {
		return err
	}
	defer os.Remove(path)
	return b.onDesktop(path, func(d *desktop) error {
		if err := d.awaitIdle(ctx); err != nil {
			return err
		}
		peak, err := d.peak()
		b.rows = append(b.rows, row{
			"Peak memory of the window on 300 megapixels", megabytes(peak), fmt.Sprintf("%.1f bytes a pixel", peak/(wide*high)), megabytes(target), peak <= target,
		})
		return err
	})
}
