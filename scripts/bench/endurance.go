package main

import (
	"context"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"runtime"

	"inklift/internal/app/prefs"
	"inklift/internal/app/session"
)

// desk runs a real session, with this goroutine as its UI thread.
type desk struct {
	*session.Session
	posted chan func()
	fault  error
}

// endurance tunes its way through a collection, and compares the memory in use
// after a fifth of the work and at the end.
func (b *bench) endurance(ctx context.Context) error {
	const steps, movesOnPage = 1000, 20
	const growthLimit = 1.1

	// One page lies ahead to the end, and a quarter of A4 keeps the run short.
	folder, sheet := filepath.Join(b.folder, "collection"), b.page.Crop(image.Rect(0, 0, b.page.W/2, b.page.H/2))
	if err := os.Mkdir(folder, 0o700); err != nil {
		return err
	}
	for i := range steps/movesOnPage + 2 {
		if err := writePGM(filepath.Join(folder, fmt.Sprintf("%d.pgm", i)), sheet); err != nil {
			return err
		}
	}
	d, err := b.openDesk(ctx, folder)
	if err != nil {
		return err
	}
	defer d.Close()

	var early, late float64
	for step := 1; step <= steps; step++ {
		if err := d.move(ctx, dragged[step/movesOnPage%4], step%movesOnPage); err != nil {
			return err
		}
		if step%movesOnPage != 0 {
			continue
		}
		d.GoTo(d.Current() + 1)
		if err := d.until(ctx, d.IsSettled); err != nil {
			return err
		}
		// The highest of several readings, as work on the next page comes and goes.
		switch {
		case step <= steps/5:
			early = max(early, liveHeap())
		case step > steps-steps/5:
			late = max(late, liveHeap())
		}
	}
	b.against(fmt.Sprintf("Memory in use over %d slider moves and %d page changes", steps, steps/movesOnPage),
		megabytes(early)+" to "+megabytes(late), late/early, growthLimit)
	return nil
}

func (b *bench) openDesk(ctx context.Context, folder string) (*desk, error) {
	// The session's autosave must stay out of the user's own settings.
	if err := os.Setenv("XDG_CONFIG_HOME", b.folder); err != nil {
		return nil, err
	}
	d := &desk{posted: make(chan func(), 1024)}
	d.Session = session.New(session.Host{
		Post:    func(then func()) { d.posted <- then },
		Changed: func(session.Change) {},
		Failed:  func(err error) { d.fault = err },
	}, &prefs.Prefs{})
	finish, err := d.Open([]string{folder})(ctx, func(int, int, string) {})
	if err == nil {
		finish()
		err = d.until(ctx, d.IsSettled)
	}
	if err != nil {
		d.Close()
		return nil, err
	}
	return d, nil
}

// move takes a slider to one of its steps, and waits for new pixels.
func (d *desk) move(ctx context.Context, s slider, step int) error {
	moved, err := d.Tuned().Find(s.key)
	if err != nil {
		return err
	}
	d.Tune(moved.Label, d.Tuned().Set(moved, s.from+float64(step%moves)*s.step))
	return d.until(ctx, func() bool { return d.Frame() != nil && d.Frame().Request.Recipe.Equal(d.Recipe()) })
}

func (d *desk) until(ctx context.Context, done func() bool) error {
	for d.fault == nil && !done() {
		select {
		case then := <-d.posted:
			if then(); d.Frame() != nil && d.Frame().Err != nil {
				return d.Frame().Err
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
