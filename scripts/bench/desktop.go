package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"time"

	"inklift/testkit/xvfb"
)

// The parts of the screen that hold the panes of a single page, and those beside a collection's strip.
var panes, besideStrip = image.Rect(16, 160, 1046, 664), image.Rect(156, 160, 1046, 664)

// desktop is bin/inklift at its first start, on a virtual screen.
type desktop struct {
	*xvfb.Screen
	program *exec.Cmd
	started time.Time
}

// onDesktop opens a file or a folder in the real window, with a section of the panel
// unfolded if one is named, and closes it after use.
func (b *bench) onDesktop(path, section string, use func(*desktop) error) error {
	home, err := os.MkdirTemp(b.folder, "home")
	if err != nil {
		return err
	}
	config, preferences := filepath.Join(home, ".config", "inklift"), `{"format": "inklift-preferences", "version": 1, "open_sections": [%q]}`
	if err := errors.Join(os.MkdirAll(config, 0o700), os.WriteFile(filepath.Join(config, "preferences.json"), fmt.Appendf(nil, preferences, section), 0o600)); err != nil {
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

// watch follows some rows of a part of the screen.
type watch struct {
	*xvfb.Screen
	area    image.Rectangle
	step    int // from one row to the next
	ignored int // after the first change, one of no more rows than this does not count

	seen, spare []byte
	changed     time.Time // when a look last found other pixels
}

func (w *watch) look() (err error) {
	looked := time.Now()
	if w.spare, err = w.AppendRows(w.spare[:0], w.area, w.step); err != nil {
		return err
	}
	rows, width := 0, 4*w.area.Dx()
	for at := 0; at < len(w.seen); at += width {
		if !bytes.Equal(w.seen[at:][:width], w.spare[at:][:width]) {
			rows++
		}
	}
	if w.seen, w.spare = w.spare, w.seen; rows > w.ignored || rows > 0 && w.changed.IsZero() {
		w.changed = looked
	}
	return nil
}

// lastChange waits until the panes have been still for a while, and returns since when.
func (d *desktop) lastChange(ctx context.Context, still time.Duration) (time.Time, error) {
	pictures := &watch{Screen: d.Screen, area: besideStrip, step: 1}
	for start := time.Now(); ctx.Err() == nil; time.Sleep(20 * time.Millisecond) {
		if err := pictures.look(); err != nil || min(time.Since(start), time.Since(pictures.changed)) >= still {
			return pictures.changed, err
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

// mouse starts xdotool, which carries out each line that it is given. Close it after use.
func (d *desktop) mouse() (io.WriteCloser, error) {
	command := d.Command("xdotool", "-")
	script, err := command.StdinPipe()
	if err == nil {
		err = command.Start()
	}
	if err == nil {
		go func() { _ = command.Wait() }() // a failure shows as a broken pipe
	}
	return script, err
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
	return d.awaitRest(ctx, 3*time.Second) // longer than the pause after which the review begins
}

// awaitRest waits until the program has used next to no processor time for a span.
func (d *desktop) awaitRest(ctx context.Context, span time.Duration) error {
	const userTicks = `\) (?:\S+ ){11}(\d+)` // of 10 ms
	idleTicks := max(2*span.Seconds(), 1)
	for before := math.Inf(-1); ctx.Err() == nil; time.Sleep(span) {
		now, err := d.fromProc("stat", userTicks)
		if err != nil || now-before <= idleTicks {
			return err
		}
		before = now
	}
	return ctx.Err()
}
