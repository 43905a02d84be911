package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"time"

	"inklift/testkit/xvfb"
)

// panes is the part of the screen that holds them, beside a collection's strip.
var panes = image.Rect(156, 160, 1046, 664)

// desktop is bin/inklift at its first start, on a virtual screen.
type desktop struct {
	*xvfb.Screen
	program *exec.Cmd
	started time.Time
}

// onDesktop opens a file or a folder in the real window, and closes it after use.
func (b *bench) onDesktop(path string, use func(*desktop) error) error {
	home, err := os.MkdirTemp(b.folder, "home")
	if err != nil {
		return err
	}
	screen, err := xvfb.Start(home)
	if err != nil {
		return err
	}
	defer screen.Close()
	d := &desktop{Screen: screen, program: screen.Command(filepath.Join("bin", "inklift"), path), started: time.Now()}
	d.program.Stderr = os.Stderr
	if err := d.program.Start(); err != nil {
		return err
	}
	defer func() { _, _ = d.program.Process.Kill(), d.program.Wait() }() // its home is thrown away
	return use(d)
}

// lastChange waits until the panes have been still for a while, and returns since when, if they changed at all.
func (d *desktop) lastChange(ctx context.Context, still time.Duration) (changed time.Time, err error) {
	var seen, now []byte
	for start := time.Now(); ctx.Err() == nil; time.Sleep(20 * time.Millisecond) {
		looked := time.Now()
		if now, err = d.AppendRows(now[:0], panes); seen != nil && !bytes.Equal(seen, now) {
			changed = looked
		}
		if seen, now = now, seen; err != nil || min(time.Since(start), time.Since(changed)) >= still {
			return changed, err
		}
	}
	return time.Time{}, ctx.Err()
}

// firstPage returns the time from the start of the program to the finished page.
func (d *desktop) firstPage(ctx context.Context, still time.Duration) (time.Duration, error) {
	var last time.Time
	for time.Since(d.started) < 5*time.Minute {
		// The title names the project once that is open.
		open := d.Command("xdotool", "search", "--name", ". Inklift$").Run() == nil
		changed, err := d.lastChange(ctx, still)
		if !changed.IsZero() {
			last = changed
		}
		if open || err != nil {
			return last.Sub(d.started), err
		}
	}
	return 0, errors.New("the window opened nothing")
}

// fromProc returns the number that a pattern finds in one of the program's files under /proc.
func (d *desktop) fromProc(file, pattern string) (float64, error) {
	text, err := os.ReadFile(fmt.Sprintf("/proc/%d/%s", d.program.Process.Pid, file))
	found := regexp.MustCompile(pattern).FindSubmatch(text)
	if found == nil {
		return 0, errors.Join(errors.New("the window has ended"), err)
	}
	return strconv.ParseFloat(string(found[1]), 64)
}

// peak returns the most resident bytes that the program has had.
func (d *desktop) peak() (float64, error) {
	kibibytes, err := d.fromProc("status", `VmHWM:\s*(\d+)`)
	return 1024 * kibibytes, err
}

// awaitIdle waits until the program has done all that it does unasked.
func (d *desktop) awaitIdle(ctx context.Context) error {
	const (
		span      = 3 * time.Second // longer than the pause after which the review begins
		idleTicks = 6
		userTicks = `\) (?:\S+ ){11}(\d+)` // of 10 ms
	)
	for before := math.Inf(-1); ctx.Err() == nil; time.Sleep(span) {
		now, err := d.fromProc("stat", userTicks)
		if err != nil || now-before <= idleTicks {
			return err
		}
		before = now
	}
	return ctx.Err()
}
