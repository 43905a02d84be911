//go:build linux

package e2e

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"inklift/processing/codec"
	"inklift/testkit/corpus"
)

// built returns the path of a file that make has built for the tests under Wine.
func built(t *testing.T, name string) string {
	t.Helper()
	if os.Getenv("INKLIFT_WINE") == "" {
		t.Skip("make compare-windows and make test-windows run this")
	}
	path, err := filepath.Abs(filepath.Join("..", name))
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// onDriveZ returns the path by which Windows programs reach a file under Wine.
func onDriveZ(path string) string { return "Z:" + strings.ReplaceAll(path, "/", `\`) }

type pageReport struct{ Source, Output, Status, Error string }

// exportAll runs a command line that ends in binarize's arguments. Some pages may fail.
func exportAll(t *testing.T, command ...string) []pageReport {
	t.Helper()
	run := exec.Command(command[0], append(command[1:], "--json", "--dpi", "300")...)
	var said bytes.Buffer
	run.Stderr = &said
	output, _ := run.Output()
	var report struct{ Pages []pageReport }
	if err := json.Unmarshal(output, &report); err != nil || len(report.Pages) == 0 {
		t.Fatalf("%q gave no report: %v\n%s%s", command, err, output, &said)
	}
	return report.Pages
}

func samePixels(a, b string) error {
	first, err := codec.Read(context.Background(), a, 0)
	if err != nil {
		return err
	}
	second, err := codec.Read(context.Background(), b, 0)
	if err != nil {
		return err
	}
	if first.Image.Bounds() != second.Image.Bounds() || first.Resolution != second.Resolution || !bytes.Equal(first.Image.Luma().Pix, second.Image.Luma().Pix) {
		return errors.New("the pixels differ")
	}
	return nil
}

func TestWindowsGivesTheSamePixels(t *testing.T) {
	wine, linux, windows := built(t, "scripts/wine.sh"), built(t, "bin/inklift-cli"), built(t, "bin/inklift-cli.exe")
	for name, c := range map[string]struct{ input, options string }{
		"the sample":       {"../assets/sample.png", "--format png"},
		"drawn file forms": {"../processing/codec/testdata/forms", "--format png --method otsu --raw --grey"},
		"real file forms":  {"inputs/forms", "--format tiff --method otsu --raw --grey"},
		"awkward files":    {"files", "--format pdf --method sauvola"},
		"broken files":     {"inputs/broken", "--format tiff"},
		"hard pages":       {"inputs/hard", "--format tiff"},
	} {
		t.Run(name, func(t *testing.T) {
			input, inProject := strings.CutPrefix(c.input, "../")
			if inProject {
				input = built(t, input)
			} else {
				input = corpus.Path(t, input)
			}
			options, here, there := strings.Fields(c.options), t.TempDir(), t.TempDir()
			want := exportAll(t, append([]string{linux, "binarize", input, "-o", here}, options...)...)
			got := exportAll(t, append([]string{wine, windows, "binarize", onDriveZ(input), "-o", onDriveZ(there)}, options...)...)
			if len(got) != len(want) {
				t.Fatalf("Windows has %d pages, and Linux %d", len(got), len(want))
			}
			for i, page := range want {
				twin := strings.Replace(page.Output, here, there, 1)
				switch {
				case got[i].Error == "" && strings.Contains(page.Error, "Unsupported JPEG process"):
					t.Logf("%s needs a newer libjpeg than this machine's", page.Source)
				case got[i].Source != onDriveZ(page.Source) || got[i].Status != page.Status:
					t.Errorf("Windows reports %+v, and Linux %+v", got[i], page)
				case page.Error != "" && inProject:
					t.Error(page.Error)
				case page.Error == "":
					if err := samePixels(page.Output, twin); err != nil {
						t.Errorf("%s: %v", page.Source, err)
					}
				}
			}
			t.Logf("%d pages", len(want))
		})
	}
}
