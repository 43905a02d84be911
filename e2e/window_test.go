//go:build linux

package e2e

import (
	"bytes"
	"fmt"
	"image"
	"path/filepath"
	"slices"
	"testing"

	"inklift/app/project"
	"inklift/processing/codec"
	"inklift/testkit/corpus"
	"inklift/testkit/fixture"
	"inklift/testkit/xvfb"
)

const choosePatch = "ctrl+3"

func TestOnePageFromOpeningToExport(t *testing.T) {
	page := corpus.Path(t, "dibco", "2009", "pages", "H03.png")
	s, out := newScreen(t), t.TempDir()
	s.start("H03", page)

	s.drag(xvfb.SliderLeft, xvfb.SigmaSliderY, xvfb.SliderLeft+60, xvfb.SigmaSliderY)
	s.keys("ctrl+1", choosePatch)
	s.drag(260, 280, 100, 200) // up and to the left, at one screen pixel to a page pixel
	r := s.saved("the slider and the patch", func(d project.Document) bool { return !d.Recipe(0).Patch.Empty() }).Recipe(0)
	sigma, patch := r.Values["filter.sigma"], r.Patch
	if sigma == 0 || patch.Size() != image.Pt(160, 80) {
		t.Fatalf("got %s", r.Text())
	}

	s.keys("ctrl+e")
	s.answer("Save File", filepath.Join(out, "window.png"))
	s.cli("binarize", page, "-o", filepath.Join(out, "cli.png"), "--method", "stroke-width",
		"--json", // so that it records the page's doubts, as the window does
		"--set", fmt.Sprint("filter.sigma=", sigma), "--patch", fmt.Sprintf("%d,%d,160,80", patch.Min.X, patch.Min.Y))
	if !bytes.Equal(s.await(filepath.Join(out, "window.png")), s.await(filepath.Join(out, "cli.png"))) {
		t.Fatal("the window's file differs from the command line's")
	}
}

func TestZoomKeysWorkOnGermanAndFrenchKeyboards(t *testing.T) {
	page := corpus.Path(t, "dibco", "2009", "pages", "H03.png")
	s := newScreen(t)
	s.start("H03", page)
	s.keys("ctrl+1", choosePatch)
	// By X11's key codes: the German plus, and the French minus, which shares its key with the 6.
	s.run("setxkbmap", "de")
	s.keys("ctrl+35", "ctrl+35", "ctrl+35")
	s.run("setxkbmap", "fr")
	s.keys("ctrl+15")
	s.drag(260, 280, 100, 200)
	r := s.saved("the patch", func(d project.Document) bool { return !d.Recipe(0).Patch.Empty() }).Recipe(0)
	if off := r.Patch.Size().Sub(image.Pt(80, 40)); !off.In(image.Rect(-1, -1, 2, 2)) {
		t.Errorf("a drag of 160×80 at twice the size marked %v", r.Patch)
	}
}

func TestACollectionSurvivesAKill(t *testing.T) {
	const pages = 4
	folder := fixture.Scans(t, pages)
	s, out := newScreen(t), t.TempDir()
	s.start("")
	s.keys("ctrl+shift+o")
	s.answer("Open a folder", folder)
	s.find("^" + filepath.Base(folder) + " ")
	s.drag(xvfb.SliderRight, xvfb.KSliderY, xvfb.SliderLeft+40, xvfb.KSliderY)
	s.keys("ctrl+shift+a", "Return")
	k := s.saved("k on the last page", func(d project.Document) bool { return d.Recipe(pages - 1).Values["k"] != 0 }).Recipe(0).Values["k"]
	if err := s.program.Process.Kill(); err != nil {
		t.Fatal(err)
	}
	_ = s.program.Wait() // it reports the kill

	s.start(filepath.Base(folder))
	s.keys("ctrl+shift+e", "Tab", "Tab", "Left", "Left", "Return") // "One PDF" is the last choice but one
	s.answer("Save File", filepath.Join(out, "window.pdf"))
	s.find(" Inklift$")
	s.keys("3", "0", "0", "Return") // the scans state no resolution
	s.await(filepath.Join(out, "window.pdf"))

	s.cli("binarize", folder, "-o", filepath.Join(out, "cli.tif"), "--set", fmt.Sprint("k=", k))
	samePages(t, filepath.Join(out, "window.pdf"), filepath.Join(out, "cli.tif"), pages)
}

func samePages(t *testing.T, window, cli string, pages int) {
	t.Helper()
	for i := range pages {
		got, err := codec.Read(t.Context(), window, i)
		if err != nil {
			t.Fatal(err)
		}
		want, err := codec.Read(t.Context(), cli, i)
		if err != nil || !bytes.Equal(got.Image.Luma().Pix, want.Image.Luma().Pix) {
			t.Errorf("page %d differs from the command line's: %v", i+1, err)
		}
	}
}

func TestTheSampleOpensAndQuittingIsClean(t *testing.T) {
	s := newScreen(t)
	s.start("Sample page", "--sample")
	s.run("xdotool", "key", "ctrl+q")
	if err := s.program.Wait(); err != nil {
		t.Fatal("quitting: ", err)
	}
	s.start("")
	if title := s.run("xdotool", "getwindowname", s.window); title != "Inklift" {
		t.Errorf("after a clean exit the window reopened %q", title)
	}
}

func TestWithoutADisplayItSaysSo(t *testing.T) {
	s := newScreen(t)
	for _, display := range []string{"", "none"} {
		command := s.Command(filepath.Join(programs, "inklift"))
		command.Env = append(slices.Clone(command.Env), "DISPLAY="+display)
		if said, _ := command.CombinedOutput(); command.ProcessState.ExitCode() != 1 || !bytes.HasPrefix(said, []byte("inklift: there is no display")) {
			t.Errorf("DISPLAY=%s: %s", display, said)
		}
	}
}
