package codec_test

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"inklift/processing/codec"
	"inklift/processing/raster"
)

// brokenRules returns the clauses of PDF/A-2b that each file breaks, with what they ask for.
func brokenRules(t *testing.T, paths map[string]string) map[string][]string {
	t.Helper()
	program := os.Getenv("INKLIFT_VERAPDF")
	if program == "" {
		t.Skip("make test-pdfa runs this")
	}
	// Its status is not zero if any file fails.
	out, failure := exec.Command(program, slices.AppendSeq([]string{"--flavour", "2b", "--format", "xml"}, maps.Values(paths))...).Output()
	var report struct {
		Jobs []struct {
			Path   string `xml:"item>name"`
			Result struct {
				Compliant bool `xml:"isCompliant,attr"`
				Rules     []struct {
					Clause string `xml:"clause,attr"`
					Text   string `xml:"description"`
				} `xml:"details>rule"`
			} `xml:"validationReport"`
		} `xml:"jobs>job"`
	}
	if err := xml.Unmarshal(out, &report); err != nil || len(report.Jobs) != len(paths) {
		t.Fatalf("veraPDF did not check every file: %v, %v\n%s", failure, err, out)
	}
	broken := map[string][]string{}
	for _, job := range report.Jobs {
		if !job.Result.Compliant && job.Result.Rules == nil {
			t.Fatalf("veraPDF could not read %s\n%s", job.Path, out)
		}
		for _, rule := range job.Result.Rules {
			broken[job.Path] = append(broken[job.Path], rule.Clause+": "+rule.Text)
		}
	}
	return broken
}

func TestVeraPDFAcceptsEveryKindOfFile(t *testing.T) {
	layered := illustrated()
	layered.Text, layered.DocumentName = layerOf(scripts), hostile
	plain := codec.Sheet{Picture: reference("bitonal").Luma().Threshold(127), Resolution: dpi300, Record: []byte("{}")}
	described := plain
	described.Metadata = codec.Metadata{Title: "Brief <1> & 信", Subject: "two\nlines", Identifier: "MS 12/3", Rights: "© CC0"}
	described.Origin = originOf(t, saved(t, bookmarked().bytes()))
	paths := map[string]string{}
	for name, sheets := range map[string][]codec.Sheet{
		"black and white":  {plain},
		"grey":             {{Picture: reference("grey"), Resolution: dpi300}},
		"colour":           {{Picture: reference("colour"), Resolution: dpi300}},
		"text":             {textSheet(layerOf(scripts))},
		"picture areas":    {layered},
		"a book":           {plain, layered, {Picture: reference("colour"), Resolution: dpi300, Text: layerOf([]string{"a"})}, textSheet(layerOf(scripts[:1]))},
		"over five metres": {{Picture: raster.NewBitmap(30_000, 9), Resolution: raster.Resolution{X: 100, Y: 100}}},
		"described":        {described, plain},
		"one pixel":        {{Picture: raster.NewBitmap(1, 1), Resolution: dpi300}},
		"a long record":    {{Picture: plain.Picture, Resolution: dpi300, Record: bytes.Repeat([]byte("1"), 40_000)}},
	} {
		paths[name] = written(t, codec.PDF, codec.Options{Software: "Inklift 1", Artist: hostile}, sheets...)
		paths[name+" without loss"] = written(t, codec.PDF, codec.Options{Quality: codec.Lossless}, sheets...)
		paths[name+" in JBIG2 and JPEG"] = written(t, codec.PDF, codec.Options{JBIG2: true, Quality: codec.UsualQuality}, sheets...)
	}
	// The check can fail. Each change keeps the file's length, and so its index.
	faults := map[string][2]string{
		"6.1.3:": {"/ID [", "/Id ["}, "6.2.4.3:": {"/OutputIntents", "/OutputIntentx"}, "6.6.4:": {"part>2<", "part>3<"},
	}
	for clause, change := range faults {
		paths[clause] = filepath.Join(t.TempDir(), "faulty.pdf")
		must(0, os.WriteFile(paths[clause], bytes.Replace(must(os.ReadFile(paths["a book"])), []byte(change[0]), []byte(change[1]), 1), 0o600))
	}
	broken := brokenRules(t, paths)
	for name, path := range paths {
		if _, faulty := faults[name]; faulty {
			expectAll(t, fmt.Sprint(broken[path]), name)
		} else if broken[path] != nil {
			t.Errorf("%s: %q", name, broken[path])
		}
	}
}
