package main

import (
	"context"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"runtime"

	"inklift/processing/raster"
	"inklift/ui/internal/prefs"
	"inklift/ui/internal/session"
)

// user drives a real session, with this goroutine as its UI thread.
type user struct {
	*session.Session
	posted chan func()
	fault  error
}

// endurance tunes its way through a collection, and compares the memory in use
// after a fifth of the work and at the end.
func endurance(ctx context.Context, page *raster.Gray) ([]measurement, error) {
	const steps, movesOnPage = 1000, 20

	scratch, err := os.MkdirTemp("", "inklift-bench")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	// The session's autosave must stay out of the user's own settings.
	if err := os.Setenv("XDG_CONFIG_HOME", scratch); err != nil {
		return nil, err
	}
	// One page lies ahead to the end, and a quarter of A4 keeps the run short.
	folder := filepath.Join(scratch, "collection")
	if err := writeCopies(folder, page.Crop(image.Rect(0, 0, page.W/2, page.H/2)), steps/movesOnPage+2); err != nil {
		return nil, err
	}
	d, err := open(ctx, folder)
	if err != nil {
		return nil, err
	}
	defer d.Close()

	var early, late float64
	for step := 1; step <= steps; step++ {
		if err := d.move(ctx, dragged[step/movesOnPage%4], step%movesOnPage); err != nil {
			return nil, err
		}
		if step%movesOnPage != 0 {
			continue
		}
		d.Pages.GoTo(d.Pages.Current() + 1)
		if err := d.until(ctx, d.Viewer.IsSettled); err != nil {
			return nil, err
		}
		// The highest of several readings, as work on the next page comes and goes.
		switch {
		case step <= steps/5:
			early = max(early, liveHeap())
		case step > steps-steps/5:
			late = max(late, liveHeap())
		}
	}
	return []measurement{{fmt.Sprintf("Memory in use over %d slider moves and %d page changes", steps, steps/movesOnPage), late, early}}, nil
}

func writeCopies(folder string, page *raster.Gray, count int) error {
	if err := os.Mkdir(folder, 0o700); err != nil {
		return err
	}
	pgm := append(fmt.Appendf(nil, "P5\n%d %d\n255\n", page.W, page.H), page.Pix...)
	for i := range count {
		if err := os.WriteFile(filepath.Join(folder, fmt.Sprintf("%d.pgm", i)), pgm, 0o600); err != nil {
			return err
		}
	}
	return nil
}

func open(ctx context.Context, folder string) (*user, error) {
	d := &user{posted: make(chan func(), 1024)}
	d.Session = session.New(session.Host{
		Post:    func(then func()) { d.posted <- then },
		Changed: func(session.Change) {},
		Failed:  func(err error) { d.fault = err },
	}, &prefs.Prefs{})
	finish, err := d.Open([]string{folder})(ctx, func(int, int, string) {})
	if err == nil {
		finish()
		err = d.until(ctx, d.Viewer.IsSettled)
	}
	if err != nil {
		d.Close()
		return nil, err
	}
	return d, nil
}

// move takes a slider to one of its steps, and waits for new pixels.
func (d *user) move(ctx context.Context, s slider, step int) error {
	moved, err := d.Editor.Tuned().Find(s.key)
	if err != nil {
		return err
	}
	d.Editor.Tune(moved.Label, d.Editor.Tuned().Set(moved, s.from+float64(step%moves)*s.step))
	return d.until(ctx, func() bool { return d.Viewer.Frame() != nil && d.Viewer.Frame().Request.Recipe.Equal(d.Pages.Recipe()) })
}

func (d *user) until(ctx context.Context, done func() bool) error {
	for d.fault == nil && !done() {
		select {
		case then := <-d.posted:
			if then(); d.Viewer.Frame() != nil && d.Viewer.Frame().Err != nil {
				return d.Viewer.Frame().Err
			}
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return d.fault
}

func liveHeap() float64 {
	runtime.GC()
	runtime.GC() // pools give up their buffers at the second
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}
