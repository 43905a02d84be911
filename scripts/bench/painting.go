package main

import (
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"inklift/app/project"
	"inklift/testkit/xvfb"
)

// slider is where one lies in the window, and how it is dragged.
type slider struct {
	method, key string
	section     string // that is unfolded, or empty
	wheel       int    // notches by which the panel is scrolled
	y           int
	from, step  int // pixels along its track
}

// track returns the row of the screen along which its thumb moves.
func (s slider) track() image.Rectangle {
	return image.Rect(trackLeft, s.y, xvfb.SliderRight, s.y+1).Add(windowCorner)
}

// windowCorner is where the window's inside begins on the screen.
var windowCorner = image.Pt(13, 39)

const (
	trackLeft = 1052
	toTheEnd  = 80 // notches
	moves     = 7

	firstScreen = 4 // so many of draggedInWindow are there at the first start
)

// draggedInWindow are the sliders of the section "sliders".
var draggedInWindow = []slider{
	{"combined", "k", "", 0, xvfb.KSliderY, 110, 14},
	{"combined", "window", "", 0, xvfb.WindowSliderY, 90, 14},
	{"combined", "filter.sigma", "", 0, xvfb.SigmaSliderY, 50, 14},
	{"combined", "filter.iterations", "", 0, xvfb.IterationsSliderY, 50, 14},
	{"combined", "filter.median", "Advanced", toTheEnd, 425, 15, 35},
	{"combined", "filter.kuwahara", "Advanced", toTheEnd, 514, 15, 35},
	{"sauvola", "despeckle", "Clean-up", toTheEnd, 339, 20, 10}, // the default leaves no speck on this page
	{"combined", "holes", "Clean-up", toTheEnd, 428, 130, 15},
	{"combined", "weight", "Clean-up", toTheEnd, 517, 15, 35},
	{"combined", "deskew.angle", "Page", 25, 184, 140, 4},
	{"neural", "sensitivity", "", 0, 191, 80, 14},
	{"neural", "filter.sigma", "", 0, 314, 50, 14},
	{"stroke-width", "offset", "", 0, 206, 100, 14},
	{"toggle", "iterations", "", 0, 295, 60, 28},
	{"sauvola", "window", "", 0, 280, 110, 14},
}

func median(waits []time.Duration) time.Duration {
	return slices.Sorted(slices.Values(waits))[len(waits)/2]
}

// painting times each slider from a move of the mouse to other pixels on the screen.
func (b *bench) painting(ctx context.Context) error {
	var medians []time.Duration
	for _, s := range draggedInWindow {
		waits, err := b.dragInWindow(ctx, s)
		if err != nil {
			return fmt.Errorf("%s of %s: %w", s.key, s.method, err)
		}
		log.Printf("  %s of %s: median %s of %v", s.key, s.method, duration(median(waits)), waits)
		medians = append(medians, median(waits))
	}
	const work = "Slider to the painted frame, in the real window: "
	b.againstP(work+"median slider", median(medians), 10)
	b.againstP(work+"median of k, Window, σ and Iterations", median(medians[:firstScreen]), 10)
	return nil
}

// dragInWindow opens a project with the slider in view, and returns the wait after each move that changed the panes.
func (b *bench) dragInWindow(ctx context.Context, s slider) (waits []time.Duration, err error) {
	path, deskew := filepath.Join(b.folder, "painting"+project.Extension), strings.HasPrefix(s.key, "deskew.")
	text := fmt.Sprintf(`{"format": "inklift-project", "version": 2, "settings": {"method": %q, "values": {"deskew": %t}}, "pages": [{"path": %q}]}`,
		s.method, deskew, filepath.Base(b.pagePath))
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		return nil, err
	}
	err = b.onDesktop(path, s.section, func(d *desktop) error {
		if waits, err = d.drag(ctx, s, 4*b.p); err != nil {
			return err
		}
		return awaitSetting(ctx, path, s.key)
	})
	if err == nil && len(waits) < 2 {
		err = fmt.Errorf("the panes answered only %d of %d moves", len(waits), moves)
	}
	return waits, err
}

// awaitSetting waits until the project is saved with a value for key, which shows that the right slider was dragged.
func awaitSetting(ctx context.Context, path, key string) error {
	for start := time.Now(); time.Since(start) < 10*time.Second && ctx.Err() == nil; time.Sleep(100 * time.Millisecond) {
		if text, err := os.ReadFile(path); err != nil || strings.Contains(string(text), fmt.Sprintf("%q:", key)) {
			return err
		}
	}
	return fmt.Errorf("the drag did not set %s; correct its place in draggedInWindow", key)
}

// drag moves a slider in steps. Before each, the window must have come to rest,
// so that the answer to one move is not taken for that to the next.
func (d *desktop) drag(ctx context.Context, s slider, still time.Duration) (waits []time.Duration, err error) {
	if _, err := d.firstPage(ctx, still); err != nil {
		return nil, err
	}
	mouse, err := d.mouse()
	if err != nil {
		return nil, err
	}
	defer mouse.Close()
	moveTo := func(at image.Point) string {
		return fmt.Sprintf("mousemove %d %d\n", windowCorner.X+at.X, windowCorner.Y+at.Y)
	}
	along := func(x int) string { return moveTo(image.Pt(trackLeft+x, s.y)) }
	begin := moveTo(image.Pt(xvfb.SliderRight, 155)) + strings.Repeat("click --delay 10 5\n", s.wheel) +
		"sleep 0.2\n" + along(s.from-10) + "sleep 0.2\nmousedown 1\nsleep 0.2\n" + along(s.from)
	if _, err := io.WriteString(mouse, begin); err != nil {
		return nil, err
	}
	if err := d.awaitIdle(ctx); err != nil {
		return nil, err
	}
	for move := 1; move <= moves; move++ {
		wait, err := d.answerTo(ctx, func() error {
			_, err := io.WriteString(mouse, along(s.from+move*s.step))
			return err
		}, s.track(), still)
		if err != nil {
			return nil, err
		}
		if wait > 0 { // a coarse slider keeps its value over some moves
			waits = append(waits, wait)
		}
	}
	_, err = io.WriteString(mouse, "mouseup 1\n")
	return waits, err
}

// answerTo returns the time from a move to other pixels in the panes, or 0 if they stay as they are.
// Watching them would take a core from the window, so it first waits for the slider's thumb, which moves no later.
func (d *desktop) answerTo(ctx context.Context, move func() error, track image.Rectangle, still time.Duration) (time.Duration, error) {
	pictures, err := d.Pixels(panes)
	if err != nil {
		return 0, err
	}
	thumb, err := d.Pixels(track)
	if err != nil {
		return 0, err
	}
	start := time.Now()
	if err := move(); err != nil {
		return 0, err
	}
	if moved, err := d.nextChange(ctx, track, thumb, 10*still, time.Millisecond/2); moved.IsZero() || err != nil {
		return 0, errors.Join(errors.New("the thumb did not move; correct its place in draggedInWindow"), err)
	}
	changed, err := d.nextChange(ctx, panes, pictures, still, time.Millisecond)
	if err != nil {
		return 0, err
	}
	if changed.IsZero() {
		changed = start
	}
	return changed.Sub(start), d.awaitRest(ctx, 250*time.Millisecond)
}
