// Package desk is what the tests of the session and the window share: a folder
// of small scans, and a stand-in for the UI thread.
package desk

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"testing"
	"time"

	"inklift/assets"
	"inklift/processing/raster"
)

// The size of each scan that Scans writes.
const (
	Width  = 360
	Height = 240
)

// patience only keeps a broken test from hanging; it measures nothing.
const patience = 3 * time.Minute

// OwnHome gives a test a configuration folder of its own, on every system.
func OwnHome(tb testing.TB) {
	home := tb.TempDir()
	tb.Setenv("XDG_CONFIG_HOME", home)
	tb.Setenv("AppData", home)
	if runtime.GOOS == "darwin" {
		tb.Setenv("HOME", home)
	}
}

var sample = sync.OnceValues(func() (image.Image, error) { return png.Decode(bytes.NewReader(assets.Sample)) })

// Scans writes p1.png, p2.png and so on, different pieces of the sample page,
// into a new folder and returns it.
func Scans(tb testing.TB, count int) string {
	tb.Helper()
	whole, err := sample()
	if err != nil {
		tb.Fatal(err)
	}
	page, folder := raster.FromStd(whole), tb.TempDir()
	for i := range count {
		var data bytes.Buffer
		err := png.Encode(&data, page.Crop(image.Rect(0, 0, Width, Height).Add(image.Pt(150+i*37%800, 200+i*53%600))).Std())
		if err == nil {
			err = os.WriteFile(filepath.Join(folder, fmt.Sprintf("p%d.png", i+1)), data.Bytes(), 0o644)
		}
		if err != nil {
			tb.Fatal(err)
		}
	}
	return folder
}

// Thread queues functions for the test's goroutine to run.
type Thread struct {
	mutex sync.Mutex
	queue []func()
}

// Post queues a function. Any goroutine may call it.
func (t *Thread) Post(f func()) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.queue = append(t.queue, f)
}

// Until runs the queued functions until the condition holds.
func (t *Thread) Until(tb testing.TB, what string, holds func() bool) {
	tb.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			tb.Fatal("waited in vain for " + what)
		}
		t.mutex.Lock()
		queue := t.queue
		t.queue = nil
		t.mutex.Unlock()
		for _, f := range queue {
			f()
		}
	}
}
