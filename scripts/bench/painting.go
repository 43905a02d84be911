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

// track returns a row of the screen along which its thumb moves, above the mouse's pointer.
func (s slider) track() image.Rectangle {
	return image.Rect(trackLeft, s.y-4, xvfb.SliderRight, s.y-3).Add(windowCorner)
}

// moveAlong returns xdotool's line that moves the mouse to a place on its track.
func (s slider) moveAlong(x int) string { return moveTo(image.Pt(trackLeft+x, s.y)) }

func moveTo(at image.Point) string {
	return fmt.Sprintf("mousemove %d %d\n", windowCorner.X+at.X, windowCorner.Y+at.Y)
}

// projectFor writes a project beside a scan, in whose panel the slider is, and returns its path.
func (s slider) projectFor(scan string) (string, error) {
	path := scan + project.Extension
	text := fmt.Sprintf(`{"format": "inklift-project", "version": 2, "settings": {"method": %q, "values": {"deskew": %t}}, "pages": [{"path": %q}]}`,
		s.method, strings.HasPrefix(s.key, "deskew."), filepath.Base(scan))
	return path, os.WriteFile(path, []byte(text), 0o600)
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

// median returns that of each time.
func median(answers []answer) answer {
	var pictures, window []time.Duration
	for _, a := range answers {
		pictures, window = append(pictures, a.pictures), append(window, a.window)
	}
	slices.Sort(pictures)
	slices.Sort(window)
	return answer{pictures[len(answers)/2], window[len(answers)/2]}
}

// painting times each slider from a move of the mouse to other pixels on the screen.
func (b *bench) painting(ctx context.Context) error {
	var medians []answer
	for _, s := range draggedInWindow {
		waits, err := b.dragInWindow(ctx, s)
		if err != nil {
			return fmt.Errorf("%s of %s: %w", s.key, s.method, err)
		}
		m := median(waits)
		log.Printf("  %s of %s: panes after %s, thumb after %s", s.key, s.method, duration(m.pictures), duration(m.window))
		medians = append(medians, m)
	}
	const work = "Slider to the painted frame, in the real window: "
	b.againstP(work+"median slider", median(medians).pictures, 10)
	b.againstP(work+"median of k, Window, σ and Iterations", median(medians[:firstScreen]).pictures, 10)
	b.againstP(work+"median slider, until its thumb has moved too", median(medians).window, 10)
	return nil
}

// dragInWindow opens a project with the slider in view, and returns the wait after each move that changed the panes.
func (b *bench) dragInWindow(ctx context.Context, s slider) (waits []answer, err error) {
	path, err := s.projectFor(b.pagePath)
	if err != nil {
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
func (d *desktop) drag(ctx context.Context, s slider, still time.Duration) (waits []answer, err error) {
	if _, err := d.firstPage(ctx, still); err != nil {
		return nil, err
	}
	mouse, err := d.mouse()
	if err != nil {
		return nil, err
	}
	defer mouse.Close()
	begin := moveTo(image.Pt(xvfb.SliderRight, 155)) + strings.Repeat("click --delay 10 5\n", s.wheel) +
		"sleep 0.2\n" + s.moveAlong(s.from-10) + "sleep 0.2\nmousedown 1\nsleep 0.2\n" + s.moveAlong(s.from)
	if _, err := io.WriteString(mouse, begin); err != nil {
		return nil, err
	}
	if err := d.awaitIdle(ctx); err != nil {
		return nil, err
	}
	for move := 1; move <= moves; move++ {
		wait, err := d.answerTo(ctx, func() error {
			_, err := io.WriteString(mouse, s.moveAlong(s.from+move*s.step))
			return err
		}, s.track(), still)
		if err != nil {
			return nil, err
		}
		if wait.pictures > 0 { // a coarse slider keeps its value over some moves
			waits = append(waits, wait)
		}
	}
	_, err = io.WriteString(mouse, "mouseup 1\n")
	return waits, err
}

// answer is how long a move took to show.
type answer struct {
	pictures time.Duration // until the panes had all their new pixels; 0 if they stayed as they were
	window   time.Duration // until the slider's thumb had moved too
}

// answerTo makes a move, and watches the screen until the thumb and the panes have both changed.
func (d *desktop) answerTo(ctx context.Context, move func() error, track image.Rectangle, still time.Duration) (a answer, err error) {
	const (
		rowStep   = 4 // watching every row would take a core from the window
		titleRows = 8 // of those, the most in which the titles gain or lose the word "draft"
	)
	thumb, pictures := &watch{Screen: d.Screen, area: track, step: 1}, &watch{Screen: d.Screen, area: panes, step: rowStep, ignored: titleRows}
	if err := errors.Join(thumb.look(), pictures.look()); err != nil {
		return a, err
	}
	start := time.Now()
	if err := move(); err != nil {
		return a, err
	}
	// The server may have been in the middle of a frame, so the look that finds both is not the last.
	for last := false; !last && ctx.Err() == nil; {
		time.Sleep(time.Millisecond)
		if thumb.changed.IsZero() && time.Since(start) > 10*still {
			return a, errors.New("the thumb did not move; correct its place in draggedInWindow")
		}
		last = !thumb.changed.IsZero() && (!pictures.changed.IsZero() || time.Since(thumb.changed) > still)
		if err := errors.Join(thumb.look(), pictures.look()); err != nil {
			return a, err
		}
	}
	if !pictures.changed.IsZero() {
		a.pictures = pictures.changed.Sub(start)
		a.window = max(a.pictures, thumb.changed.Sub(start))
	}
	return a, d.awaitRest(ctx, 250*time.Millisecond)
}
