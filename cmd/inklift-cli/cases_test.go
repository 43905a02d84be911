package main

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"inklift/processing/metric"
	"inklift/testkit/corpus"
)

func TestEveryArchiveCase(t *testing.T) {
	rows := strings.Split(strings.TrimSpace(read(t, corpus.Path(t, "inputs", "cases.tsv"))), "\n")[1:]
	references := t.TempDir()
	for _, row := range rows {
		cells := strings.Split(row, "\t")
		name, expect, dpi := cells[0], cells[1], cells[3]
		t.Run(name, func(t *testing.T) {
			inNewFolder(t)
			input := corpus.Path(t, "inputs", name)
			if expect == "refuse" {
				said := cli(t, exitFailed, "binarize -o out.tif --sidecar", input).stderr
				mentions(t, said, input, map[string]string{"empty": "is empty", "half-": "truncated", "error": "web page"}[filepath.Base(name)[:5]])
				holds(t, ".")
				return
			}
			reference := corpus.Path(t, "inputs", cells[2])
			var flags string
			if expect == "close" {
				flags = " --method otsu --raw"
			}
			cli(t, exitDone, "binarize -o out.tif"+flags, input)
			got := inkAt(t, "out.tif", 0)
			binarized := func() string { // up to date after its first use
				out := filepath.Join(references, expect+filepath.Base(reference))
				cli(t, exitDone, "binarize"+flags, "-o", out, reference)
				return out
			}
			var want float64
			is := func(form string) bool { n, _ := fmt.Sscanf(expect, form, &want); return n == 1 }
			switch {
			case expect == "same":
				if !got.Equal(inkAt(t, binarized(), 0)) {
					t.Error("the pixels differ from the reference's")
				}
			case expect == "close":
				if fm := fmOf(t, binarized()); fm < 98 {
					t.Errorf("F-measure %.2f", fm)
				}
			case is("pages=%g"):
				if n := pageCount(t, "out.tif"); n != int(want) {
					t.Errorf("%d pages", n)
				}
			case is("fm>=%g"):
				if fm := fmOf(t, reference); fm < want {
					t.Errorf("F-measure %.2f", fm)
				}
			case is("ink<=%g"):
				if share := 100 * float64(got.Count()) / float64(got.W*got.H); share > want {
					t.Errorf("%.3f%% is ink", share)
				}
			default:
				t.Fatalf("unknown expectation %q", expect)
			}
			if r := readPage(t, "out.tif", 0).Resolution; dpi != "-" && dpi != fmt.Sprintf("%gx%g", math.Round(r.X), math.Round(r.Y)) {
				t.Errorf("the resolution is %v, want %s", r, dpi)
			}
		})
	}
}

func fmOf(t *testing.T, truth string) float64 {
	t.Helper()
	return decode[metric.Scores](t, cli(t, exitDone, "score out.tif --json --truth", truth).stdout).FM
}
