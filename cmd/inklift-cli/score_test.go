package main

import (
	"encoding/csv"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"inklift/processing/metric"
	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

type folderScores struct {
	metric.Scores
	Pages []scoreRow
}

func TestScoreKeys(t *testing.T) {
	inNewFolder(t, "a.png")
	_, truth := leafOf(0)
	save(t, "truth.png", 0, truth)
	want := []string{"accuracy", "chi_square", "drd", "fm", "lost_marks", "mpm", "nrm", "precision", "pseudo_fm", "psnr", "rae", "recall"}
	for flags, want := range map[string][]string{"": want, "--source a.png": slices.Sorted(slices.Values(append(want, "av", "nu")))} {
		line := "score truth.png --truth truth.png " + flags
		got := decode[map[string]float64](t, cli(t, exitDone, line+" --json").stdout)
		if keys := slices.Sorted(maps.Keys(got)); !slices.Equal(keys, want) || got["fm"] != 100 {
			t.Errorf("%s: %v", line, got)
		}
		rows, err := csv.NewReader(strings.NewReader(cli(t, exitDone, line+" --csv").stdout)).ReadAll()
		if must(t, err); len(rows) != 2 || !slices.Equal(slices.Sorted(slices.Values(rows[0][1:])), want) {
			t.Errorf("%s --csv: %q", line, rows)
		}
		mentions(t, cli(t, exitDone, line).stdout, append(want, "100.00")...)
	}
	mentions(t, cli(t, exitDone, "score a.png --truth truth.png").stderr, "a.png is not black and white")
	save(t, "small.png", 0, raster.NewBitmap(7, 5))
	mentions(t, cli(t, exitFailed, "score truth.png --truth small.png").stderr, "small.png", "7×5", "120×90")
	mentions(t, cli(t, exitFailed, "score truth.png --truth gone.png").stderr, "gone.png")
}

func TestScorePairsFoldersByName(t *testing.T) {
	inNewFolder(t, "in/=a.png", "in/sub/b.png")
	master(t, "in/many.tif", 2, 3)
	var truths []raster.Picture
	for seed := range 4 {
		_, truth := leafOf(seed)
		truths = append(truths, truth)
	}
	save(t, "truth/=A_GT.png", 0, truths[0])
	save(t, "truth/sub/b.tif", 0, raster.NewBitmap(120, 90))
	save(t, "truth/many.tif", 0, truths[2:]...)
	cli(t, exitDone, "binarize in -o out --method otsu --sidecar")
	got := decode[folderScores](t, cli(t, exitDone, "score out --truth truth --source in --json").stdout)
	if got.FM != 75 || got.NU == nil || len(got.Pages) != 4 || got.Pages[3].Page != "sub/b" || got.Pages[3].FM != 0 {
		t.Errorf("%+v", got)
	}
	mentions(t, cli(t, exitDone, "score out --truth truth --csv").stdout, "\n'=a,100,", "\nmean,75,")

	save(t, "out/stray.png", 0, truths[0])
	partly := cli(t, exitFailed, "score out --truth truth")
	mentions(t, partly.stderr, "stray.png has no partner")
	mentions(t, partly.stdout, "75.00")
}

func TestScoresAreTheContests(t *testing.T) {
	got := decode[folderScores](t, cli(t, exitDone, "score --json", corpus.Path(t, "official-scores"), "--truth", corpus.Path(t, "dibco", "2009", "truth")).stdout)
	rows := strings.Split(strings.TrimSpace(read(t, corpus.Path(t, "official-scores", "scores.tsv"))), "\n")[1:]
	if len(got.Pages) != len(rows) {
		t.Fatalf("%d pages for %d rows", len(got.Pages), len(rows))
	}
	for i, row := range rows {
		var want scoreRow
		_, err := fmt.Sscan(row, &want.Page, &want.FM, &want.PSNR, &want.DRD)
		must(t, err)
		if p := got.Pages[i]; p.Page != want.Page || max(math.Abs(p.FM-want.FM), math.Abs(p.PSNR-want.PSNR), math.Abs(p.DRD-want.DRD)) > 0.005 {
			t.Errorf("%+v, want %s", p, row)
		}
	}
}
