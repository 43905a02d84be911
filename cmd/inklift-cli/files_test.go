package main

import (
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"

	"inklift/testkit/need"
)

func TestSha256sumAcceptsTheManifest(t *testing.T) {
	inNewFolder(t, "in/1.png", "in/quire/2.png", "more/3.png")
	if runtime.GOOS != "windows" {
		master(t, "in/a\\b\nc\xe9.png", 9)
	}
	verify := func(manifest string) (int, error) {
		command := exec.Command(need.Tool(t, "sha256sum"), "--strict", "-c", manifest)
		command.Dir = "out"
		out, err := command.Output()
		return strings.Count(string(out), ": OK"), err
	}
	for _, line := range []string{"in --manifest --sidecar", "more --manifest", "in --set rotate=90"} {
		cli(t, exitDone, "binarize --method otsu -o out "+line)
		if listed, err := verify("inklift.sha256"); err != nil || listed != len(contents(t, "out"))-1 {
			t.Errorf("after %s: %d files, %v", line, listed, err)
		}
	}

	before, err := os.Stat("out/1.tif.json")
	must(t, err)
	write(t, "out/1.tif.json", "decayed")
	must(t, os.Chtimes("out/1.tif.json", before.ModTime(), before.ModTime()))
	must(t, os.Remove("out/quire/2.tif"))
	mentions(t, cli(t, exitDone, "binarize --method otsu -o out more --manifest").stdout, "no longer there")
	if _, err := verify("inklift.sha256"); err == nil {
		t.Error("running again has hidden a file's decay")
	}

	cli(t, exitDone, "binarize --method otsu -o out more --manifest --shard 1/2")
	if listed, err := verify("inklift-1-of-2.sha256"); err != nil || listed != 1 {
		t.Errorf("a shard: %d files, %v", listed, err)
	}
	write(t, "book.tif.sha256", "my notes\n")
	mentions(t, cli(t, exitUsage, "binarize in -o book.tif --manifest").stderr, "book.tif.sha256 is in the way")
}

func TestPasswordsComeFromAFileOrTheEnvironment(t *testing.T) {
	inNewFolder(t, "open.pdf")
	const first, second = " Küster 1789", "sexton"
	outputOf(t, "qpdf", "--encrypt", first, "owner", "256", "--", "open.pdf", "a.pdf")
	outputOf(t, "qpdf", "--encrypt", second, "owner", "256", "--", "open.pdf", "b.pdf")
	const line = "binarize a.pdf b.pdf -o out --method otsu --sidecar"
	mentions(t, cli(t, exitFailed, line).stderr, "a.pdf", "--password-file", passwordVariable)
	mentions(t, cli(t, exitUsage, line+" --password-file gone").stderr, "gone")
	write(t, "passwords", "\ufeff"+first+"\r\nanother\r\n")
	tally(t, 1, 0, 1, line+" --password-file passwords")
	t.Setenv(passwordVariable, second)
	tally(t, 1, 1, 0, line)
	for name := range contents(t, "out") {
		if text := read(t, "out/"+name); strings.Contains(text, first) || strings.Contains(text, second) {
			t.Errorf("%s holds a password", name)
		}
	}
}

func TestRepeatedPagesAndFilesPassedOverAreToldOf(t *testing.T) {
	inNewFolder(t)
	scan := "P5 300 300 255\n" + strings.Repeat("x", 300*300-1)
	write(t, "in/1.pgm", scan+"x")
	write(t, "in/2.pgm", scan+"y") // alike in size and in the middle
	if said := cli(t, exitDone, "binarize in -o out --method otsu --gutter 150").stderr; strings.Contains(said, "same scan") || strings.Contains(said, "passed over") {
		t.Errorf("it said %q", said)
	}
	write(t, "in/copies/1.pgm", scan+"x")
	write(t, "in/3.gif", "GIF89a")
	mentions(t, cli(t, exitDone, "binarize in -o book.tif --method otsu").stderr, "too (1)", "1.pgm is the same scan as 1.pgm", "1 file was passed over", "3.gif: GIF is not supported")
}
